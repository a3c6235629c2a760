"""The words of bodies' names by sense, across languages, and how an inflected or romanised word finds its entry."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Literal, NamedTuple

from mustanad_names.words import Word, likeness, read_word, split_words
from mustanad_text.folding import fold
from mustanad_text.wordlists import read_word_list

Group = Literal["kind", "place", "number", "light", "quality", "field", "proper"]

# A word in several lists belongs to the first.
_FILES: dict[Group, str] = {
    "kind": "kinds.txt", "place": "places.txt", "number": "numbers.txt", "light": "light-words.txt",
    "quality": "qualities.txt", "field": "fields.txt",
}  # fmt: skip
# Endings, and what may stand in their place in the listed form.
_ARABIC_ENDINGS = (
    ("ه", ""), ("يه", ""), ("ي", ""), ("يه", "ه"), ("ي", "ه"), ("ات", "ه"), ("ات", ""), ("هاي", ""), ("ها", ""),
    ("ين", ""), ("ون", ""), ("ون", "ين"), ("يين", ""), ("يون", ""), ("يي", ""), ("اي", ""), ("ت", "ه"),
)  # fmt: skip
_WESTERN_ENDINGS = (
    ("s", ""), ("e", ""), ("es", ""), ("ies", "y"), ("le", ""), ("les", ""), ("ne", ""), ("nes", ""), ("ive", "if"),
    ("ives", "if"), ("en", ""), ("er", ""), ("al", ""), ("ie", "y"),
)  # fmt: skip
_ROMANISED_ENDING = re.compile(r"(?:[iī]y+a[ht]?|[iī]y[iīuū]n|a[ht]|āt|[iīuū]n|hā|[iī])$")
_PROCLITICS = ("وبال", "ولل", "وال", "بال", "ال", "لل")
_SURELY_ROMANISED = 0.85


class Entry(NamedTuple):
    group: Group
    senses: frozenset[str]


class Lexicon(NamedTuple):
    words: dict[str, Entry | None]
    """Every word of the lists; None for one that has a sense only within a phrase."""
    phrases: dict[str, list[tuple[tuple[str, ...], Entry]]]
    """By first word, the longest first."""


@cache
def listed(label: str) -> frozenset[str]:
    """One of the short lists of particles.txt."""
    rows = read_word_list("mustanad_names.bodies", "particles.txt")
    return frozenset(fold(word) for name, row in rows if name == label for word in row)


@cache
def particles() -> frozenset[str]:
    return listed("western") | listed("romanised") | listed("arabic")


@cache
def lexicon() -> Lexicon:
    entries: dict[tuple[str, ...], Entry] = {}
    for group, name in _FILES.items():
        for sense, phrases in read_word_list("mustanad_names.bodies", name):
            for phrase in phrases:
                stems = tuple(_listed_stems(phrase))
                earlier = entries.get(stems, Entry(group, frozenset()))
                entries[stems] = Entry(earlier.group, earlier.senses | {sense})
    known = Lexicon({stem: entries.get((stem,)) for stems in entries for stem in stems}, {})
    for stems in sorted((stems for stems in entries if len(stems) > 1), key=len, reverse=True):
        known.phrases.setdefault(stems[0], []).append((stems, entries[stems]))
    return known


def _listed_stems(phrase: str) -> Iterator[str]:
    for word in phrase.split():
        if (folded := fold(word)) not in particles():
            yield folded[2:] if word.startswith("ال") and len(folded) > 3 else folded


def bare_forms(folded: str) -> list[str]:
    """An Arabic word without its article and attached particles, and the other ways that it can be cut."""
    for proclitic in _PROCLITICS:
        if folded.startswith(proclitic) and len(folded) > len(proclitic) + 1:
            bare = folded[len(proclitic) :]
            # للغة is li- and اللغة; بالتيمور and البرز hold no article.
            return [bare, "ل" + bare] if proclitic.endswith("لل") else [bare, "ال" + bare, folded]
    return [folded, folded[1:]] if folded[0] in "وبل" and len(folded) > 3 else [folded]


def find_stem(forms: list[str], arabic: bool) -> tuple[str, str] | None:
    """The first of a word's forms that is listed, or is a listed word with an ending: that form, and the entry word."""
    known = lexicon().words
    for form in forms:
        if form in known:
            return form, form
    for form in forms:
        for ending, replacement in _ARABIC_ENDINGS if arabic else _WESTERN_ENDINGS:
            if form.endswith(ending) and len(stem := form[: -len(ending)] + replacement) > 2 and stem in known:
                return form, stem
    return None


@cache
def _by_sound() -> dict[str, list[Word]]:
    index: dict[str, list[Word]] = {}
    for stem in lexicon().words:
        if not stem.isascii():
            word = read_word(stem)
            for key in word.keys:
                index.setdefault(key, []).append(word)
    return index


def romanised_stem(spellings: list[str]) -> str | None:
    """The listed Arabic or Persian word that a word in Latin letters spells, with or without an ending."""
    shortened = _ROMANISED_ENDING.sub("", spellings[0])
    for attempt in (spellings, [shortened] if 3 < len(shortened) < len(spellings[0]) else []):
        words = [read_word(spelling) for spelling in attempt]
        found = [
            (likeness(word, stem), stem.text)
            for word in words
            for key in word.keys
            for stem in _by_sound().get(key, ())
        ]
        if found and max(found)[0] >= _SURELY_ROMANISED:
            return max(found)[1]
    return None


def content_words(text: str) -> list[str]:
    """The words of a text as written, without particles."""
    return [word for word in split_words(text) if read_word(word).text not in particles()]
