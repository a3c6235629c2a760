"""Looking for the terms of data/vocabulary.txt and data/jurisdictions.txt in a heading."""

import re
from functools import cache, lru_cache

from mustanad_marc.headings import trim
from mustanad_text.folding import fold, tidy, words
from mustanad_text.wordlists import read_word_list

Words = tuple[str, ...]

_QUALIFIED = re.compile(r"([^()]*\S)\s*\(([^()]*)\)")


@lru_cache(maxsize=4096)
def bare_words(text: str) -> Words:
    """The folded words of a text, without the Arabic article."""
    folded = words(fold(text))
    kept = (word for index, word in enumerate(folded) if word != "al" or index + 1 == len(folded))
    return tuple(word[2:] if word.startswith("ال") and len(word) > 3 else word for word in kept)


@cache
def _lists() -> dict[str, list[str]]:
    lists: dict[str, list[str]] = {}
    for label, phrases in read_word_list("mustanad_cataloguing", "vocabulary.txt"):
        lists.setdefault(label, []).extend(phrases)
    return lists


@cache
def _terms(labels: tuple[str, ...]) -> dict[str, list[Words]]:
    by_first: dict[str, list[Words]] = {}
    for label in labels:
        for term in map(bare_words, _lists()[label]):
            by_first.setdefault(term[0], []).append(term)
    return by_first


@cache
def whole_words(label: str) -> frozenset[str]:
    """A list of single words, folded, with any article left on."""
    return frozenset(map(fold, _lists()[label]))


@cache
def listed_words(name: str, label: str) -> frozenset[Words]:
    """The terms under one label of another word list in `data`, each as `bare_words` gives it."""
    lists = read_word_list("mustanad_cataloguing", name)
    return frozenset(bare_words(term) for own, terms in lists if own == label for term in terms)


def _at(found: Words, start: int, labels: tuple[str, ...]) -> bool:
    return any(found[start : start + len(term)] == term for term in _terms(labels).get(found[start], ()))


def is_term(text: str, *labels: str) -> bool:
    """Tell whether the whole text is a term of these lists."""
    found = bare_words(text)
    return bool(found) and found in _terms(labels).get(found[0], ())


def opens_with(text: str, *labels: str) -> bool:
    """Tell whether the text begins with a term of these lists."""
    found = bare_words(text)
    return bool(found) and _at(found, 0, labels)


def has_term(text: str, *labels: str) -> bool:
    """Tell whether the text has a term of these lists anywhere."""
    found, terms = bare_words(text), _terms(labels)
    return any(word in terms and _at(found, start, labels) for start, word in enumerate(found))


def split_qualifier(text: str) -> tuple[str, list[str]]:
    """An element's name, and the additions in its closing parentheses (CM-9)."""
    text = trim(tidy(text))
    found = _QUALIFIED.fullmatch(text)
    return (found[1], [part.strip() for part in found[2].split(":") if part.strip()]) if found else (text, [])


def larger_places(name: str) -> list[str]:
    """The places in the qualifier of a place, the smallest first, without any type of jurisdiction or feature."""
    additions = split_qualifier(name)[1][:1]
    places = (place.strip() for addition in additions for place in re.split("[,،]", addition))
    return [place for place in places if place and not is_term(place, "jurisdiction-type", "place-type")]


@cache
def _jurisdictions() -> dict[Words, str]:
    lines = read_word_list("mustanad_cataloguing", "jurisdictions.txt")
    return {bare_words(official): name for name, officials in lines for official in officials}


def conventional_name(official: str) -> str | None:
    """The name under which a state is entered, if this is an official name of it (CM-20)."""
    return _jurisdictions().get(bare_words(official))


def as_qualifier(name: str, comma: str) -> str:
    """Write a place as a qualifier: "X (Y)" becomes "X, Y" (CM-31)."""
    name, additions = split_qualifier(name)
    return f"{comma} ".join((name, *additions))


@cache
def _patterns() -> dict[Words, list[str]]:
    return {bare_words(label): names for label, names in read_word_list("mustanad_cataloguing", "patterns.txt")}


def pattern_headings(tag: str, entry: str) -> list[str]:
    """The headings whose subdivisions this subject heading may borrow (MA-76)."""
    category = {"51": ("151",), "50": bare_words(entry)[:1]}.get(tag[1:], ())
    return _patterns().get(category, [])
