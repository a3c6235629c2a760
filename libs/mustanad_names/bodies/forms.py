"""One form of a corporate or meeting name, as levels with their qualifiers (CM-9, CM-41, CM-78, AL-67)."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from mustanad_marc.record import Field
from mustanad_names.bodies.lexicon import listed
from mustanad_names.bodies.missions import read_mission
from mustanad_names.bodies.rulers import split_title
from mustanad_names.bodies.sessions import YEAR_AND_ERA, names_meeting, take_from_name
from mustanad_names.bodies.spelling import is_arabic, is_persian
from mustanad_names.bodies.terms import Term, read_terms
from mustanad_names.bodies.years import Years, read_calendars
from mustanad_text.dates import Dates, parse_dates, split_dates
from mustanad_text.folding import fold, tidy
from mustanad_text.ordinals import ordinal_value

_LONGEST_TEXT = 600
_MAX_LEVELS = 8
_PARENTHESES = re.compile(r"\(([^()]*)\)?")
_FULL_STOP = re.compile(r"(?:([^\s.()]+)|\))\. +(?![^()]*\))")
_AFTER_JURISDICTION = re.compile(r"\s*[,،]\s*|\s+[-–—]\s+")
_ARTICLE = re.compile(r"\b[ae]l[- ]", re.IGNORECASE)
_PARTS = re.compile("[:;؛]")
_DIGITS = re.compile(r"\d+")
_YEAR = re.compile(r"\d{3}|قرن|cent")
_YEAR_AND_ERA = re.compile(YEAR_AND_ERA)
_FRENCH = re.compile(
    r"\b(?:de|des|du|et|pour|institut|ecole|\w+(?:iques?|aires?|ales?))\b|\b[dl]['’]|[éè]", re.IGNORECASE
)

_LevelText = tuple[str, list[tuple[str, str]]]
"""The text of one level, and the subfields that add to it."""


@dataclass(frozen=True, slots=True)
class Qualifier:
    terms: tuple[Term, ...] = ()
    """Places and designations."""
    number: int | None = None
    dates: Dates | None = None
    day: tuple[int, ...] = ()
    """The month and day, which part two sessions of one year (CM-80)."""
    calendars: Years = ()
    """The date in each calendar, where the heading gives it in several."""

    @property
    def years(self) -> Years:
        return self.calendars or ((self.dates,) if self.dates else ())


UNQUALIFIED = Qualifier()


@dataclass(frozen=True, slots=True)
class Level:
    terms: tuple[Term, ...]
    qualifier: Qualifier = UNQUALIFIED


@dataclass(frozen=True, slots=True, eq=False)
class Form:
    levels: tuple[Level, ...]
    government: bool
    """The first level is a jurisdiction."""
    meeting: bool
    french: bool
    western: bool
    """It is a name in a Western language, not a romanised one."""
    articles: int
    """How often al- or el- stands in it."""
    language: Literal["ara", "per"] | None = None
    """Of a name in Arabic script, where its letters show it."""
    ruler: bool = False
    """The last level is the title of a head of state, with years or a name as its qualifier."""

    @property
    def is_session(self) -> bool:
        qualifier = self.levels[-1].qualifier
        return self.meeting and (qualifier.number is not None or qualifier.dates is not None)


@lru_cache(maxsize=20_000)
def read_form(field: Field) -> Form | None:
    """Parse a field into its levels, or return None if it has no word of a name."""
    texts = _level_texts(field)[:_MAX_LEVELS]
    if not texts:
        return None
    *upper, (text, additions) = texts
    last = _level(text, additions, field.tag[1:] == "11")
    ruler = _as_ruler(last) if upper else None
    meeting = field.tag[1:] == "11" or last.qualifier.number is not None or any(code == "d" for code, _ in additions)
    meeting = not ruler and (meeting or names_meeting(last.terms))
    last = _session_level(text, additions) if meeting else ruler or last
    levels = tuple(level for level in (*(_level(*one, False) for one in upper), last) if level.terms)
    if not levels:
        return None
    place = all(term.group in ("place", "light") for term in levels[0].terms)
    government = place or (field.indicators[:1] == "1" and all(term.group != "kind" for term in levels[0].terms))
    if not meeting and len(levels) == len(texts) and (mission := _under_sender(levels, texts, government)):
        levels, government = mission, government or len(mission) > len(levels)
    whole = " ".join(text for text, _ in texts)
    return Form(
        levels,
        government,
        meeting,
        french=bool(_FRENCH.search(whole)),
        western=any(term.group == "kind" and not term.native for term in levels[-1].terms),
        articles=len(_ARTICLE.findall(whole)),
        language="per" if is_persian(text) else "ara" if is_arabic(text) else None,
        ruler=ruler is not None,
    )


def _level_texts(field: Field) -> list[_LevelText]:
    """A unit that was typed in $d is still a unit, and a relator that was typed in $c is no qualifier."""
    texts: list[_LevelText] = []
    for code, value in field.subfields:
        value = tidy(value[:_LONGEST_TEXT])
        miscoded = code == "d" and not _DIGITS.search(value) and any(t.group == "kind" for t in read_terms(value))
        if code in "ab" or miscoded or (code in "eq" and field.tag[1:] == "11"):
            texts += [(text, []) for text in _split_levels(value) if any(map(str.isalnum, text))]
        elif code in "ndcg" and texts and fold(value.strip(" .,،")) not in listed("relators"):
            texts[-1][1].append((code, value))
    return texts


def _as_ruler(level: Level) -> Level | None:
    """The title alone, with the name in its qualifier."""
    if level.qualifier is UNQUALIFIED or not (parts := split_title(level.terms)):
        return None
    return Level(parts[0], replace(level.qualifier, terms=parts[1] + level.qualifier.terms))


def _under_sender(levels: tuple[Level, ...], texts: list[_LevelText], government: bool) -> tuple[Level, ...] | None:
    """An embassy or consulate as CM-67 enters it: under the sender, with the host as its qualifier."""
    at = int(government and len(levels) > 1)
    if not (mission := read_mission(_PARENTHESES.sub(" ", texts[at][0]))):
        return None
    qualifier = levels[at].qualifier
    if mission.host:
        qualifier = replace(qualifier, terms=mission.host + qualifier.terms)
    above = levels[:at]
    if mission.sender and not at:
        above = (Level(mission.sender),)
    elif mission.sender and not any(x.senses & y.senses for x in mission.sender for y in levels[0].terms):
        return None  # in `إيطاليا. سفارة تونس` either may be the sender
    return (*above, Level(mission.title, qualifier), *levels[at + 1 :])


def _split_levels(text: str) -> list[str]:
    """Levels typed in one subfield: after a full stop, or after a jurisdiction and a comma or dash."""
    levels, start = [], 0
    for stop in _FULL_STOP.finditer(text):
        word = fold(stop[1] or "")
        if not word or (len(word) > 2 and word not in listed("abbreviations") and not word.isdecimal()):
            levels.append(text[start : stop.end()])
            start = stop.end()
    if not levels and len(halves := _AFTER_JURISDICTION.split(text, maxsplit=1)) == 2 and "(" not in halves[0]:
        first, second = map(read_terms, halves)
        if [term.group for term in first] == ["place"] and any(term.group == "kind" for term in second):
            return halves
    return [*levels, text[start:]]


def _level(text: str, additions: list[tuple[str, str]], meeting: bool) -> Level:
    if "(" not in text and not additions:
        return Level(read_terms(text))
    terms = read_terms(_PARENTHESES.sub(" ", text))
    if not terms:
        return Level(read_terms(text), _qualifier(additions, meeting))
    parts = [("", part) for inside in _PARENTHESES.findall(text) for part in _PARTS.split(inside)]
    return Level(terms, _qualifier(parts + additions, meeting or names_meeting(terms)))


def _session_level(text: str, additions: list[tuple[str, str]]) -> Level:
    level = _level(text, additions, True)
    given = level.qualifier
    rest, number, year = take_from_name(_PARENTHESES.sub(" ", text), given.number, given.dates is not None)
    qualifier = replace(given, number=number)
    return Level(read_terms(rest) or level.terms, _dated(qualifier, year, parse_dates(year)) if year else qualifier)


def _dated(qualifier: Qualifier, text: str, dates: Dates | None) -> Qualifier:
    calendars = read_calendars(text)
    return replace(qualifier, dates=calendars[0] if calendars else dates, calendars=calendars)


def _qualifier(parts: list[tuple[str, str]], meeting: bool) -> Qualifier:
    found = UNQUALIFIED
    for code, text in parts:
        digits = _DIGITS.findall(text)
        if code != "n" and _YEAR.search(text) and (split := split_dates(text))[1]:
            day = tuple(sorted(int(n) for n in digits if len(n) < 3)) if meeting else ()
            years = " = ".join(_YEAR_AND_ERA.findall(text)) if day else ""
            found = replace(_dated(found, years or text, parse_dates(years) or split[1]), day=day)
            text = "" if day else _YEAR_AND_ERA.sub(" ", split[0]) if found.calendars else split[0]
        elif (digits or meeting or code == "n") and code != "c" and (number := ordinal_value(text)) is not None:
            found, text = replace(found, number=number), ""
        elif code == "n":
            numbers = [term.text for term in read_terms(" ".join(digits) or text) if term.group == "number"]
            if numbers and numbers[0].isdecimal() and len(numbers[0]) < 5:
                # A legislature's number is followed by its session's (CM-61).
                found, text = replace(found, number=int(numbers[0])), " ".join(numbers[1:])
        terms = read_terms(text)
        if not (len(terms) == 1 and terms[0].is_acronym and terms[0].group != "place"):
            found = replace(found, terms=found.terms + terms)
    return found
