"""The form of entry for places, government bodies, laws and treaties (AL-58, AL-66, AL-68)."""

import re
from collections.abc import Iterator
from typing import Literal

from mustanad_aldoc.codes import country_named
from mustanad_aldoc.dates import read_date
from mustanad_aldoc.punctuation import in_script
from mustanad_aldoc.tables import finding, listed, opens_with, plain
from mustanad_i18n import InputError, tr
from mustanad_marc.findings import Finding
from mustanad_text.folding import fold_digits, tidy

Language = Literal["ara", "eng", "fre"]

_LAWS = {"ara": "قوانين الخ.", "eng": "Laws etc.", "fre": "Lois etc."}
_TREATIES = {"ara": "معاهدات، الخ.", "eng": "Treaties, etc.", "fre": "Traités, etc."}
_PROTOCOLS = {"ara": "بروتوكولات، الخ.", "eng": "Protocols, etc.", "fre": "Protocoles, etc."}


def _qualified(name: str, addition: str) -> str:
    return f"{tidy(name)} ({addition})" if addition else tidy(name)


def _listed(beside: str, *parts: object) -> str:
    return in_script(", ", beside).join(tidy(str(part)) for part in parts if part)


def _levels(*levels: str) -> str:
    """Joined by full stops (AL-67). An abbreviation's own stop serves."""
    *above, last = [level for level in map(tidy, levels) if level] or [""]
    return " ".join([*(level.removesuffix(".") + "." for level in above), last])


def place_entry(name: str, *within: str) -> str:
    """A place with the places that contain it, the smallest first, in one pair of parentheses (AL-58)."""
    return _qualified(name, _listed(name, *within))


def government_entry(
    jurisdiction: str, *units: str, years: str = "", holder: str = "", number: int | None = None, place: str = ""
) -> str:
    """A government's unit, with what its kind adds (AL-66).

    A head of state takes `years` and `holder`; a legislature `number` and `years`; a court, embassy or consulate
    its `place`. Raises `ValueError` for additions that the unit may not have, or that it lacks.
    """
    if not units:
        raise InputError(tr("name the office or unit of the government"))
    *above, last = units
    if _is("head-of-government", last) and (years or holder):
        raise InputError(tr("a head of government or of an international body takes no dates or name"))
    if _is("mission", last) and not place:
        raise InputError(tr("an embassy needs its host country, and a consulate its city"))
    if _is("head-of-state", last):
        if bool(years) != bool(holder):
            raise InputError(
                tr("a head of state takes both years and a name, or neither if there were several holders")
            )
        return _levels(jurisdiction, *above, _qualified(last, _listed(last, years, holder)))
    if holder:
        raise InputError(
            tr("only a head of state takes a holder's name, and “{unit}” is not known as one").filled(unit=last)
        )
    additions = ": ".join(tidy(str(part)) for part in (number, years, place) if part)
    return _levels(jurisdiction, *above, _qualified(last, additions))


def law_title(title: str = "", year: int | None = None, language: Language = "ara") -> str:
    """The uniform title of one law, with its year where titles conflict; with no title, of a general collection."""
    return _qualified(title, str(year or "")) if tidy(title) else _LAWS[language]


def treaty_title(date: str, *, party: str = "", name: str = "", protocol: str = "", language: Language = "ara") -> str:
    """The uniform title of a treaty signed on `date`, and of its `protocol` of a later date (AL-68).

    Give the other `party` of two, or the `name` of a treaty among four or more, which takes only its year.
    """
    if party and name:
        raise InputError(tr("give the other party or the treaty's name, not both"))
    signed = _full_date(date)
    words = _TREATIES[language]
    title = _qualified(name, signed[:4]) if name else _listed(words, f"{words} {party}", signed)
    return _levels(title, _listed(words, _PROTOCOLS[language], _full_date(protocol))) if protocol else title


def _full_date(date: str) -> str:
    if day := read_date(date):
        return day.replace("-", "/")
    if not re.fullmatch(r"\d{4}", year := fold_digits(tidy(date))):
        raise InputError(tr("“{date}” is not a year, nor a date as year/month/day or day/month/year").filled(date=date))
    return year


def _is(label: str, unit: str) -> bool:
    return plain(unit.partition("(")[0]) in listed(label)


def check_levels(tag: str, levels: list[str]) -> Iterator[Finding]:
    """Where the levels of a body's name depart from these patterns."""
    if levels and opens_with("state-style", levels[0]) and not country_named(levels[0]):
        yield finding("official-name", tag, levels[0])
    for unit in levels[1:]:
        if _is("head-of-government", unit) and "(" in unit:
            yield finding("office-dated", tag, unit)
        elif _is("mission", unit) and "(" not in unit:
            yield finding("mission-place", tag, unit)


def is_undated_treaty(title: str) -> bool:
    """Tell whether a treaty's title lacks the date that it needs.

    One that names the other party. The bare words stand for a collection, which has no date.
    """
    single = opens_with("treaties", title) and plain(title) not in listed("treaties")
    return single and not re.search(r"\d{4}", title)
