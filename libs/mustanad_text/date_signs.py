"""Cuts a text into the signs that dates are made of: numbers, dashes, markers and eras."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from mustanad_text.folding import fold, fold_digits, words
from mustanad_text.ordinals import read_ordinal, roman_value
from mustanad_text.wordlists import read_word_list

ERAS = frozenset(("hijri", "solar", "gregorian", "bce", "before-hijra"))

_PIECE = re.compile(r"\d\d\.\.(?!\.)|\d+|(?:[^\W\d_]|[\u0300-\u036f\u064b-\u065f\u0670\u200c])+|[-‐-―−~/=?؟*†]")
_PLAIN_YEARS = re.compile("([1-9][0-9]{2,3})-([1-9][0-9]{2,3})?[.,،]?")
_PUNCTUATION = {"/": "slash", "=": "slash", "?": "doubt", "؟": "doubt", "*": "born", "†": "died"}
_DASHES = "-‐‑‒–—―−~"
_LONGEST_PHRASE = 3


class Sign(NamedTuple):
    kind: str
    """`number`, `dash`, `slash`, `doubt`, a label of the date words, or `word` for any other word."""
    text: str
    start: int
    end: int


@cache
def _senses() -> dict[tuple[str, ...], list[str]]:
    senses: dict[tuple[str, ...], list[str]] = {}
    for label, phrases in read_word_list("mustanad_text", "date-words.txt"):
        for phrase in phrases:
            senses.setdefault(tuple(words(fold(phrase))), []).append("dash" if label == "to" else label)
    return senses


def plain_years(text: str) -> tuple[int, int | None] | None:
    """Return the years of the commonest dates, `1889-1973` and `1947-`, which need no reading sign by sign."""
    found = _PLAIN_YEARS.fullmatch(fold_digits(text))
    return (int(found[1]), int(found[2]) if found[2] else None) if found else None


def read_signs(text: str) -> list[Sign]:
    """The signs of a tidy text. An ordinal word or Roman numeral beside a word for century becomes a number."""
    return list(_signs(text))


@lru_cache(maxsize=1000)  # Several rules in turn read the same dates.
def _signs(text: str) -> list[Sign]:
    pieces = list(_PIECE.finditer(text))
    folded = [fold(piece[0]) for piece in pieces]
    signs: list[Sign] = []
    at = 0
    while at < len(pieces):
        kind, value, after = _next_sign(folded, at, signs)
        signs.append(Sign(kind, value, pieces[at].start(), pieces[after - 1].end()))
        at = after
    return signs


def _next_sign(folded: list[str], at: int, earlier: list[Sign]) -> tuple[str, str, int]:
    piece = folded[at]
    if piece.removesuffix("..").isdecimal():
        return "number", piece, at + 1
    if piece in _PUNCTUATION or piece in _DASHES:  # the empty piece is a lone tatweel, typed for a dash
        return _PUNCTUATION.get(piece, "dash"), piece, at + 1
    if ordinal := _century_in_words(folded, at, earlier):
        return "number", str(ordinal[0]), ordinal[1]
    for after in range(min(at + _LONGEST_PHRASE, len(folded)), at, -1):
        if senses := _senses().get(tuple(folded[at:after])):
            eras, markers = [s for s in senses if s in ERAS], [s for s in senses if s not in ERAS]
            last = next((sign.kind for sign in reversed(earlier[-2:]) if sign.kind != "doubt"), "")
            return (eras + markers if last == "number" else markers + eras)[0], " ".join(folded[at:after]), after
    return "word", piece, at + 1


def _century_in_words(folded: list[str], at: int, earlier: list[Sign]) -> tuple[int, int] | None:
    found = read_ordinal(folded, at)
    if not found and set(folded[at]) <= set("ivx") and (numeral := roman_value(folded[at])):
        found = numeral, at + 1
    if not found:
        return None
    follows = "century" in _senses().get(tuple(folded[found[1] : found[1] + 1]), ()) and len(folded[found[1]]) > 1
    precedes = any(sign.kind == "century" and len(sign.text) > 1 for sign in earlier[-3:])
    return found if follows or precedes else None
