"""The additions to a personal name ($c): in which language they are, what they say, and which are only roles."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from mustanad_cataloguing.vocabulary import Words, bare_words
from mustanad_text.folding import fold, words
from mustanad_text.scripts import ARABIC, LATIN, script_of
from mustanad_text.wordlists import read_word_list

_COLUMNS = ("eng", "ara", "per")
_COMMA = re.compile("[,،]")
# A word with vowel marks or Persian letters is left as it was typed.
_ARABIC_WORD = re.compile(r"(?<![\w\u064b-\u065f])[\u0621-\u064a]+(?![\w\u064b-\u065f])")
_ROMAN_NUMERAL = re.compile("[ivxl]+")
_MAY_BE_LATIN = re.compile("[^ -@\u0600-\u06ff]")


class _Term(NamedTuple):
    eng: str
    ara: str
    per: str


@cache
def _lists() -> dict[str, dict[Words, _Term]]:
    """Titles, places and relators, each by the words of every spelling. The first line with a spelling has it."""
    lists: dict[str, dict[Words, _Term]] = {"title": {}, "place": {}, "relator": {}}
    for label, spellings in read_word_list("mustanad_cataloguing", "additions.txt"):
        kind, _, english = label.partition(" ")
        term = _Term(english, *spellings[:2])
        for spelling in filter(None, (english, *spellings)):
            lists[kind].setdefault(bare_words(spelling), term)
    return lists


@lru_cache(maxsize=4096)
def is_relator(text: str) -> bool:
    """Whether a subfield says only what the person did for the book."""
    pieces = [bare_words(piece) for piece in re.split(r"[,،&]| and | و(?=\w\w)", text) if words(piece)]
    return bool(pieces) and all(piece in _lists()["relator"] for piece in pieces)


def is_foreign(text: str, language: str) -> bool:
    """Whether a subfield has a word in another script than the language's. Roman numerals belong to any."""
    other = ARABIC if language == "eng" else LATIN
    folded = fold(text)
    if folded.isascii() if other == ARABIC else not _MAY_BE_LATIN.search(folded):
        return False
    return any(script_of(word) == other and not _ROMAN_NUMERAL.fullmatch(word) for word in words(folded))


def _read(piece: str) -> tuple[_Term, _Term | None] | None:
    """A title, and the place that it goes with."""
    found, titles, places = bare_words(piece), _lists()["title"], _lists()["place"]
    for end in range(len(found), 0, -1):
        rest = found[end + (found[end : end + 1] == ("of",)) :]
        if found[:end] in titles and (end == len(found) or rest in places):
            return titles[found[:end]], places.get(rest)
    return None


@lru_cache(maxsize=4096)
def addition_in(text: str, language: str) -> str | None:
    """The addition as a heading in `eng`, `ara` or `per` has it: as typed, or translated. None if we lack a word."""
    if not is_foreign(text, language):
        return text
    pieces = []
    for piece in map(str.strip, _COMMA.split(text.strip("()"))):
        if not is_foreign(piece, language):
            pieces.append(piece)
        elif read := _read(piece):
            title, place = (term and term[_COLUMNS.index(language)] for term in read)
            assert title is not None
            joined = f"{title} of {place}" if language == "eng" else f"{title.removeprefix('ال')} {place}"
            pieces.append(joined if place else title)
        else:
            return None
    joined = (", " if language == "eng" else "، ").join(pieces)
    return f"({joined})" if text.startswith("(") else joined


@cache
def _arabic_words() -> dict[str, str]:
    terms = (*_lists()["title"].values(), *_lists()["place"].values())
    return {fold(word): word for term in terms for word in term.ara.split()}


def with_listed_spelling(text: str) -> str:
    """Spell the titles and places of an Arabic addition as the word list does: الإمام for الامام."""
    return _ARABIC_WORD.sub(lambda word: _arabic_words().get(fold(word[0]), word[0]), text)


@lru_cache(maxsize=4096)
def meaning(text: str) -> frozenset[str]:
    """What an addition says, the same in any listed language: its titles and places, and any other words."""
    said: set[str] = set()
    for piece in _COMMA.split(text):
        read = _read(piece)
        said.update(bare_words(" ".join(term.ara for term in read if term) if read else piece))
    return frozenset(said)
