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
    "quality": "qualities.txt", "field": "fields.txt", "proper": "acronyms.txt",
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
_PLURALS = ("ين", "ون", "ات", "ت")
_PROCLITICS = ("وبال", "ولل", "وال", "بال", "ال", "لل")
_SURELY_ROMANISED = 0.85
_AS_GOOD = 0.03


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
    """Return the particles of every listed language."""
    return listed("western") | listed("romanised") | listed("arabic")


@cache
def lexicon() -> Lexicon:
    """Load the word lists of bodies' names, once."""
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
    return [folded, folded[1:]] if folded[0] in "وبل" and len(folded) > 2 else [folded]


def find_stems(forms: list[str], arabic: bool) -> tuple[str, tuple[str, ...]]:
    """The first of a word's forms that is listed, with or without an ending, and the listed words that it may be."""
    known = lexicon().words
    for form in sorted(forms, key=lambda form: form not in known):
        stems = [form] if form in known else []
        for ending, replacement in _ARABIC_ENDINGS if arabic else _WESTERN_ENDINGS:
            if form.endswith(ending) and len(stem := form[: -len(ending)] + replacement) > 2 and stem in known:
                entry = known[stem]
                # A place takes the ending of an adjective, but not of a dual or plural: النيلين is not النيل.
                stems += [] if entry and entry.group == "place" and ending in _PLURALS else [stem]
        if stems:
            return form, tuple(stems)
    return forms[0], ()


def entry_for(stems: tuple[str, ...]) -> Entry | None:
    """Return the entry of the first of these stems that is listed."""
    return next(filter(None, map(lexicon().words.get, stems)), None)


@cache
def _by_sound() -> dict[str, list[Word]]:
    index: dict[str, list[Word]] = {}
    for stem, entry in lexicon().words.items():
        if not stem.isascii() and not (entry and entry.group == "number"):
            word = read_word(stem)
            for key in word.keys:
                index.setdefault(key, []).append(word)
    return index


def romanised_stems(spellings: list[str]) -> list[str]:
    """The listed Arabic or Persian words that a word in Latin letters spells best, with or without an ending."""
    shortened = _ROMANISED_ENDING.sub("", spellings[0])
    for attempt in (spellings, [shortened] if 3 < len(shortened) < len(spellings[0]) else []):
        found: dict[str, float] = {}
        for word in map(read_word, attempt):
            for stem in {stem for key in word.keys for stem in _by_sound().get(key, ())}:
                found[stem.text] = max(found.get(stem.text, 0.0), likeness(word, stem))
        least = max(_SURELY_ROMANISED, max(found.values(), default=0.0) - _AS_GOOD)
        if best := sorted((stem for stem in found if found[stem] >= least), key=lambda stem: (-found[stem], stem)):
            return best
    return []


def content_words(text: str) -> list[str]:
    """The words of a text as written, without particles."""
    return [word for at, word in enumerate(split_words(text)) if not _is_particle(word, at)]


def _is_particle(word: str, at: int) -> bool:
    folded = read_word(word).text
    label = word[0].isupper() and folded in listed("also-names") and (at > 0 or len(word) > 1)
    return folded in particles() and not label
