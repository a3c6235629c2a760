"""The number and year that a meeting's name may hold (CM-76)."""

import re
from typing import NamedTuple

from mustanad_cataloguing.vocabulary import has_term
from mustanad_text.folding import fold, words
from mustanad_text.session_numbers import split_session_number

_YEAR = re.compile(r"1[3489]\d\d|20\d\d")
_BEFORE_YEAR = frozenset(("لعام", "لسنه", "عام", "سنه", "سال"))
_ERAS = frozenset(("ه", "م", "ش", "ق", "هش", "هق"))


class Session(NamedTuple):
    name: str
    """The name without the number and year."""
    number: int | None
    year: int | None


def without_session(name: str, number: int | None, year: int | None) -> str:
    """Take this number and this year, with its era, out of a name. Any other may be the topic's, and stays."""
    tokens = name.split()
    folded = ["".join(words(fold(token))) for token in tokens]
    at = next((at for at, word in enumerate(folded) if year and word in (f"{year}{era}" for era in ("", *_ERAS))), None)
    if at is not None:
        start = at - 1 if at and folded[at - 1] in _BEFORE_YEAR else at
        del tokens[start : at + 1 + (not _ERAS.isdisjoint(folded[at + 1 : at + 2]))]
    rest = name if at is None else " ".join(tokens).strip(" ,،-")
    rest = split_session_number(rest, number)[0] if number else rest
    return rest if any(map(str.isalpha, rest)) else name


def split_session(name: str) -> Session:
    """Take the session's number and the first year out of a name. Either may be the topic's, so a person confirms."""
    tokens = name.split()
    folded = ["".join(words(fold(token))) for token in tokens]
    year = None
    if (at := next((at for at, word in enumerate(folded) if _YEAR.fullmatch(word)), None)) is not None:
        year = int(folded[at])
        del tokens[at - 1 if at and folded[at - 1] in _BEFORE_YEAR else at : at + 1]
    rest, number = split_session_number(" ".join(tokens))
    return Session(rest, number, year) if has_term(rest, "meeting") else Session(name, None, None)
