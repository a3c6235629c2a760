"""Years and periods of any calendar on one time line (PF-23, PF-24, PF-29, PF-30)."""

import re
from functools import lru_cache
from typing import NamedTuple

from mustanad_filing.alphabet import TIME
from mustanad_text.dates import Dates, parse_dates, split_dates

MAY_HOLD_DATES = re.compile(r"[0-9]|قرن|سده|centur|siecle")

_PLAIN_YEARS = re.compile(r"[ (]*(?:([0-9]{3,4}) ?- ?([0-9]{3,4})?|-? ?([0-9]{4}))[ .,)]*")
_UNTIL = re.compile(r"(?:^|[ ,])(?:تا|حتی|[اإ]لی|قبل از|پیش از|قبل|to|before) [^-]*$")
_SOLAR_EPOCH = 621
_LAST_HIJRI_YEAR = 1450
_EARLIEST, _LATEST, _BASE = -9999, 29999, 200


class Period(NamedTuple):
    """Gregorian years where the calendar is `marked`, else years as written."""

    first: int
    second: int | None
    marked: bool

    def placed(self, hijri: bool) -> "Period":
        """With unmarked years read as solar Hijri or as Gregorian. Among themselves they keep their written order."""
        if self.marked or not hijri:
            return self
        first = self.first if self.first == _EARLIEST else self.first + _SOLAR_EPOCH
        return Period(first, self.second and self.second + _SOLAR_EPOCH, True)

    @property
    def may_be_hijri(self) -> bool:
        return 0 < max(self.first, self.second or 0) <= _LAST_HIJRI_YEAR

    def key(self) -> bytes:
        years = (self.first,) if self.second is None else (self.first, self.second)
        places = (min(max(year, _EARLIEST), _LATEST) - _EARLIEST for year in years)
        return TIME + bytes(0x10 + digit for place in places for digit in divmod(place, _BASE))

    def __str__(self) -> str:
        return ("" if self.first == _EARLIEST else str(self.first)) + (f"–{self.second}" if self.second else "")


def _period(dates: Dates) -> Period:
    reading = dates.best if dates.marked else next(r for r in dates.readings if r.calendar == "gregorian")
    if reading.active:
        span = reading.active
        return Period(span.likeliest, None, dates.marked) if reading.lone else Period(*span[:2], dates.marked)
    years = [span.likeliest if span.last - span.first < 50 else span.first for span in reading[1:3] if span]
    return Period(years[0], years[1] if len(years) > 1 else None, dates.marked)


@lru_cache(maxsize=20_000)
def read_period(text: str) -> Period | None:
    """The period in a clean text that holds nothing else."""
    found = _PLAIN_YEARS.fullmatch(text)
    if found:
        first, second = int(found[1] or found[3]), int(found[2]) if found[2] else None
        if second is None or first <= second:
            return Period(first, second, False)
    dates = parse_dates(text)
    return _period(dates) if dates else None


@lru_cache(maxsize=20_000)
def split_period(text: str) -> tuple[str, Period | None]:
    """The words of a clean text, and the period that it names. "To 622" begins before every other."""
    if not MAY_HOLD_DATES.search(text):
        return text, None
    if _PLAIN_YEARS.fullmatch(text):
        return "", read_period(text)
    words, dates = split_dates(text)
    if dates is None:
        return text, None
    period = _period(dates)
    if period.second is None and (until := _UNTIL.search(text)):
        return text[: until.start()], Period(_EARLIEST, period.first, period.marked)
    return words, period
