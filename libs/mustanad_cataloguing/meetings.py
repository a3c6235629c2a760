"""The number and year that a meeting's name may hold (CM-76)."""

import re
from typing import NamedTuple

from mustanad_cataloguing.vocabulary import has_term
from mustanad_text.folding import fold, words
from mustanad_text.ordinals import read_ordinal

_YEAR = re.compile(r"1[3489]\d\d|20\d\d")
_BEFORE_YEAR = frozenset(("لعام", "لسنه", "عام", "سنه", "سال"))


class Session(NamedTuple):
    name: str
    """The name without the number and year."""
    number: int | None
    year: int | None


def split_session(name: str) -> Session:
    """Take the first ordinal and the first year out of a name. Either may belong to the topic, so a person confirms."""
    tokens = name.split()
    folded = ["".join(words(fold(token)[3:] if token.lower().startswith("al-") else fold(token))) for token in tokens]
    number = year = None
    dropped: set[int] = set()
    for index, word in enumerate(folded):
        if index in dropped:
            continue
        if year is None and _YEAR.fullmatch(word):
            year = int(word)
            dropped |= {index, index - 1} if index and folded[index - 1] in _BEFORE_YEAR else {index}
        elif number is None and (ordinal := read_ordinal(folded, index)):
            number = ordinal[0]
            dropped |= set(range(index, ordinal[1]))
    rest = " ".join(token for index, token in enumerate(tokens) if index not in dropped)
    return Session(rest, number, year) if has_term(rest, "meeting") else Session(name, None, None)
