"""A name as bare words, and whether two names in one script are one by their words alone."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from mustanad_cataloguing.orthography import WORD, listed_keys, word_key

_COMMA = re.compile("[,،]")
_ARTICLES = frozenset(("al", "el", "ul", "l", "ال"))
_SON = frozenset(("ibn", "bin", "b", "بن", "ابن"))
_DAUGHTER = ("bint", "بنت")
_KUNYA = {"abu": "abu", "abi": "abu", "abou": "abu", "abul": "abu", "ابو": "ابو", "ابي": "ابو", "ابا": "ابو"}
_SERVANT = ("abd", "عبد")
_CLOSING = frozenset(("din", "dawlah", "allah", "zadah", "دين", "دوله", "الله", "زاده"))
_WEAK = re.compile("[aeiouywاويء]|h$|ه$")
_ALIKE = str.maketrans("qcgpvطصضظذثقكغگپچژڤ", "kkjbfتسدززسككججبجزف")
_EVERYDAY_SPELLINGS = {"ou": "u", "oo": "u", "ee": "i", "ch": "sh", "y": "i"}
_EVERYDAY = re.compile("|".join((*_EVERYDAY_SPELLINGS, "(?<=a)h$")))
_DOUBLED = re.compile(r"(.)(?=\1)")


@lru_cache(maxsize=20_000)
def name_key(name: str) -> str:
    """Return a loose key of a name.

    Equal for spellings of one name that differ only in marks, articles, ابن for بن, spacing and punctuation.
    """
    parts = ["".join(map(_in_key, WORD.findall(part))) for part in _COMMA.split(name, maxsplit=1)]
    return ",".join(parts).replace("ال", "") + "".join(filter(str.isdigit, name))


@lru_cache(maxsize=50_000)
def _in_key(word: str) -> str:
    key = word_key(word)
    return "" if key in _ARTICLES else "بن" if key == "ابن" else key


class NameWords(NamedTuple):
    """A compound such as ʻAbd al-Raḥmān or Abū Bakr is one word, and ibn is none."""

    entry: tuple[str, ...]
    """What stands before the comma of an inverted name."""
    rest: tuple[str, ...]

    @property
    def in_order(self) -> tuple[str, ...]:
        return (*self.rest, *self.entry)


@lru_cache(maxsize=20_000)
def name_words(name: str) -> NameWords:
    """Split a name into the bare words of its entry element and those of the rest."""
    *entry, rest = map(_words, _COMMA.split(name, maxsplit=1))
    return NameWords(entry[0] if entry else (), rest)


def _words(text: str) -> tuple[str, ...]:
    found: list[str] = []
    joins = False
    for key in map(word_key, WORD.findall(text)):
        if not key or key in _ARTICLES or (key in _SON and (len(key) > 1 or "B" not in text)):
            continue
        if key in _DAUGHTER and found:
            continue
        key = _KUNYA.get(key, key)
        if found and (joins or key in _CLOSING):
            found[-1] += key
        else:
            found.append(key)
        joins = key in _SERVANT or key in _KUNYA
    return tuple(word[:1] + word[1:].replace("ال", "") if word.startswith(("عبد", "ابو")) else word for word in found)


def is_byname(word: str) -> bool:
    """Whether a word is a kunya, an honorific in al-Dīn or a title of courtesy, which may precede the given name."""
    return word.startswith(("abu", "ابو")) or word.endswith(("din", "دين")) or word in listed_keys("courtesy")


@lru_cache(maxsize=50_000)
def are_alike(one: str, other: str) -> bool:
    """Whether two bare words may be spellings of one, or one the initial of the other. Ḥasan is not Ḥusayn."""
    if one == other or (min(len(one), len(other)) == 1 and one[0] == other[0]):
        return True
    if _plain(one) == _plain(other):
        return True
    if {one, other} <= listed_keys("romanised") or {one, other} <= listed_keys("look-alike"):
        return False
    skeletons = [skeleton(one), skeleton(other)]
    slips = 0 if max(len(one), len(other)) < 4 else 1 if max(len(one), len(other)) < 8 else 2
    return (skeletons[0] == skeletons[1] and len(skeletons[0]) > 1) or OSA.distance(one, other) <= slips


@lru_cache(maxsize=50_000)
def skeleton(word: str) -> str:
    """The consonants of a bare word, with those that transcriptions exchange made one."""
    return _DOUBLED.sub("", _WEAK.sub("", word).translate(_ALIKE))


def _plain(word: str) -> str:
    """Without what French and English spellings add to a romanisation: Aly, Sousa, Bacha."""
    return _EVERYDAY.sub(lambda found: _EVERYDAY_SPELLINGS.get(found[0], ""), word)


def unmatched(ours: Sequence[str], theirs: Sequence[str]) -> tuple[list[str], list[str]]:
    """The words of each that have no like in the other. A word may also be two of the other's, written as one."""
    left, right = list(ours), list(theirs)
    for same in (str.__eq__, are_alike):
        for word in list(left):
            if (found := next((other for other in right if same(word, other)), None)) is not None:
                left.remove(word)
                right.remove(found)
    for wholes, halves in ((left, right), (right, left)):
        for first, second in zip(list(halves), halves[1:], strict=False):
            joined = next((word for word in wholes if len(word) > 3 and are_alike(word, first + second)), None)
            if joined and first in halves and second in halves and (first != second or halves.count(first) > 1):
                wholes.remove(joined)
                halves.remove(first)
                halves.remove(second)
    return left, right


def is_respelling(one: str, other: str) -> bool:
    """Whether two names have the same words in the same order, spelt alike."""
    ours, theirs = name_words(one), name_words(other)
    sizes = len(ours.entry) == len(theirs.entry) and len(ours.rest) == len(theirs.rest)
    return sizes and all(map(are_alike, ours.in_order, theirs.in_order))
