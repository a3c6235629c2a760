"""Notation, add instructions and languages: the shipped sample, and what a library supplies under its own licence."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal, NamedTuple, get_args

from mustanad_dewey.numbers import PERSIAN, DeweyError, digits_of, normalise, number_of, plain
from mustanad_i18n import tr
from mustanad_marc.findings import Phrase
from mustanad_text.wordlists import read_data

Table = Literal["T1", "T2", "T3", "T3A", "T3B", "T3C", "T4", "T5", "T6", "schedule", "period", "zero"]
Scheme = Literal["arab", "standard"]
TABLES: tuple[Table, ...] = get_args(Table)
SCHEMES: tuple[Scheme, ...] = get_args(Scheme)

_BAD_TABLES = tr("The Dewey tables cannot be used: {place} must be {shape}.")
_MAX_ZEROS = 4


class Addition(NamedTuple):
    """One clause of an add instruction."""

    table: Table
    range: tuple[str, str] | None = None
    after: str | None = None
    """Add only the digits that follow this prefix of a class number."""

    def allows(self, notation: str) -> bool:
        """Tell whether notation is within the addition's range, by its leading digits (DD-4)."""
        digits = digits_of(notation)
        if self.after and not digits.startswith(digits_of(self.after)):
            return False
        if self.range is None:
            return True
        low, high = map(digits_of, self.range)
        return low <= digits[: len(low)].ljust(len(low), "0") and digits[: len(high)] <= high


class Base(NamedTuple):
    zeros: int | None = None
    """How many zeros precede a standard subdivision (DD-10); None where that is not known."""
    stem: str | None = None
    """The digits that take a standard subdivision, where they are fewer than the number's: 9 for 900 (DD-8)."""
    add: tuple[tuple[Addition, ...], ...] | None = None
    """Empty where no instruction exists; None where the instructions are not known (DD-5)."""
    periods: Mapping[str, Phrase] | None = None
    """A literature's own periods, which follow a form from Table 3."""


class Language(NamedTuple):
    number: str
    notation: str | None


@dataclass(frozen=True)
class Edition:
    """All that is known under one scheme, or under any."""

    notation: dict[str, dict[str, Phrase]] = field(default_factory=lambda: {table: {} for table in TABLES})
    bases: dict[str, Base] = field(default_factory=dict)
    languages: dict[str, Language] = field(default_factory=dict)

    def with_periods_of(self, base: Base) -> "Edition":
        """Return the edition as it is under one base."""
        return replace(self, notation=self.notation | {"period": dict(base.periods)}) if base.periods else self

    def meaning(self, table: Table, notation: str) -> Phrase | None:
        """Look notation up. Tables 3A and 3B have the forms of Table 3 besides their own (DD-19)."""
        return self.notation[table].get(notation) or self.notation[whole_table(table)].get(notation)


def whole_table(table: Table) -> Table:
    """Return the table that an instruction names for this one: Table 3 for 3A and 3B."""
    return "T3" if table in ("T3A", "T3B") else table


class Tables:
    """The shipped sample, with a library's own tables (a JSON value of the same shape) laid over it."""

    def __init__(self, supplied: object = None) -> None:
        self._editions: dict[Scheme | None, Edition] = {scheme: Edition() for scheme in (None, *SCHEMES)}
        for data in (_sample(), supplied):
            if data is None:
                continue
            data = _object(data, "the whole", ("notation", "bases", "languages", "schemes"))
            schemes = _object(data.get("schemes", {}), "schemes", SCHEMES)
            for scheme, edition in self._editions.items():
                _read_into(edition, data)
                if scheme and scheme in schemes:
                    _read_into(edition, _object(schemes[scheme], scheme, ("notation", "bases", "languages")))

    def under(self, scheme: Scheme | None) -> Edition:
        """Return the tables as one scheme has them.

        With no scheme, only what the Arab modifications leave as it is (DD-28).
        """
        if scheme not in self._editions:
            raise _bad("scheme", " or ".join(SCHEMES))
        return self._editions[scheme]


@cache
def _sample() -> Any:
    return json.loads(read_data("mustanad_dewey", "sample.json"))


@cache
def sample_tables() -> Tables:
    """Load the sample tables that ship in the package, once."""
    return Tables()


def _bad(place: str, shape: str) -> DeweyError:
    return DeweyError("DD-5", _BAD_TABLES.filled(place=place[:80], shape=shape))


def _object(value: object, place: str, members: tuple[str, ...] | None = None) -> Mapping[str, Any]:
    if not isinstance(value, Mapping) or (members and not set(value) <= set(members)):
        raise _bad(place, "an object" + (f" with no members but {', '.join(members)}" if members else ""))
    return value


def read_notation(value: object, place: str) -> str:
    """The digits of table notation, without its dash. Part of a class number may keep its point."""
    text = plain(value).lstrip("-–—").rstrip("-") if isinstance(value, str) else ""
    if not re.fullmatch(r"[0-9]{1,20}(?:\.[0-9]{1,20})?", text):
        raise _bad(place, 'digits in a string, such as "09"')
    return text


def _read_into(edition: Edition, data: Mapping[str, Any]) -> None:
    for table, entries in _object(data.get("notation", {}), "notation", TABLES[:-2]).items():
        for notation, meaning in _object(entries, table).items():
            key = normalise(notation) if table == "schedule" else digits_of(read_notation(notation, table))
            edition.notation[table][key] = _meaning(meaning, f"{table} {notation}")
    for number, base in _object(data.get("bases", {}), "bases").items():
        key = number_of(digits_of(normalise(number)))
        edition.bases[key] = _base(edition.bases.get(key, Base()), base, number)
    for code, language in _object(data.get("languages", {}), "languages").items():
        language = _object(language, code, ("class", "notation"))
        listed = read_notation(language["notation"], code) if "notation" in language else None
        edition.languages[code] = Language(_class_number(language.get("class"), f"{code} class"), listed)


def _class_number(value: object, place: str) -> str:
    return normalise(value if isinstance(value, str) and PERSIAN in value else read_notation(value, place))


def _meaning(value: object, place: str) -> Phrase:
    if isinstance(value, str):
        return Phrase(value, value, value)
    texts = _object(value, place, Phrase._fields)
    if not texts or not all(isinstance(text, str) for text in texts.values()):
        raise _bad(place, "text, or texts under en, ar and fa")
    return Phrase(*(texts.get(language, next(iter(texts.values()))) for language in Phrase._fields))


def _base(known: Base, value: object, place: str) -> Base:
    data = _object(value, place, Base._fields)
    zeros, stem, add = data.get("zeros", known.zeros), data.get("stem", known.stem), known.add
    if zeros is not None and (type(zeros) is not int or not 0 <= zeros <= _MAX_ZEROS):
        raise _bad(f"{place} zeros", f"0 to {_MAX_ZEROS}")
    if "add" in data:
        if not isinstance(data["add"], list) or not all(isinstance(each, list) and each for each in data["add"]):
            raise _bad(f"{place} add", "a list of instructions, each a list of additions")
        add = tuple(tuple(_addition(clause, place) for clause in instruction) for instruction in data["add"])
    periods = dict(known.periods or {}) | {
        read_notation(notation, f"{place} periods"): _meaning(meaning, f"{place} period {notation}")
        for notation, meaning in _object(data.get("periods", {}), f"{place} periods").items()
    }
    return Base(zeros, None if stem is None else digits_of(read_notation(stem, f"{place} stem")), add, periods or None)


def _addition(value: object, place: str) -> Addition:
    data = _object(value, f"{place} add", Addition._fields)
    if data.get("table") not in TABLES:
        raise _bad(f"{place} table", ", ".join(TABLES))
    span, after = data.get("range"), data.get("after")
    if span is not None and not (isinstance(span, list | tuple) and len(span) == 2):
        raise _bad(f"{place} range", 'a pair, such as ["4", "9"]')
    ends = (read_notation(span[0], f"{place} range"), read_notation(span[1], f"{place} range")) if span else None
    return Addition(data["table"], ends, None if after is None else read_notation(after, f"{place} after"))
