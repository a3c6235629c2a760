"""Recognising the columns of a list of names by their headers, whose words are in data/columns.toml."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from mustanad_formats.options import NameType
from mustanad_marc import headings
from mustanad_text.folding import fold
from mustanad_text.folding import words as folded_words
from mustanad_text.wordlists import read_data

NAME_TYPES = headings.NAME_TYPES
NAME_COLUMNS = ("name", *NAME_TYPES)


@dataclass(frozen=True, slots=True)
class _Words:
    qualifiers: frozenset[str]
    columns: dict[str, str]
    types: dict[str, NameType]
    markers: dict[NameType, frozenset[str]]
    totals: frozenset[str]


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|[_-]", " ", text)
    return [word.removeprefix("ال") if len(word) > 4 else word for word in folded_words(fold(text))]


def _key(text: str, qualifiers: frozenset[str]) -> str:
    words = _words(text)
    if len(words) > 1 and words[-1].isdigit():  # Variant 1, Variant 2
        words.pop()
    return " ".join(word for word in words if word not in qualifiers)


@cache
def _known() -> _Words:
    data = tomllib.loads(read_data("mustanad_formats", "columns.toml"))
    qualifiers = frozenset(word for text in data["qualifiers"] for word in _words(text))
    return _Words(
        qualifiers,
        {_key(text, qualifiers): column for column, texts in data["columns"].items() for text in texts},
        {_key(text, qualifiers): kind for kind in NAME_TYPES for text in data["columns"][kind] + data["types"][kind]},
        {kind: frozenset(_words(" ".join(texts))) for kind, texts in data["markers"].items()},
        frozenset(_key(text, qualifiers) for text in data["totals"]),
    )


def read_header(cells: Sequence[str]) -> list[str | None] | None:
    """What each column holds, if this row is a header with a column of names."""
    known = _known()
    columns = [known.columns.get(_key(cell, known.qualifiers)) if len(cell) < 80 else None for cell in cells]
    if any(cell.isdigit() and cell != "001" for cell in cells) and sum(map(bool, columns)) < 2:
        return None  # A row of data whose type is "person".
    if "name" in columns and "forename" in columns and "surname" not in columns:  # Nom, Prénom
        columns[columns.index("name")] = "surname"
    elif "name" in columns and "surname" in columns and "forename" not in columns:  # نام، نام خانوادگی
        index = columns.index("name")
        if _words(cells[index]) == ["نام"]:
            columns[index] = "forename"
    return columns if "surname" in columns or set(NAME_COLUMNS) & set(columns) else None


def is_total(cells: Sequence[str]) -> bool:
    """Tell whether a row is a table's closing total.

    A word for a total, and numbers after it. With none, or with a number before it, Total may be a name.
    """
    label, *figures = [cell for cell in cells if cell] or [""]
    counts = bool(figures) and not any(character.isalpha() for cell in figures for character in cell)
    return counts and _key(label, _known().qualifiers) in _known().totals


def read_type(text: str) -> NameType | None:
    """Read the type of name that a cell states, in any listed language."""
    return _known().types.get(_key(text, _known().qualifiers))


def likely_type(name: str) -> NameType:
    """Guess the type of a name from its words. The default is a person."""
    words = set(_words(name))
    return next((kind for kind, markers in _known().markers.items() if words & markers), "person")
