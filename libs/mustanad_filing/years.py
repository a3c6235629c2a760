"""Years and periods of any calendar on one time line (PF-23, PF-24, PF-29, PF-30)."""

import re
from functools import lru_cache
from typing import NamedTuple

from mustanad_filing.alphabet import TIME
from mustanad_text.dates import Dates, parse_dates, split_dates

MAY_HOLD_DATES = re.compile(r"[0-9]|قرن|سده|centur|siecle")

# Nearly all dates are unmarked years in this wording, which one pattern reads far faster than the full grammar.
_YEAR = r"(?:approximately |ca\. |حوالی |نحو )?([1-9][0-9]{2,3})(?: (?:or|[اأ]و|یا) ([0-9]{1,4}))?\??"
_PLAIN_YEARS = re.compile(rf"[ (]*(?:(?:- ?|d\. |b\. |ت\.? |active )?{_YEAR}|{_YEAR} ?- ?(?:{_YEAR})?)[ .,)]*")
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
        """Return the period on the common time line.

        With unmarked years read as solar Hijri or as Gregorian. Among themselves they keep their written order.
        """
        if self.marked or not hijri:
            return self
        first = self.first if self.first == _EARLIEST else self.first + _SOLAR_EPOCH
        return Period(first, self.second and self.second + _SOLAR_EPOCH, True)

    @property
    def may_be_hijri(self) -> bool:
        return 0 < max(self.first, self.second or 0) <= _LAST_HIJRI_YEAR

    def key(self) -> bytes:
        """Return the bytes that put periods in order of time."""
        return TIME + _year_key(self.first) + (b"" if self.second is None else _year_key(self.second))

    def __str__(self) -> str:
        return ("" if self.first == _EARLIEST else str(self.first)) + (f"–{self.second}" if self.second else "")


@lru_cache(maxsize=4000)
def _year_key(year: int) -> bytes:
    return bytes(0x10 + digit for digit in divmod(min(max(year, _EARLIEST), _LATEST) - _EARLIEST, _BASE))


def _period(dates: Dates) -> Period:
    reading = dates.best if dates.marked else next(r for r in dates.readings if r.calendar == "gregorian")
    if reading.active:
        span = reading.active
        if reading.lone or span.last - span.first < 2:
            return Period(span.likeliest, None, dates.marked)
        return Period(span.first, span.last, dates.marked)
    years = [span.likeliest if span.last - span.first < 50 else span.first for span in reading[1:3] if span]
    return Period(years[0], years[1] if len(years) > 1 else None, dates.marked)


def _plain_period(text: str) -> Period | None:
    found = _PLAIN_YEARS.fullmatch(text)
    if found is None:
        return None
    first, other, second, last = found.group(3, 4, 5, 6) if found[3] else (found[1], found[2], None, None)
    if (other and other < first[-len(other) :]) or (second and last and last < second[-len(last) :]):
        return None
    if second is None:
        return Period(int(first), None, False)
    return Period(int(first), int(second), False) if int(first) <= int(second) else None


@lru_cache(maxsize=20_000)
def read_period(text: str) -> Period | None:
    """The period in a clean text that holds nothing else."""
    if period := _plain_period(text):
        return period
    dates = parse_dates(text)
    return _period(dates) if dates else None


@lru_cache(maxsize=20_000)
def split_period(text: str) -> tuple[str, Period | None]:
    """The words of a clean text, and the period that it names. "To 622" begins before every other."""
    if period := _plain_period(text):
        return "", period
    if not MAY_HOLD_DATES.search(text):
        return text, None
    words, dates = split_dates(text)
    if dates is None:
        return text, None
    period = _period(dates)
    if period.second is None and (until := _UNTIL.search(text)):
        return text[: until.start()], Period(_EARLIEST, period.first, period.marked)
    return words, period
