"""Reading the files that libraries really have, and writing MARC 21. See docs/formats.md."""

from mustanad_formats.item import Item, UnreadableFile
from mustanad_formats.options import ReadOptions
from mustanad_formats.reading import read_records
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
    "ReadOptions",
    "RecordTooLong",
    "UnreadableFile",
    "closing",
    "encode_record",
    "marcxml_fragment",
    "opening",
    "read_records",
    "separator",
    "write_records",
]
