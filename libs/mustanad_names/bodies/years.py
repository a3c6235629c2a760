"""The years of a session, a body or a term of office, compared in the calendar in which they were written (CM-35)."""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from mustanad_text.date_comparison import years_apart
from mustanad_text.dates import Dates, Reading, Span, parse_dates

Years = tuple[Dates, ...]
"""One date, in each calendar that the heading gives it in."""

_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_EQUALS = re.compile(r"[=/]")
#: Years further apart than this are not a range: they are one year in two calendars.
_LONGEST_RANGE = 500
#: The lunar year is at least this far ahead of the solar one.
_LUNAR_LEAD = 30
_FIRST_MODERN_YEAR = 1700
#: A span wider than this is a century or an "after", which holds years without naming one.
_WIDEST_YEAR = 2


def read_calendars(text: str) -> Years:
    """Part a date that is given in several calendars, the Gregorian first. Empty for a date in one calendar.

    `۱۳۵۱ = ۱۹۷۲م.` is 1972 and the solar year 1351: of the readings of 1351, only that one is the same year.
    """
    years, cuts = list(_YEAR.finditer(text)), [0]
    for one, other in pairwise(years):
        gap, equated = abs(int(one[0]) - int(other[0])), _EQUALS.search(text, one.end(), other.start())
        if gap > _LONGEST_RANGE or (equated and gap > _LUNAR_LEAD):
            cuts.append(other.start())
    if len(cuts) == 1:
        return ()
    parts = (text[start:end].rstrip(" =/-–—,،([") for start, end in zip(cuts, [*cuts[1:], len(text)], strict=True))
    dated = [dates for dates in map(parse_dates, parts) if dates]
    gregorian = [dates for dates in dated if _is_modern_gregorian(dates)]
    if not gregorian:
        return tuple(dated) if _EQUALS.search(text) else ()
    if len(gregorian) > 1 or len(dated) > 3:
        return ()  # 1384/1964-1395/1975, of which `parse_dates` keeps the Gregorian range
    others = (_read_beside(dates, gregorian[0].best) for dates in dated if dates is not gregorian[0])
    return (gregorian[0], *filter(None, others))


def _is_modern_gregorian(dates: Dates) -> bool:
    return dates.best.calendar == "gregorian" and (dates.start or dates.end or 0) >= _FIRST_MODERN_YEAR


def _read_beside(dates: Dates, gregorian: Reading) -> Dates | None:
    fitting = tuple(one for one in dates.readings if any(_gap(x, y, False) == 0 for x, y in _spans(one, gregorian)))
    return dates._replace(readings=fitting, marked=True) if fitting else None


def _ends(reading: Reading) -> tuple[Span | None, Span | None]:
    return reading.birth or reading.active, reading.death


def _spans(a: Reading, b: Reading) -> Iterator[tuple[Span, Span]]:
    return product(filter(None, _ends(a)), filter(None, _ends(b)))


def _gap(a: Span, b: Span, one_calendar: bool) -> int:
    """1425 and 1426 AH are a year apart, though both run into 2005."""
    exact = all(not span.approximate and span.last - span.first < _WIDEST_YEAR for span in (a, b))
    if one_calendar and exact and a != b:
        return max(1, abs(a.likeliest - b.likeliest))
    return years_apart(a, b)


def _readings(a: Dates, b: Dates) -> Iterator[tuple[Reading, Reading]]:
    """Two unmarked years that could each be Hijri are taken to be in one calendar, whichever it is."""
    alike = len(a.readings) > 1 and len(b.readings) > 1
    return ((x, y) for x, y in product(a.readings, b.readings) if x.calendar == y.calendar or not alike)


def _gap_of_ends(a: Reading, b: Reading) -> int:
    gaps = (_gap(x, y, a.calendar == b.calendar) for x, y in zip(_ends(a), _ends(b), strict=True) if x and y)
    return max(gaps, default=1)


def _gap_of_sessions(a: Reading, b: Reading) -> int:
    if all(_ends(a)) and all(_ends(b)):
        return _gap_of_ends(a, b)  # 2002-2003 is not 2003-2004
    return min(_gap(x, y, a.calendar == b.calendar) for x, y in _spans(a, b))


def years_between(a: Years, b: Years, *, sessions: bool) -> int:
    """How far two dates are apart: by their nearest readings, and in the calendar in which they differ most.

    A session that is dated by one year may be the one that is dated by a range. Other dates are set end against end.
    """
    gap = _gap_of_sessions if sessions else _gap_of_ends
    return max(min((gap(x, y) for x, y in _readings(one, other)), default=1) for one, other in product(a, b))


def in_one_calendar(a: Dates, b: Dates) -> bool:
    """Whether two dates that agree do so without conversion, so that their months and days can be compared."""
    return any(x.calendar == y.calendar and _gap_of_sessions(x, y) == 0 for x, y in _readings(a, b))


def first_years(dates: Dates) -> set[int]:
    """The Gregorian years in which a date may begin, for the index."""
    spans = (span for reading in dates.readings for span in _ends(reading)[:1] if span)
    return {year for span in spans for year in (span.first, span.last)}
