"""Reading the files that libraries really have, and writing MARC 21. See docs/reference/formats.md."""

from mustanad_formats.charsets import decode_text
from mustanad_formats.item import Item, UnreadableFile
from mustanad_formats.name_lists import NameRow, read_names
from mustanad_formats.options import ReadOptions
from mustanad_formats.reading import check_options, read_records
from mustanad_formats.spreadsheet import csv_lines, safe_cell, write_csv
from mustanad_formats.writing import (
    MEDIA_TYPES,
    RecordTooLong,
    closing,
    encode_record,
    marcxml_fragment,
    opening,
    separator,
    write_records,
)

__all__ = [
    "MEDIA_TYPES",
    "Item",
    "NameRow",
    "ReadOptions",
    "RecordTooLong",
    "UnreadableFile",
    "check_options",
    "closing",
    "csv_lines",
    "decode_text",
    "encode_record",
    "marcxml_fragment",
    "opening",
    "read_names",
    "read_records",
    "safe_cell",
    "separator",
    "write_csv",
    "write_records",
]
