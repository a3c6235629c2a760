"""The word lists of personal names, read on first use."""

import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from mustanad_names.wordlists import read_rows
from mustanad_names.words import Word, read_word
from mustanad_text.folding import fold

_ARTICLE = re.compile("^ال(?=...)")
_FEMININE = "feminine"


class Title(NamedTuple):
    concept: str
    also_a_name: bool


class GivenNames(NamedTuple):
    by_spelling: dict[str, frozenset[str]]
    """A folded spelling, and the names that it can be. A name goes by the first word of its line."""
    by_key: dict[str, list[tuple[str, Word]]]
    """A skeleton, and the names that have it, each with its spelling in Arabic script."""


def _bare(word: str) -> str:
    return _ARTICLE.sub("", fold(word))


@cache
def small_words() -> dict[str, str]:
    """A folded word, and its class in name-words.txt."""
    classes: dict[str, str] = {}
    for label, *words in read_rows("name-words.txt"):
        if not label.startswith(("title", _FEMININE)):
            for word in words:
                classes.setdefault(fold(word), label)
    return classes


@cache
def titles() -> dict[str, Title]:
    """Return the titles of honour and office, by their folded spellings."""
    return {
        fold(word): Title(words[0], label == "title?")
        for label, *words in read_rows("name-words.txt")
        if label.startswith("title")
        for word in words[1:]
    }


@cache
def given_names() -> GivenNames:
    """Return the listed given names, by spelling and by skeleton."""
    by_spelling: defaultdict[str, set[str]] = defaultdict(set)
    by_key: defaultdict[str, list[tuple[str, Word]]] = defaultdict(list)
    for row in read_rows("given-names.txt"):
        for spelling in row:
            by_spelling[fold(spelling)].add(row[0])
        for key in read_word(row[0]).keys:
            by_key[key].append((row[0], read_word(row[0])))
    return GivenNames({spelling: frozenset(names) for spelling, names in by_spelling.items()}, dict(by_key))


@cache
def translations() -> dict[str, str]:
    """A folded word without its article, and the first word of its line in translated-names.txt."""
    return {_bare(word): _bare(row[0]) for row in read_rows("translated-names.txt") for word in row}


@cache
def latin_names() -> dict[str, list[str]]:
    """Return the Latin names of classical authors, each with the words of the name that it stands for."""
    return {name: words for name, *words in read_rows("latin-names.txt")}


@cache
def kinship() -> dict[str, str]:
    """A folded word, and the relation that it names."""
    return {fold(word): relation for relation, *words in read_rows("kinship.txt") for word in words}


@cache
def personas() -> dict[str, str]:
    """A folded phrase, and the kind of persona that it names."""
    return {fold(phrase).replace("_", " "): kind for kind, *phrases in read_rows("personas.txt") for phrase in phrases}


@cache
def body_words() -> frozenset[str]:
    """Return the words that mark a body's name: folded, and with ة as ه too, as it is often typed."""
    listed = [fold(word) for row in read_rows("body-words.txt") for word in row]
    return frozenset((*listed, *(word.replace("ة", "ه") for word in listed)))


@cache
def prefixed_names() -> frozenset[str]:
    """The listed given names that are set before a person's own for their blessing."""
    return frozenset().union(*(given_names().by_spelling[fold(word)] for (word,) in read_rows("prefixed-names.txt")))


@cache
def feminine_words() -> frozenset[str]:
    """Return the folded words that mark a woman's name."""
    return frozenset(
        fold(word) for label, *words in read_rows("name-words.txt") if label == _FEMININE for word in words
    )


@cache
def common_words() -> dict[str, int]:
    """The least count to assume for a folded word."""
    return {fold(word): int(count) for count, *words in read_rows("common-words.txt") for word in words}


@cache
def word_counts() -> dict[str, int]:
    """How many of the people in the fitted sets bear each word, by its label. Rare words are not listed."""
    return {label: int(count) for count, *labels in read_rows("word-counts.txt") for label in labels}
