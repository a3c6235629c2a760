"""The rows of an xlsx workbook, by openpyxl."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice

from mustanad_formats.delimited import Row
from mustanad_formats.item import Draft, UnreadableFile
from mustanad_formats.messages import finding
from mustanad_formats.options import MIB
from mustanad_formats.source import CHUNK

MAX_WORKBOOK_BYTES = 256 * MIB
"""Unpacked. A workbook's strings are all held in memory."""
_MAX_ROWS, _MAX_COLUMNS = 1 << 20, 256


def read_sheets(archive: zipfile.ZipFile) -> Iterator[Iterator[Row]]:
    """The rows that are not empty, of each visible sheet."""
    import openpyxl

    if not any(name.startswith("xl/") for name in archive.namelist()):
        raise UnreadableFile(finding("format-office"))
    if sum(entry.file_size for entry in archive.infolist()) > MAX_WORKBOOK_BYTES:
        raise UnreadableFile(finding("limit-unpacked", limit=MAX_WORKBOOK_BYTES))
    try:
        _refuse_entities(archive)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of styles and extensions, which do not matter here.
            book = openpyxl.load_workbook(archive.fp or io.BytesIO(), read_only=True, data_only=True, keep_links=False)
    except UnreadableFile:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise UnreadableFile(finding("workbook-damaged", detail=error)) from None
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()
            yield _rows(sheet.title, sheet.iter_rows(values_only=True))


def _refuse_entities(archive: zipfile.ZipFile) -> None:
    for entry in archive.infolist():
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UnreadableFile(finding("zip-method"))
        with archive.open(entry) as part:
            seen = b""
            while chunk := part.read(CHUNK):
                seen = seen[-8:] + chunk.replace(b"\0", b"")
                if b"<!ENTITY" in seen and not entry.filename.startswith("xl/media/"):
                    raise UnreadableFile(finding("xml-entity", name=entry.filename))


def _rows(title: str, rows: Iterator[tuple[object, ...]]) -> Iterator[Row]:
    try:
        for number, values in enumerate(islice(rows, _MAX_ROWS), 1):
            cells = [_text(value) for value in values[:_MAX_COLUMNS]]
            if any(cells):
                yield Row(number, Draft(f"{title}, row {number}", "\t".join(cells).encode()), cells)
    except Exception as error:
        raise UnreadableFile(finding("workbook-damaged", detail=error)) from None


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    return "" if value is None else str(value).replace("_x000D_", "").strip()
