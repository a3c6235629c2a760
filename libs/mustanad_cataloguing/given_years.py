"""The years among the parts of a heading: plain, with their era, or a century (CM-33 to CM-35)."""

import re
from collections.abc import Sequence

from mustanad_cataloguing.vocabulary import has_term
from mustanad_text.dates import Span, parse_dates
from mustanad_text.folding import fold_digits, tidy

Year = int | str
"""A number; or a text, for a year with its era or a century."""

#: A year before this one may well be Hijri (CM-35), so it is not coded in 046, which is Gregorian.
_FIRST_GREGORIAN_YEAR = 1500
_LONGEST = 40
_NUMBERED = re.compile(r"(\D*)(\d+)(\D*)")


def is_century(year: Year | None) -> bool:
    """Tell whether a century is given in the place of a year."""
    return isinstance(year, str) and has_term(year, "century")


def read_worded_year(text: str) -> str | None:
    """Return a year with its era or a century as it will be written, or None if the text is neither."""
    text = tidy(text)
    dates = parse_dates(text) if len(text) <= _LONGEST else None
    if dates is None or dates.best.active is None or dates.best.active.approximate:
        return None
    return text if is_century(text) or (dates.marked and dates.best.lone) else None


def _span(year: Year) -> Span | None:
    """The Gregorian years of a text, if it can be read in only one calendar."""
    dates = parse_dates(year) if isinstance(year, str) else None
    return dates.best.active if dates and len(dates.readings) == 1 else None


def with_shared_era(years: Sequence[Year | None]) -> tuple[Year | None, ...]:
    """The years of a range, where a plain one before 1500 takes the era of the other."""
    worded = (_NUMBERED.fullmatch(year) for year in years if isinstance(year, str) and not is_century(year))
    era = next((found for found in worded if found), None)
    plain = [isinstance(year, int) and year < _FIRST_GREGORIAN_YEAR for year in years]
    return tuple(f"{era[1]}{year}{era[3]}" if era and own else year for year, own in zip(years, plain, strict=True))


def runs_backwards(first: Year, last: Year) -> bool:
    """Tell whether a range ends before it begins."""
    start, end = ((year, year) if isinstance(year, int) else _span(year) for year in (first, last))
    if start is None or end is None:
        numbers = [_NUMBERED.fullmatch(str(year)) for year in (first, last)]
        return bool(numbers[0] and numbers[1] and int(numbers[0][2]) > int(numbers[1][2]))
    return start[0] > end[1]


def write_years(years: Sequence[Year | None]) -> str:
    """Write a year or a range in the calendar that it came in. Words that both ends share are written once."""
    texts = [str(year) if is_century(year) else fold_digits(str(year or "")) for year in years]
    first, last = (_NUMBERED.fullmatch(text) for text in (texts * 2 or ["", ""])[:2])
    if len(texts) == 2 and first and last and (first[1], first[3]) == (last[1], last[3]):
        return f"{first[1]}{first[2]}-{last[2]}{last[3]}"
    return "-".join(texts)


def coded_year(year: Year) -> str | None:
    """Write a year for the 046, in EDTF. One of another calendar is one of the two Gregorian years that it overlaps."""
    if isinstance(year, int):
        return str(year) if year >= _FIRST_GREGORIAN_YEAR else None
    span = _span(year)
    if span is None or span.first < 1:
        return None
    if span.first == span.last:
        return f"{span.first:04}"
    if span.first % 100 == 0 and span.last == span.first + 99:
        return f"{span.first // 100:02}XX"
    return f"[{span.first:04}{',' if span.last == span.first + 1 else '..'}{span.last:04}]"
