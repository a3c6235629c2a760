"""The index's list of its own words by sound, through which a word finds its spellings in every script.

An entry is `skeleton:spelling`, then `:stem` if that differs. A query lists the entries under its own skeletons and
keeps those that are alike.
"""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from mustanad_names.words import Word, likeness, read_word
from mustanad_search.fulltext.analyzer import Term

#: Marks the entries, and the stems, of two neighbours taken as one word.
JOINED = "+"
#: Marks a skeleton by itself, for finding those that differ in one consonant. A short one has too many such.
BARE, SHORTEST_BARE = "=", 4
_ALIKE = 0.66
#: Two Arabic spellings of a word differ less than two romanisations do; and chance makes many pairs of neighbours.
_CLOSELY_ALIKE = 0.76
_MAX_SPELLINGS = 16
_GLUED_ARTICLE = re.compile("^[aeiā]l(?=...)")
_TURKISH_T = re.compile("(?<=..[aeiuü])t$")

Listing = Callable[[str], list[str]]
"""Gives the entries that begin with a text."""


def spellings(term: Term) -> list[str]:
    """The word with and without what may be its article: الياس is Ilyas, and Elsayed is السيد.

    A romanised word also has its other usual ending: Ahmet is Ahmed, and ʻAbduh is Abdou.
    """
    if (written := term.spelling) < "\u0600":
        ended = written[:-1] if written.endswith(("uh", "oh")) and len(written) > 4 else _TURKISH_T.sub("d", written)
        return list(dict.fromkeys([written, _GLUED_ARTICLE.sub("", written), ended]))
    return [term.plain, "ال" + term.plain] if "ال" + term.plain in term.whole else [term.spelling]


@lru_cache(maxsize=50_000)
def entries(term: Term) -> tuple[str, str, str]:
    """A word's entries; then its skeleton as the first part of a compound, and as the second."""
    keys = [(key, spelling) for spelling in spellings(term) for key in read_word(spelling).keys]
    own = keys[0][0].strip("_")
    # A skeleton leaves out a last h, which counts once another word follows.
    first = own + "h" * term.plain.endswith(("h", "ه", "ح", "خ"))
    second = "l" * term.whole.startswith("ال" + term.plain) + own
    listed = [f"{key}:{spelling}" + f":{term.stem}" * (spelling != term.stem) for key, spelling in keys]
    return " ".join(listed + [BARE + own] * (len(own) >= SHORTEST_BARE)), first, second


def joined_entry(first: Term, second: Term, stem: str) -> str:
    """Make the entry of two neighbouring words taken as one."""
    left, right = entries(first)[1], entries(second)[2]
    return f"{JOINED}{left.removesuffix(right[:1])}{right}:{stem}"


def _neighbours(key: str) -> list[str]:
    """ة is t before another word, and silent at the end."""
    return [key[:-1].removesuffix("h") or "_"] if key.endswith("t") else [key + "t"]


def _with_one_typo(key: str) -> list[str]:
    """The skeleton, had a consonant been typed too many or two been exchanged."""
    dropped = [key[:at] + key[at + 1 :] for at in range(len(key))]
    return dropped + [key[:at] + key[at + 1] + key[at] + key[at + 2 :] for at in range(len(key) - 1)]


def _graded(word: Word, listed: Iterable[str], found: dict[str, float], *, other_script: bool = False) -> None:
    for entry in listed:
        _, spelling, *differing = entry.split(":")
        stem = JOINED + spelling if entry[0] == JOINED else differing[0] if differing else spelling
        if other_script and ("\u0600" <= spelling[0] <= "\u06ff") == word.arabic:
            continue
        other = read_word(spelling)
        least = _CLOSELY_ALIKE if stem[0] == JOINED or (word.arabic and other.arabic) else _ALIKE
        if (grade := likeness(word, other, least)) >= least and grade > found.get(stem, 0):
            found[stem] = grade


def similar_stems(term: Term, listing: Listing) -> dict[str, float]:
    """The stems in the index that sound like a term, with their likeness from 0 to 1."""
    found: dict[str, float] = {}
    arabic = "\u0600" <= term.plain[0] <= "\u06ff"
    # An Arabic word is tried both ways whether or not its article was typed, so that both give the same hits.
    for number, spelling in enumerate([term.plain, "ال" + term.plain] if arabic else spellings(term)):
        word = read_word(spelling)
        keys = list(word.keys)
        if number == 0:
            keys += _neighbours(keys[0]) + [JOINED + key for key in keys if len(key) > 2]
        for key in dict.fromkeys(keys):
            _graded(word, listing(key + ":"), found, other_script=arabic and number > 0)
    word = read_word(term.spelling)
    if not found and 3 < len(word.keys[0]) < 10:
        for key in dict.fromkeys(_with_one_typo(word.keys[0])):
            _graded(word, listing(key + ":"), found)
    found.pop(term.stem, None)
    return dict(sorted(found.items(), key=lambda item: (-item[1], item[0]))[:_MAX_SPELLINGS])


def similar_to_joined(stem: str, listing: Listing) -> dict[str, float]:
    """The single words in the index that sound like two words of the query together."""
    found: dict[str, float] = {}
    word = read_word(stem)
    for key in word.keys[:2]:
        if len(key) > 2:
            _graded(word, listing(key + ":"), found)
    return {other: grade for other, grade in found.items() if grade >= _CLOSELY_ALIKE}
