"""The parts of a corporate or meeting heading, read from JSON values with an error that names what is wrong."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mustanad_cataloguing.given_years import Year, is_century, read_worded_year, runs_backwards, with_shared_era
from mustanad_i18n import InputError, tr
from mustanad_text.folding import tidy
from mustanad_text.ordinals import ordinal_value

Years = tuple[Year | None, ...]
Place = tuple[str, ...]

_TEXT_QUALIFIERS = (
    "body_type", "institution", "area", "jurisdiction_type", "other", "government", "defendant", "incumbent",
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Element:
    """A name or subordinate unit, with its additions."""

    name: str
    texts: dict[str, str] = field(default_factory=dict)
    place: Place = ()
    years: Years = ()
    active: Years = ()
    estimated: bool = False
    skipped: bool = False
    """An intermediate level that the heading leaves out (CM-50)."""


@dataclass(frozen=True, slots=True)
class Meeting:
    number: int | None = None
    session: int | None = None
    years: Years = ()
    day: tuple[Year, ...] = ()
    places: tuple[Place, ...] = ()
    online: bool = False


@dataclass(frozen=True, slots=True)
class Parts:
    type: str
    elements: tuple[Element, ...]
    meeting: Meeting | None
    parent: "Parts | None"
    variants: tuple[str, ...]
    language: str | None


def _mapping(value: object, what: str, keys: Sequence[str]) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(tr("{what} must be an object with some of: {keys}").filled(what=what, keys=", ".join(keys)))
    if unknown := [key for key in value if key not in keys]:
        raise InputError(
            tr("{what} has no part {unknown}: it may have {keys}").filled(
                what=what, unknown=repr(unknown[0]), keys=", ".join(keys)
            )
        )
    return {key: item for key, item in value.items() if item not in (None, "", [], (), {})}


def _text(value: object, what: str) -> str:
    if not isinstance(value, str) or not any(map(str.isalnum, value)):
        raise InputError(
            tr("{what} must be a text with a letter or digit in it, not {value}").filled(what=what, value=repr(value))
        )
    return tidy(value)


def _list(value: object, what: str) -> Sequence[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(tr("{what} must be a list, not {value}").filled(what=what, value=repr(value)))
    return value


def _number(value: object, what: str) -> int:
    if isinstance(value, str) and value.strip().isdecimal() and len(value) < 9:
        value = int(value)
    if type(value) is not int or not 0 < value < 10_000:
        raise InputError(
            tr("{what} must be a whole number from 1 to 9999, not {value}").filled(what=what, value=repr(value))
        )
    return value


def _ordinal(value: object, what: str) -> int:
    return _number(
        (ordinal_value(value) if isinstance(value, str) and value.strip()[:1].isalpha() else None) or value, what
    )


def _year(value: object, what: str, centuries: bool) -> Year:
    if not isinstance(value, str) or value.strip().isdecimal():
        return _number(value, f"a year in {what}")
    year = read_worded_year(value)
    if year is None:
        raise InputError(
            tr("{what} has {value}, which is not a year, a year with its era or a century").filled(
                what=what, value=repr(value)
            )
        )
    if is_century(year) and not centuries:
        raise InputError(tr("a meeting is dated by its year, not by a century"))
    return year


def _years(value: object, what: str, centuries: bool = True) -> Years:
    years = with_shared_era([None if year is None else _year(year, what, centuries) for year in _list(value, what)])
    if len(years) > 2 or (years and not any(years)):
        raise InputError(
            tr("{what} must be [year], [from, to] or [from, null], not {value}").filled(what=what, value=repr(value))
        )
    if len(years) == 2 and years[0] and years[1] and runs_backwards(years[0], years[1]):
        raise InputError(
            tr("{what} must give the earlier year first, not {value}").filled(what=what, value=repr(value))
        )
    return years[:1] if len(set(years)) == 1 else years


def _place(value: object) -> Place:
    return tuple(_text(name, "a place") for name in ([value] if isinstance(value, str) else _list(value, "a place")))


def _element(data: Mapping[str, Any]) -> Element:
    given = _mapping(
        data.get("qualifiers", {}), "qualifiers", (*_TEXT_QUALIFIERS, "place", "years", "active", "estimated")
    )
    if "years" in given and "active" in given:
        raise InputError(tr("give years or active, not both: a period of activity is for when the years are unknown"))
    years, active = (_years(given.get(key, ()), key) for key in ("years", "active"))
    if any(map(is_century, years)):  # Only a period of activity is given in centuries (CM-34).
        years, active = (), years if all(years) else tuple(filter(None, years))
    return Element(
        _text(data.get("name"), "name"),
        {key: _text(given[key], key) for key in _TEXT_QUALIFIERS if key in given},
        _place(given.get("place", ())),
        years,
        active,
        bool(given.get("estimated")),
        bool(data.get("skipped")),
    )


def _meeting(value: object) -> Meeting:
    given = _mapping(value, "meeting", ("number", "session", "years", "day", "places", "online"))
    parts = _list(given.get("day", ()), "day")
    within = [_number(part, "a part of day") for part in parts[1:]]
    day = (*(_year(part, "day", centuries=False) for part in parts[:1]), *within)
    if day and (len(day) != 3 or within[0] > 12 or within[1] > 31 or "years" in given):
        raise InputError(
            tr("day must be [year, month, day], and takes the place of years: not {day}").filled(day=repr(given["day"]))
        )
    if "session" in given and "number" not in given:
        raise InputError(tr("a session needs the number of its legislature"))
    number, session = (_ordinal(given[key], key) if key in given else None for key in ("number", "session"))
    places = tuple(filter(None, map(_place, _list(given.get("places", ()), "places"))))
    years = _years(given.get("years", ()), "years", centuries=False)
    return Meeting(number, session, years, day, places, bool(given.get("online")))


def read_parts(value: object, nested: bool = False) -> Parts:
    """Read the parts of a heading from JSON, or raise `ValueError` naming the wrong part."""
    keys = ("type", "name", "qualifiers", "units", *(() if nested else ("meeting", "parent", "variants", "language")))
    data = _mapping(value, "a parent" if nested else "a heading", keys)
    kinds = ("body", "jurisdiction", *(() if nested else ("meeting",)))
    if data.get("type") not in kinds:
        raise InputError(
            tr("type must be one of {kinds}, not {type}").filled(kinds=", ".join(kinds), type=repr(data.get("type")))
        )
    if data.get("language", "ar") not in ("ar", "fa", "en"):
        raise InputError(tr("language must be ar, fa or en, not {language}").filled(language=repr(data["language"])))
    units = [
        _mapping(unit, "a unit", ("name", "qualifiers", "skipped")) for unit in _list(data.get("units", ()), "units")
    ]
    elements = tuple(map(_element, (data, *units)))
    if elements[-1].skipped:
        raise InputError(tr("the last unit is the one being named, and cannot be skipped"))
    return Parts(
        data["type"],
        elements,
        _meeting(data["meeting"]) if "meeting" in data else None,
        read_parts(data["parent"], nested=True) if "parent" in data else None,
        tuple(_text(name, "a variant") for name in _list(data.get("variants", ()), "variants")),
        data.get("language"),
    )
