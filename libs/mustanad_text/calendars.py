"""Years of the Gregorian, lunar Hijri and solar Hijri calendars, and which of them overlap.

A year before an era is negative (-1 is 1 BCE, or the year before the Hijra); there is no year 0. The lunar year is
the mean year of the tabular calendar, which is within a few days of any sighted one.
"""

import math
from typing import Literal

Calendar = Literal["gregorian", "hijri", "solar"]

# When year 1 began, as a fraction of a Gregorian year, and the length of a year in Gregorian years.
_EPOCH_AND_LENGTH: dict[Calendar, tuple[float, float]] = {
    "gregorian": (1.0, 1.0),
    "hijri": (622.5476, 0.970224),
    "solar": (622.2176, 1.0),
}
_AN_HOUR = 1e-4


def _moment(year: int, calendar: Calendar, part: float) -> float:
    if year == 0:
        raise ValueError("there is no year 0")
    epoch, length = _EPOCH_AND_LENGTH[calendar]
    return epoch + (year - (year > 0) + part) * length


def _year_at(moment: float, calendar: Calendar) -> int:
    epoch, length = _EPOCH_AND_LENGTH[calendar]
    elapsed = math.floor((moment - epoch) / length)
    return elapsed + (elapsed >= 0)


def convert_year(year: int, source: Calendar, target: Calendar = "gregorian") -> tuple[int, int]:
    """The first and last year of `target` that a year of `source` overlaps: 505 AH is (1111, 1112)."""
    return _year_at(_moment(year, source, _AN_HOUR), target), _year_at(_moment(year, source, 1 - _AN_HOUR), target)


def likeliest_year(year: int, source: Calendar, target: Calendar = "gregorian") -> int:
    """The year of `target` that holds most of a year of `source`; the earlier, if it is split about evenly."""
    return _year_at(_moment(year, source, 0.4), target)
