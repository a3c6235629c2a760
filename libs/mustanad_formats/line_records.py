"""What the formats of one field a line share: gathering the lines of each record, within the size limit."""

import re
from collections.abc import Callable, Iterator

from mustanad_formats.charsets import Charsets
from mustanad_formats.item import BrokenRecord, Draft
from mustanad_formats.messages import finding
from mustanad_formats.source import Source
from mustanad_marc.findings import Finding
from mustanad_marc.record import Record

Line = tuple[int, str]
Begins = Callable[[bytes, list[bytes], bool], bool]
"""Whether a line begins a new record, given the lines of the present one and whether a blank line came between."""

LINE_END = re.compile(r"\r\r\n|\r\n|\r|\n")
_BOM = b"\xef\xbb\xbf"


def read_line_records(
    source: Source,
    charsets: Charsets,
    limit: int,
    begins: Begins,
    parse: Callable[[list[Line], list[Finding]], Record],
    control_number: Callable[[bytes], str | None],
) -> Iterator[Draft]:
    """Read the records of a format that has one field a line.

    `control_number` finds the 001 of a record that cannot be parsed.
    """
    for first, raw in line_records(source, begins, limit):
        draft = Draft(f"line {first}", raw)
        try:
            draft.record = parse(decoded_lines(draft, first, charsets, limit), draft.findings)
        except BrokenRecord as broken:
            draft.findings, draft.control_number = [broken.finding], control_number(raw)
        yield draft


def line_records(source: Source, begins: Begins, limit: int) -> Iterator[tuple[int, bytes]]:
    """Each record's first line number and bytes. One past the limit is given cut, and still past it."""
    lines: list[bytes] = []
    blanks: list[bytes] = []
    first = size = 0
    for number, line in source.lines(limit):
        line = line.removeprefix(_BOM)
        if not line.strip(b" \t\r\n\x1a\0"):
            if lines and len(blanks) < 100:
                blanks.append(line)
            continue
        if lines and begins(line, lines, bool(blanks)):
            yield first, b"".join(lines)
            lines, blanks, size = [], [], 0
        if not lines:
            first = number
        if size <= limit:
            lines += (*blanks, line)
            size += len(line) + sum(map(len, blanks))
        blanks = []
    if lines:
        yield first, b"".join(lines)


def decoded_lines(draft: Draft, first: int, charsets: Charsets, limit: int) -> list[Line]:
    """Decode a record into its numbered lines."""
    if len(draft.raw) > limit:
        draft.raw = draft.raw[:limit]
        raise BrokenRecord(finding("limit-record", limit=limit))
    lines = LINE_END.split(charsets.text(draft))
    return [(number, line) for number, line in enumerate(lines, first) if line.strip(" \t\x1a\0")]
