"""Records from tables: a list of names, or an ISIS database saved as a spreadsheet."""

import re
import zipfile
from collections.abc import Iterator
from itertools import chain, islice

from mustanad_formats.charsets import Charsets, decode_text
from mustanad_formats.delimited import Row, header_separator, read_rows, usual_separator
from mustanad_formats.isis_conversion import chosen_profile, converted, is_isis_header, tagged_rows
from mustanad_formats.item import Draft, UnreadableFile
from mustanad_formats.line_records import LINE_END
from mustanad_formats.messages import finding
from mustanad_formats.name_table import find_header, guessed_header, read_name_table
from mustanad_formats.options import ReadOptions
from mustanad_formats.source import Source
from mustanad_formats.workbook import read_sheets

_HEAD = 1 << 16
_BINARY = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def read_text_table(source: Source, options: ReadOptions) -> Iterator[Draft]:
    """Read the records of a CSV file, a TSV file or a plain list of names."""
    head = source.peek(_HEAD)
    if len(_BINARY.findall(head)) > len(head) // 100:
        raise UnreadableFile(finding("format-unknown"))
    charsets = Charsets(source, options.encoding)
    lines = LINE_END.split(_readable(head, options))
    separator = header_separator(lines) or usual_separator(lines)
    rows = read_rows(source.lines(options.max_record_bytes), separator, charsets, options.max_record_bytes)
    drafts = _table(rows, options, bool(options.name_type))
    if drafts is None:
        raise UnreadableFile(finding("format-unknown"))
    return drafts


def _readable(head: bytes, options: ReadOptions) -> str:
    """Enough of the text to find the header in. A row that cannot be decoded is reported when it is reached."""
    head = head[: max(head.rfind(b"\n"), head.rfind(b"\r")) + 1] if len(head) == _HEAD else head
    try:
        return decode_text(head, options.encoding)
    except UnreadableFile:
        return head.decode("utf-8", "replace")


def read_workbook(archive: zipfile.ZipFile, options: ReadOptions) -> Iterator[Draft]:
    """Read the records of the sheets that have a header. Only if none has may a sheet be a bare list."""
    for bare in (False, True) if options.name_type else (False,):
        found = False
        for rows in read_sheets(archive):
            if (drafts := _table(rows, options, bare)) is not None:
                found = True
                yield from drafts
        if found:
            return
    raise UnreadableFile(finding("table-no-header"))


def _table(rows: Iterator[Row], options: ReadOptions, bare: bool) -> Iterator[Draft] | None:
    first = list(islice(rows, 5))
    header, rows = find_header(chain(first, rows))
    if header:
        return read_name_table(header, rows, options.name_type)
    if options.flavour == "isis" or (options.profile and not bare) or any(is_isis_header(row.cells) for row in first):
        return converted(tagged_rows(rows), chosen_profile(options))
    return read_name_table(*guessed_header(rows), options.name_type) if bare else None
