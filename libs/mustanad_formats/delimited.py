"""The rows of CSV and TSV, with any separator."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice

from mustanad_formats.charsets import Charsets
from mustanad_formats.columns import read_header
from mustanad_formats.item import BrokenRecord, Draft
from mustanad_formats.messages import finding

SEPARATORS = "\t,;|،؛"
HEADER_WITHIN = 20
"""Rows that are not empty, among which a header is looked for."""
_MAX_LINES_IN_A_ROW = 50
_HINT = re.compile(r'"?sep=(.)"?\s*')


@dataclass(slots=True)
class Row:
    line: int
    draft: Draft
    cells: list[str] = field(default_factory=list)
    """Empty for a row that cannot be read, when the draft's findings say why."""


@cache
def _cell(separator: str) -> re.Pattern[str]:
    own = re.escape(separator)
    return re.compile(rf' *+"((?:[^"]++|"")*+)" *(?={own}|\Z)|([^{own}]*+)')


def split_row(text: str, separator: str) -> list[str] | None:
    """Split a row into cells, or return None if a quoted cell is still open at the end."""
    cells, at = [], 0
    while at <= len(text) and (found := _cell(separator).match(text, at)):
        if found[1] is not None:
            cells.append(found[1].replace('""', '"').strip())
        elif "\n" in found[2] or re.compile(r' *+"(?:[^"]++|"")*+\Z').match(text, at):
            return None
        else:
            cells.append(found[2].strip())
        at = found.end() + 1
    return cells


def header_separator(lines: Sequence[str]) -> str | None:
    """The separator by which one of the first lines is a header of several columns."""
    lines = [line for line in lines if line.strip(SEPARATORS + ' "')][:HEADER_WITHIN]
    if lines and (hint := _HINT.fullmatch(lines[0])):
        return hint[1]
    for index, line in enumerate(lines):
        scores = {own: score for own in SEPARATORS if own in line and (score := _as_header(lines, index, own))}
        if scores:
            return max(scores, key=scores.__getitem__)
    return None


def _as_header(lines: Sequence[str], index: int, separator: str) -> int:
    """How many of its columns are known, if the line is a header and not a name that happens to look like one."""
    columns = read_header(split_row(lines[index], separator) or []) or []
    known = sum(map(bool, columns))
    if known - columns.count("serial") != 1:
        return known
    # `Author, Anonymous` is a name with a comma in it. A program that writes a table puts no space there.
    bare = [re.sub('"[^"]*"', "", line) for line in lines[index:]]
    typed = separator in ",،" and any(f"{separator} " in line for line in bare[: 1 if known > 1 else None])
    return known if not typed and 2 * sum(separator in line for line in bare) > len(bare) else 0


def usual_separator(lines: Sequence[str]) -> str:
    """Guess the separator of a table with no known header. A comma counts only if it is not typed as in a name."""
    lines = [line for line in lines if line.strip()][:50]
    for separator in SEPARATORS:
        bare = [re.sub('"[^"]*"', "", line) for line in lines]
        if 2 * sum(separator in line for line in bare) > len(lines) and not (
            separator in ",،" and any(f"{separator} " in line for line in bare)
        ):
            return separator
    return "\t"


def read_rows(lines: Iterable[tuple[int, bytes]], separator: str, charsets: Charsets, limit: int) -> Iterator[Row]:
    """Read the rows of a table. A quoted cell may run over several lines."""
    remaining = iter(lines)
    ahead: deque[tuple[int, bytes]] = deque()
    while True:
        ahead.extend(islice(remaining, 0 if ahead else 1))
        if not ahead:
            return
        number, raw = ahead.popleft()
        row = Row(number, Draft(f"line {number}", raw[:limit]))
        try:
            if len(raw) > limit:
                raise BrokenRecord(finding("limit-record", limit=limit))
            text = _text(row.draft, charsets)
            cells = split_row(text, separator)
            if cells is None:
                while len(ahead) < _MAX_LINES_IN_A_ROW and sum(len(own) for _, own in ahead) < limit:
                    if (line := next(remaining, None)) is None:
                        break
                    ahead.append(line)
                cells = _closed_further_on(row, ahead, separator, charsets)
            if not any(cells) or _HINT.fullmatch(text):
                continue
            row.cells = cells
        except BrokenRecord as broken:
            row.draft.findings = [broken.finding]
        yield row


def _text(draft: Draft, charsets: Charsets) -> str:
    return re.sub(r"\r\n?", "\n", charsets.text(draft)).strip("\n\x1a\ufeff")


def _closed_further_on(row: Row, ahead: deque[tuple[int, bytes]], separator: str, charsets: Charsets) -> list[str]:
    """A cell may run over several lines. One that never closes costs only its own line."""
    raw = row.draft.raw
    for count, (_, line) in enumerate(ahead, 1):
        raw += line
        longer = Draft(row.draft.place, raw)
        if b'"' in line and (cells := split_row(_text(longer, charsets), separator)) is not None:
            row.draft = longer
            for _ in range(count):
                ahead.popleft()
            return cells
    raise BrokenRecord(finding("table-quote"))
