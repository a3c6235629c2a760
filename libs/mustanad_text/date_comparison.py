"""Whether two headings' dates can be one person's, compared as intervals over every plausible calendar."""

from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from mustanad_text.dates import Dates, Reading, Span

_SHORTEST_LIFE = 12
_LONGEST_LIFE = 105
#: From about this year on, births and deaths are registered, so that sources do not differ by a year or two.
_REGISTERED = 1900
#: A span wider than this (a century, "after 1475") can hold a date but not confirm it.
_WIDEST_YEAR = 6


class Agreement(IntEnum):
    """How well two persons' dates agree, from worst to best."""

    CONFLICT = 0
    """They cannot be one person's."""
    NEAR_MISS = 1
    """A few years or one mistyped digit apart: one person by different sources, or two people."""
    UNKNOWN = 2
    COMPATIBLE = 3
    """They fit in one life, but no year is confirmed."""
    AGREE = 4
    """A birth or death agrees within the doubt of the calendar or the wording, or the other is given once only."""
    EXACT = 5
    """The same years for the same events, in one calendar."""


class DateComparison(NamedTuple):
    agreement: Agreement
    years: int = 0
    """How many of birth and death are confirmed: 0, 1 or 2."""
    converted: bool = False
    """The outcome rests on reading the two in different calendars."""


@lru_cache(maxsize=20_000)
def compare_dates(a: Dates | None, b: Dates | None) -> DateComparison:
    """Compare two persons' dates in every calendar that they may be in.

    The best outcome over the readings. A second reading counts in full only where it confirms a year.
    """
    if a is None or b is None:
        return DateComparison(Agreement.UNKNOWN)
    outcomes = []
    for one in a.readings:
        for other in b.readings:
            agreement, years = _compare_readings(one, other)
            converted = one.calendar != other.calendar
            if one is not a.best and other is not b.best and (converted or agreement < Agreement.EXACT):
                continue
            if (one is not a.best or other is not b.best) and agreement == Agreement.COMPATIBLE:
                agreement = Agreement.UNKNOWN
            elif converted and not a.marked and not b.marked and agreement == Agreement.NEAR_MISS and not years:
                agreement = Agreement.CONFLICT
            outcomes.append((agreement, years, not converted))
    agreement, years, same_calendar = max(outcomes)
    return DateComparison(agreement, years, not same_calendar)


def years_apart(a: Span, b: Span) -> int:
    """Return the gap between two spans of years: 0 if they overlap."""
    return max(0, a.first - b.last, b.first - a.last)


def _compare_readings(a: Reading, b: Reading) -> tuple[Agreement, int]:
    pairs = [(x, y, is_birth) for x, y, is_birth in ((a.birth, b.birth, True), (a.death, b.death, False)) if x and y]
    if not pairs:
        return _without_common_event(a, b)
    converted = a.calendar != b.calendar
    grades = [_compare_event(x, y, is_birth, converted) for x, y, is_birth in pairs]
    years, worst = sum(grade == Agreement.AGREE for grade in grades), min(grades)
    if worst == Agreement.CONFLICT:
        slip = years and (any(_one_slip(x, y) for x, y, _ in pairs if years_apart(x, y)) or _damaged(a) or _damaged(b))
        return Agreement.NEAR_MISS if slip else worst, years
    if worst == Agreement.NEAR_MISS:
        death_agrees = len(pairs) == 2 and grades[1] == Agreement.AGREE and pairs[0][0].first < _REGISTERED
        return Agreement.COMPATIBLE if death_agrees else worst, years
    if not years:
        return Agreement.COMPATIBLE, 0
    return Agreement.EXACT if a == b else Agreement.AGREE, years


def _compare_event(a: Span, b: Span, is_birth: bool, converted: bool) -> Agreement:
    gap, early = years_apart(a, b), min(a.first, b.first) < _REGISTERED
    approximate = a.approximate or b.approximate
    if gap <= (3 if approximate else 1 if early or converted else 0):
        return Agreement.AGREE if max(a.last - a.first, b.last - b.first) <= _WIDEST_YEAR else Agreement.COMPATIBLE
    if approximate and gap <= 10:
        return Agreement.COMPATIBLE
    reach = 20 if approximate else 10 if early and is_birth else 5 if early else 2
    return Agreement.NEAR_MISS if gap <= reach else Agreement.CONFLICT


def _one_slip(a: Span, b: Span) -> bool:
    one, other = str(a.likeliest), str(b.likeliest)
    return len(one) == len(other) and (sum(map(str.__ne__, one, other)) == 1 or sorted(one) == sorted(other))


def _damaged(reading: Reading) -> bool:
    return bool(reading.birth and reading.death and years_apart(reading.birth, reading.death) > _LONGEST_LIFE)


def _without_common_event(a: Reading, b: Reading) -> tuple[Agreement, int]:
    if a.active and b.active:
        gap = years_apart(a.active, b.active)
        if gap == 0 and max(span.last - span.first for span in (a.active, b.active)) < 90:
            return Agreement.EXACT if a == b else Agreement.AGREE, 0
        return _by_excess(gap - 50), 0
    active, lone, life = (a.active, a.lone, b) if a.active else (b.active, b.lone, a)
    if active:
        if lone and any(
            event and _compare_event(active, event, False, False) == Agreement.AGREE
            for event in (life.birth, life.death)
        ):
            return Agreement.AGREE, 1
        first = life.birth.first if life.birth else life.death.first - 85 if life.death else 0
        last = life.death.last if life.death else first + 95
        return _by_excess(years_apart(active, Span(first, last, first)) - 10 * active.approximate), 0
    birth, death = a.birth or b.birth, a.death or b.death
    if birth is None or death is None:
        return Agreement.UNKNOWN, 0
    if years_apart(birth, death) == 0 and birth.last - birth.first <= _WIDEST_YEAR:
        return Agreement.NEAR_MISS, 0  # in right-to-left text, 1947- and -1947 are often typed for each other
    possible = death.last - birth.first >= _SHORTEST_LIFE and death.first - birth.last <= _LONGEST_LIFE
    return Agreement.COMPATIBLE if possible else Agreement.CONFLICT, 0


def _by_excess(years: int) -> Agreement:
    return Agreement.COMPATIBLE if years <= 1 else Agreement.NEAR_MISS if years <= 15 else Agreement.CONFLICT
