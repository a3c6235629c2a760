"""The names in a plain list or a table, to be matched or sorted."""

import io
import zipfile
from collections.abc import Iterator
from typing import NamedTuple

from mustanad_formats.charsets import Charsets, decode_text
from mustanad_formats.columns import read_type
from mustanad_formats.containers import Unpacker
from mustanad_formats.delimited import Row, header_separator, read_rows, usual_separator
from mustanad_formats.item import BrokenRecord, UnreadableFile
from mustanad_formats.line_records import LINE_END
from mustanad_formats.messages import finding, placed
from mustanad_formats.name_table import Header, find_header, guessed_header, read_entry
from mustanad_formats.options import MIB, NameType, ReadOptions
from mustanad_formats.sniffing import refuse_foreign
from mustanad_formats.source import Source
from mustanad_formats.unimarc_headings import comma
from mustanad_formats.workbook import read_sheets

_LIMITS = ReadOptions(max_unpacked_bytes=256 * MIB)


class NameRow(NamedTuple):
    line: int
    """From 1, in the file or the sheet."""
    text: str
    """With the dates, where a table has columns for them."""
    type: NameType | None = None
    """Where a table gives it."""
    id: str | None = None


def read_names(data: bytes, *, encoding: str | None = None, table: bool | None = None) -> list[NameRow]:
    """A row for each name. Raises UnreadableFile rather than leave one out.

    Text is a table only if it has a header of several columns, or if `table` says so. Otherwise it is a plain list,
    in which every line that is not blank is one name, commas and all.
    """
    names: list[NameRow] = []
    for member in Unpacker(io.BytesIO(data), _LIMITS).members():
        if isinstance(member.content, zipfile.ZipFile):
            names += _of_workbook(member.content)
        else:
            refuse_foreign(member.content.peek(512))
            names += _of_text(decode_text(b"".join(member.content.rest()), encoding), table)
    return names


def _of_workbook(archive: zipfile.ZipFile) -> list[NameRow]:
    sheets = [find_header(iter(list(rows))) for rows in read_sheets(archive)]
    if any(header for header, _ in sheets):
        return [name for header, rows in sheets if header for name in _of_table(header, rows)]
    return [name for _, rows in sheets for name in _of_table(*guessed_header(rows))]


def _of_text(text: str, table: bool | None) -> list[NameRow]:
    lines = [line.strip("\0") for line in LINE_END.split(text)]  # Fixed-width exports pad with NULs.
    if sum(line.count("\0") for line in lines) > 1 + len(text) // 100:
        raise UnreadableFile(finding("format-not-text"))
    separator = None if table is False else header_separator(lines[:1000])
    if not separator and not table:
        return [
            NameRow(number, name) for number, line in enumerate(lines, 1) if (name := line.strip().lstrip("\ufeff"))
        ]
    numbered = ((number, f"{line}\n".encode()) for number, line in enumerate(lines, 1))
    charsets = Charsets(Source(iter(())), None)
    header, rows = find_header(
        read_rows(numbered, separator or usual_separator(lines), charsets, _LIMITS.max_record_bytes)
    )
    return list(_of_table(header, rows) if header else _of_table(*guessed_header(rows)))


def _of_table(header: Header, rows: Iterator[Row]) -> Iterator[NameRow]:
    for row in rows:
        try:
            if not row.cells:
                raise BrokenRecord(row.draft.findings[0])
            entry = read_entry(header, row.cells)
        except BrokenRecord as broken:
            if broken.finding.rule == "table-no-name":
                continue
            raise UnreadableFile(placed(broken.finding, row.draft.place)) from None
        text = f"{entry.name}{comma(entry.name)} {entry.dates}" if entry.dates else entry.name
        stated = read_type(entry.values["type"][0]) if entry.values["type"] else None
        yield NameRow(row.line, text, stated or entry.type, next(iter(entry.values["id"]), None))
