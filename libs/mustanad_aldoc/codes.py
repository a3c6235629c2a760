"""Level, link, type, role, status, country, language and state codes (AL-70 to AL-75)."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Literal, NamedTuple

from mustanad_aldoc.tables import plain, rows

CodeList = Literal["level", "link", "document_type", "corporate_role", "personal_role", "status", "organ", "modifier"]


class Code(NamedTuple):
    latin: str
    arabic: str
    meaning: str
    marc: str
    """The relator of a role, or the linking field of a link; otherwise empty."""


class Country(NamedTuple):
    iso: str
    """The ISO 3166 letters of 1987."""
    marc: str
    names: tuple[str, ...]


class State(NamedTuple):
    name: str
    marc: str


def code_key(value: str) -> str:
    """Return a code folded and without spaces, for looking it up."""
    return plain(value).replace(" ", "")


def split_codes(value: str) -> list[str]:
    """The codes in a list such as `A, E` or `ع، ن`."""
    return [code for code in re.split(r"[\s,،;؛/+]+", value) if code]


@cache
def code_list(name: CodeList) -> tuple[Code, ...]:
    """Return the codes of one list."""
    return tuple(Code(*row[1:]) for row in rows("codes.tsv") if row[0] == name)


@cache
def _by_key(name: CodeList) -> dict[str, Code]:
    return {code_key(sign): code for code in code_list(name) for sign in (code.latin, code.arabic) if sign}


def decode(name: CodeList, value: str) -> Code | None:
    """A Latin or Arabic code, read by one list only: د is a level, a role and a type of document (AL-74)."""
    return _by_key(name).get(code_key(value))


def leading_role(roles: Iterable[str]) -> str | None:
    """The one role that a body with several is given (AL-41)."""
    return min((code.latin for role in roles if (code := decode("corporate_role", role))), default=None)


@cache
def _countries() -> tuple[dict[str, list[Country]], frozenset[str], dict[str, Country]]:
    by_code, damaged, by_name = defaultdict(list), set(), {}
    for iso, arabic, marc, names in rows("countries.tsv"):
        country = Country(iso, marc, tuple(names.split("|")))
        # The manual prints Antigua's letters for Angola as well.
        for code in filter(None, (iso, arabic, "AG" if iso == "AO" else "")):
            by_code[code_key(code)].append(country)
        if arabic.endswith("?"):
            damaged.add(code_key(arabic))
        by_name.update(dict.fromkeys(map(plain, country.names), country))
    return dict(by_code), frozenset(damaged), by_name


def countries(code: str) -> tuple[Country, ...]:
    """Every state to which the manual gives this Latin or Arabic code (AL-72)."""
    return tuple(_countries()[0].get(code_key(code), ()))


def certain_country(code: str) -> Country | None:
    """The state, unless its code is unknown, shared or damaged in print."""
    found = countries(code)
    return found[0] if len(found) == 1 and code_key(code) not in _countries()[1] else None


def country_named(name: str) -> Country | None:
    """Return the country with this name, if it is listed."""
    return _countries()[2].get(plain(name))


@cache
def _languages() -> dict[str, tuple[str, ...]]:
    return {code_key(sign): tuple(marc.split()) for *signs, marc in rows("languages.tsv") for sign in signs}


def languages(code: str) -> tuple[str, ...]:
    """The MARC codes of the languages that an ALDOC code covers (AL-73)."""
    return _languages().get(code_key(code), ())


def marc_languages(values: Iterable[str]) -> list[str]:
    """The MARC codes for lists of codes. A doubtful code is left out, and three Latin letters are MARC's already."""
    found = []
    for code in (code for value in values for code in split_codes(value)):
        if len(covered := languages(code)) == 1:
            found.append(covered[0])
        elif re.fullmatch("[A-Za-z]{3}", code):
            found.append(code.lower())
    return list(dict.fromkeys(found))


@cache
def _states() -> dict[tuple[str, str], State]:
    return {(iso, code_key(short)): State(name, marc) for iso, short, marc, name in rows("states.tsv")}


def state(abbreviation: str, country: str) -> State | None:
    """A state or province. It takes the country to tell Washington from Western Australia (AL-75)."""
    found = certain_country(country)
    return _states().get((found.iso, code_key(abbreviation))) if found else None
