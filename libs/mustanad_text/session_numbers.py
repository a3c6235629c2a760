"""The number of a session inside a meeting's name, told from an ordinal that belongs to its subject (CM-76, AL-63).

Matching, the checks of headings and the conversion of ISIS records all go by this rule.
"""

import re
from collections.abc import Sequence
from functools import cache

from mustanad_text.folding import fold
from mustanad_text.ordinals import read_ordinal, roman_value
from mustanad_text.wordlists import read_word_list

_WORD = re.compile(r"[^\s,،.:;()\[\]/-]+")
_ARTICLES = frozenset(("al", "el", "the"))
_ARTICLE_BEFORE = re.compile(r"\b(?:[ae]l-|the )$", re.IGNORECASE)
_ATTACHED = re.compile("^(?:[وب]?ال|و?لل)(?=..)")


@cache
def _listed(label: str) -> frozenset[str]:
    lists = read_word_list("mustanad_text", "session-numbers.txt")
    return frozenset(fold(phrase) for own, phrases in lists if own == label for phrase in phrases)


def split_session_number(name: str, expected: int | None = None) -> tuple[str, int | None]:
    """Return a meeting's name without the number of its session, and that number if the name has one.

    With `expected`, which the heading gives elsewhere, no other number is taken.

    >>> split_session_number("مؤتمر الأدباء العرب الخامس")
    ('مؤتمر الأدباء العرب', 5)
    >>> split_session_number("Conference on the Third World")
    ('Conference on the Third World', None)
    """
    words = [word for word in _WORD.finditer(name) if fold(word[0])]
    folded = [fold(word[0]) for word in words]
    start = 0
    while start < len(words):
        at_edge = start in (0, len(words) - 1)
        number, end = read_ordinal(folded, start) or (at_edge and _bare_number(words[start][0]), start + 1)
        if number and expected in (None, number) and _numbers_the_session(folded[:start], folded[end:]):
            before = _ARTICLE_BEFORE.sub("", name[: words[start].start()])
            return " ".join(f"{before} {name[words[end - 1].end() :]}".split()).strip(" ,،.:-"), number
        start = end
    return name, None


def _bare_number(word: str) -> int:
    """Digits or a Roman numeral. They number a session only at either end of its name: not so مؤتمر 6 أكتوبر."""
    if word.isdecimal():
        return int(word) if len(word) < 4 else 0
    return roman_value(word) or 0 if set(word) <= set("IVX") else 0


def _numbers_the_session(before: Sequence[str], after: Sequence[str]) -> bool:
    stems = [_ATTACHED.sub("", word) for word in before if word not in _ARTICLES]
    if not _listed("counted-before").isdisjoint((" ".join(stems[-1:]), " ".join(stems[-2:]))):
        return False
    title = stems[-3:-2] if stems[-2:-1] and stems[-2] in _listed("name-prefix") else stems[-2:-1]
    if not _listed("title").isdisjoint(title):
        return False
    if after and after[0] in _listed("counted-after") and _listed("world-meeting").isdisjoint(after[1:2]):
        return False
    return not after or _listed("preposition").isdisjoint(before)
