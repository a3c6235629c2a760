"""CSV that a spreadsheet opens with its Arabic intact, and in which no cell can run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

# Spreadsheets look past leading spaces and invisible marks, and take the full-width signs too.
_FORMULA = re.compile(r"[\s\x00-\x1f\u200b-\u200f\u202a-\u202e\u2066-\u2069\ufeff]*+[=+\-@＝＋－＠]|[\t\r\n]")


def safe_cell(value: object) -> str:
    """Make a value safe for a spreadsheet.

    Text that would be taken for a formula gets an apostrophe in front. Numbers stay numbers.
    """
    text = "" if value is None else str(value)
    return "'" + text if not isinstance(value, int | float) and _FORMULA.match(text) else text


def csv_lines(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """Write each row as a line of CSV, with its CRLF."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    for row in rows:
        writer.writerow(map(safe_cell, row))
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()


def write_csv(rows: Iterable[Iterable[object]]) -> Iterator[bytes]:
    """Write rows as UTF-8, with the byte-order mark without which Excel takes them for the local code page."""
    yield b"\xef\xbb\xbf"
    for line in csv_lines(rows):
        yield line.encode("utf-8", "replace")
