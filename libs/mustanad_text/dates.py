"""The dates of a heading, in any calendar and spelling, as Gregorian intervals (MA-148 to MA-152)."""

import re
from functools import lru_cache
from typing import NamedTuple

from mustanad_text.calendars import Calendar, convert_year, likeliest_year
from mustanad_text.date_grammar import Point, Statement, read_plain_life, read_statement
from mustanad_text.date_signs import ERAS, Sign, read_signs
from mustanad_text.folding import tidy
from mustanad_text.scripts import ARABIC, script_of

#: The years that an unmarked number can be. The limits are fixed, so that a heading reads the same on any day.
_LAST_HIJRI_YEAR = 1470
_SOLAR_YEARS = range(1200, 1430)
#: An Arabic heading with lower numbers than this is far more often Hijri than a person of late antiquity.
_FIRST_ARAB_YEAR = 500
_FIRST_USUAL_SOLAR_YEAR = 1250
_LAST_BCE_YEAR = 800
_LONGEST_TEXT = 2000

_CALENDAR_OF_ERA: dict[str, Calendar] = {
    "gregorian": "gregorian", "bce": "gregorian", "hijri": "hijri", "before-hijra": "hijri", "solar": "solar",
}  # fmt: skip
# The wording of Western cataloguing codes, whose dates are always Gregorian.
_WESTERN_WORDING = re.compile(r"active|approx|cent|\bfl\b|\bor\b|siècle|\bjh\b", re.IGNORECASE)
_PERSIAN_DIGIT = re.compile("[۰-۹]")
_MAY_HOLD_DATES = re.compile(r"\d|قرن|سده|cent|siècle|jahrh", re.IGNORECASE)
_OPENING = frozenset(("born", "died", "active", "about", "before", "after", "century", "early", "middle", "late"))
_CLOSING = ERAS | {"number", "dash", "doubt", "century"}
_BRACKETS = re.compile(r"[(\[][\s.,،:;؛]*[)\]]")
_LOOSE_ENDS = " ,،:;؛"


class Span(NamedTuple):
    """The Gregorian years within which something happened. Years BCE are negative."""

    first: int
    last: int
    likeliest: int
    approximate: bool = False


class Reading(NamedTuple):
    """What the dates mean if they are in one calendar."""

    calendar: Calendar
    birth: Span | None = None
    death: Span | None = None
    active: Span | None = None
    lone: bool = False
    """`active` is a year with no marker and no dash: it may as well be the birth or the death."""


class Dates(NamedTuple):
    text: str
    readings: tuple[Reading, ...]
    """Every plausible reading, the likeliest first."""
    marked: bool
    """The text names its era."""
    backwards: bool
    """The range was typed in reverse, and has been turned round."""

    @property
    def best(self) -> Reading:
        return self.readings[0]

    @property
    def start(self) -> int | None:
        """The Gregorian year of birth, or else the first of activity."""
        return self.best.birth.likeliest if self.best.birth else self.best.active.first if self.best.active else None

    @property
    def end(self) -> int | None:
        """The Gregorian year of death, or else the last of activity."""
        return self.best.death.likeliest if self.best.death else self.best.active.last if self.best.active else None


@lru_cache(maxsize=50_000)
def parse_dates(text: str, script: str | None = None) -> Dates | None:
    """Read a `$d`; None if it holds no date. The `script` of the name decides which unmarked reading comes first."""
    text = tidy(text)
    statement = None
    if len(text) <= _LONGEST_TEXT:
        statement = read_plain_life(text) or read_statement(read_signs(text)[:40])
    if statement is None:
        return None
    points = [point for point in (statement.first, statement.last) if point]
    marked = next((point.era for point in reversed(points) if point.era), None)
    eras = [marked] if marked else _plausible_eras(points, text, script or script_of(text))
    readings, turned = zip(*(_reading(statement, era) for era in eras), strict=True)
    return Dates(text, readings, marked is not None, turned[0])


def _plausible_eras(points: list[Point], text: str, script: str) -> list[str]:
    starts, ends = zip(*map(Point.bounds, points), strict=True)
    lowest, highest = min(starts), max(ends)
    eras = ["gregorian"]
    if max(starts) <= _LAST_HIJRI_YEAR and not _WESTERN_WORDING.search(text):
        persian = bool(_PERSIAN_DIGIT.search(text))
        early = script == ARABIC and (highest < _FIRST_ARAB_YEAR)
        eras.insert(0 if persian or early else 1, "hijri")
        if lowest in _SOLAR_YEARS and highest in _SOLAR_YEARS:
            eras.insert(0 if persian and lowest >= _FIRST_USUAL_SOLAR_YEAR else 2, "solar")
    if highest <= _LAST_BCE_YEAR and points[0].years[0] > points[-1].years[0]:
        eras.insert(0 if highest < _FIRST_ARAB_YEAR and script != ARABIC else len(eras), "bce")
    return eras


def _reading(statement: Statement, era: str) -> tuple[Reading, bool]:
    calendar = _CALENDAR_OF_ERA[era]
    first = _span(statement.first, era) if statement.first else None
    last = (
        _span(statement.last, "gregorian" if era == "bce" and statement.last.era == "gregorian" else era)
        if statement.last
        else None
    )
    backwards = bool(first and last and first.first > last.last)
    if backwards:
        first, last = last, first
    if statement.role != "life" and first and last:
        active = Span(
            first.first, last.last, (first.likeliest + last.likeliest) // 2, first.approximate or last.approximate
        )
        return Reading(calendar, active=active, lone=statement.role == "lone"), backwards
    return Reading(calendar, first, last), backwards


def _span(point: Point, era: str) -> Span:
    return _span_of_years(tuple(point.years), frozenset(point.marks), point.era or era)


@lru_cache(maxsize=10_000)
def _span_of_years(years: tuple[int, ...], marks: frozenset[str], era: str) -> Span:
    point = Point(list(years), era, set(marks))
    if era == "hijri" and min(point.years) > _LAST_HIJRI_YEAR:
        era = "gregorian"  # the era belongs to the other year only
    calendar, sign = _CALENDAR_OF_ERA[era], -1 if era in ("bce", "before-hijra") else 1
    first, last = sorted(sign * year for year in point.bounds())
    vague = point.marks & {"century", "hundred"}
    likeliest = (first + last) // 2 if vague else sign * min(point.years)
    approximate = bool(point.marks & {"about", "doubt", "before", "after"})
    return Span(
        convert_year(first, calendar)[0],
        convert_year(last, calendar)[1],
        likeliest_year(likeliest, calendar),
        approximate,
    )


def may_hold_dates(text: str) -> bool:
    """Tell whether a tidy text has a digit or a word for century. `split_dates` finds no dates in any other."""
    return bool(_MAY_HOLD_DATES.search(text))


def split_dates(text: str) -> tuple[str, Dates | None]:
    """Part a plain string into the name and its dates: `الغزالي (ت 505 هـ)` is `الغزالي` and a death in 1111."""
    if not text:
        return "", None
    text = tidy(text)
    if len(text) > _LONGEST_TEXT or not may_hold_dates(text):
        return text, None
    signs = read_signs(text)
    for at, sign in enumerate(signs):
        if sign.kind == "number":
            end = _last_sign(signs, at)
            start = _first_sign(text, signs, at, end)
            run = signs[start : end + 1]
            if len(run) > 1 or len(sign.text) > 2:
                before, after = text[: run[0].start], text[run[-1].end :].lstrip(".")
                if dates := parse_dates(text[run[0].start : run[-1].end], script_of(before + after)):
                    return _rejoin(before, after), dates
    return text, None


def _last_sign(signs: list[Sign], at: int) -> int:
    end = at
    for index in range(at + 1, len(signs)):
        kind = signs[index].kind
        if kind == "word" and signs[index].text != "v":
            break
        if kind in _CLOSING or (kind == "filler" and signs[index].start == signs[index - 1].end):
            end = index
    return end


def _first_sign(text: str, signs: list[Sign], at: int, end: int) -> int:
    is_range = any(sign.kind == "dash" for sign in signs[at : end + 1])
    start = at
    for index in range(at - 1, -1, -1):
        sign = signs[index]
        if sign.kind == "dash":
            joined = index > 0 and signs[index - 1].end == sign.start and signs[index - 1].kind == "word"
            if is_range or (joined and sign.end < signs[index + 1].start):
                break  # the hyphen of a trailing article: Ṭabarī, Muḥammad al- 839-923
        elif len(sign.text) == 1 and sign.text.isalpha():
            if sign.text == "v" and sign.end == signs[index + 1].start:
                start = index
                continue
            initial = text[sign.start].isupper() or (is_range and sign.kind in ("born", "died") and sign.text != "و")
            if initial or sign.kind not in _OPENING:
                break
        elif sign.kind not in _OPENING and sign.kind not in ("filler", "doubt"):
            break
        start = index
    return start


def _rejoin(before: str, after: str) -> str:
    before, after = before.rstrip(_LOOSE_ENDS), after.lstrip(_LOOSE_ENDS)
    name = _BRACKETS.sub(" ", f"{before} {after}")
    return " ".join(name.split()).strip(_LOOSE_ENDS).removesuffix(" .").rstrip(_LOOSE_ENDS + "([")
