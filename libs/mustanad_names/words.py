"""Compares two words, in one script or in two: محمد, Muḥammad, Mohamed.

`Word.keys` are consonant skeletons that find a word's likely spellings in an index; `likeness` then judges a pair.
"""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import chain, islice, product

from rapidfuzz.distance import Levenshtein

from mustanad_names.sounds import arabic_sounds, latin_sounds, likeliest_sounds
from mustanad_names.wordlists import read_rows
from mustanad_text.folding import APOSTROPHES, CharacterMap, fold

#: From this likeness two words are ordinary spellings of each other.
SAME_WORD = 0.8
_MAX_KEYS = 4
_ARABIC = re.compile("[\u0600-\u06ff]")
_UNLIKE = 1.1

# The classes of consonants that spellings confuse. A sound with two classes gives a word two keys.
_CLASSES = {
    "b": "bpبپ", "t": "tتط", "d": "dد", "r": "rر", "z": "zز", "s": "sسصش", "f": "fف", "k": "kqكق", "l": "lل",
    "m": "mم", "n": "nن", "h": "hهحخ", "j": "jج", "st": "ث", "stz": "θ", "zd": "ذδظ", "dz": "ض", "gk": "غگ", "gjk": "g",
    "shkj": "ĉ", "js": "چç", "jz": "ژ", "kjs": "c", "gj": "ğ", " f": "v",
}  # fmt: skip
_CLASS_OF = {sound: classes for classes, sounds in _CLASSES.items() for sound in sounds}
_WEAK = "^'aeiouyāīūăĭŭAEIUwاويىةعء"
_FIRST_CLASS = CharacterMap(lambda sound: "" if sound in _WEAK else _CLASS_OF.get(sound, sound)[0].strip())
_AMBIGUOUS = re.compile("[" + "".join(s for s, classes in _CLASS_OF.items() if len(classes) > 1) + "]")
_REPEATED = re.compile(r"(.)(?=\1)")

# What it costs that the other word has nothing for a sound: where that word is in Arabic script, and where it is not.
_ABSENT = {
    **dict.fromkeys("aeiouăĭŭ", (0.0, 0.25)), "ā": (0.35, 0.45), "ī": (0.55, 0.5), "ū": (0.5, 0.5),
    "A": (0.4, 0.35), "E": (0.08, 0.15), "I": (0.65, 0.65), "U": (0.35, 0.35), "'": (0.2, 0.06), "^": (0.45, 0.3),
    "ا": (0.35, 0.45), "و": (0.5, 0.5), "ي": (0.5, 0.5), "ى": (0.65, 0.65), "ة": (0.55, 0.45), "ء": (0.1, 0.05),
    "ع": (0.8, 0.15), "y": (0.35, 0.3), "w": (0.4, 0.35), "h": (0.6, 0.5), "ه": (0.9, 0.7), "ğ": (0.5, 0.5),
}  # fmt: skip
_CONSONANT_ABSENT = (1.0, 1.0)


class Word:
    """One word, read once. Make it with `read_word`."""

    __slots__ = ("arabic", "consonants", "keys", "readings", "text")

    def __init__(self, written: str) -> None:
        self.text = fold(written)
        self.arabic = bool(_ARABIC.search(self.text))
        self.readings = (arabic_sounds(self.text) if self.arabic else latin_sounds(written)) or (self.text,)
        self.keys = tuple(dict.fromkeys(chain.from_iterable(map(_skeletons, self.readings))))[:_MAX_KEYS]
        self.consonants = sum({1 << (ord(letter) & 31) for letter in self.keys[0]})
        """The classes of the first key as bits: two words that differ in many of them need no closer look."""

    def __repr__(self) -> str:
        return f"Word({self.text!r})"


read_word = lru_cache(maxsize=50_000)(Word)


def _skeletons(sounds: str) -> list[str]:
    if not _AMBIGUOUS.search(sounds):
        return [_as_key(sounds.translate(_FIRST_CLASS))]
    choices = [_CLASS_OF.get(sound, sound) for sound in sounds if sound not in _WEAK]
    return [_as_key("".join(letters).replace(" ", "")) for letters in islice(product(*choices), _MAX_KEYS)]


def _as_key(classes: str) -> str:
    # A last h may be ة, which is as often left unwritten.
    return _REPEATED.sub("", classes).removesuffix("h") or "_"


@cache
def _costs() -> dict[str, dict[str, float]]:
    costs: dict[str, dict[str, float]] = {}
    for cost, *groups in read_rows("sounds.txt"):
        for group in groups:
            for one, other in product(*group.split(":")):
                costs.setdefault(one, {one: 0.0}).setdefault(other, float(cost))
                costs.setdefault(other, {other: 0.0}).setdefault(one, float(cost))
    return costs


@lru_cache(maxsize=20_000)
def _absences(sounds: str, from_arabic: bool) -> list[float]:
    costs = [_ABSENT.get(sound, _CONSONANT_ABSENT)[not from_arabic] for sound in sounds]
    if sounds.startswith("^ā") and from_arabic:
        costs[1] = 0.0  # آ is one letter
    if from_arabic and (at := max(sounds.find("wū"), sounds.find("vū"))) >= 0:
        costs[at + 1] = 0.05  # two waws are written as one: داود, طاوس
    if sounds.endswith(("ah", "ăh", "eh")):
        costs[-1] = 0.3 if from_arabic else 0.02
    return costs


def _distance(one: str, one_absent: list[float], other: str, other_absent: list[float], most: float) -> float:
    """Weighted edit distance, or `most` if it is no less.

    Each row of the table is kept only from its first cell under `most`, in column `first`, to its last.
    """
    costs, size = _costs(), len(other)
    first, row, left = 0, [0.0], 0.0
    for added in other_absent:
        if (left := left + added) >= most:
            break
        row.append(left)
    for sound, dropped in zip(one, one_absent, strict=True):
        against = (costs.get(sound) or {sound: 0.0}).get
        at, left = first, most
        below: list[float] = []
        for above in row:
            if (cost := above + dropped) < left:
                left = cost
            if below or left < most:
                below.append(left)
            else:
                first += 1
            if at == size:
                break
            left += other_absent[at]
            if (cost := above + against(other[at], _UNLIKE)) < left:
                left = cost
            at += 1
        else:
            while left < most:
                below.append(left)
                if at == size:
                    break
                left += other_absent[at]
                at += 1
        if not below:
            return most
        while below[-1] >= most:
            below.pop()
        row = below
    return row[-1] if first + len(row) > size else most


def likeness(a: Word, b: Word, least: float = 0.0) -> float:
    """Score how alike two words are.

    From 0 to 1, whichever comes first. Above `SAME_WORD` the two are ordinary spellings of one word.

    Anything under `least` may be given as 0, which is found sooner.
    """
    if a.readings == b.readings:
        return 1.0
    if a.keys[0] != b.keys[0] and not _keys_are_near(a, b):
        return 0.0
    return _likeness(a, b, least) if a.readings < b.readings else _likeness(b, a, least)


def _keys_are_near(a: Word, b: Word) -> bool:
    size = len(a.keys[0]) + len(b.keys[0])
    slips = 0 if size < 5 else 1 if size < 10 else 2
    for x in a.keys:
        for y in b.keys:
            if Levenshtein.distance(x, y, score_cutoff=slips) <= slips:
                return True
    return False


@lru_cache(maxsize=50_000)
def _likeness(a: Word, b: Word, least: float) -> float:
    # A long word bears more slips than a short one before it becomes another word.
    most = 0.55 + 0.13 * (len(a.keys[0]) + len(b.keys[0]))
    distance = limit = most * min(1.0, 1.001 - least)
    for one in a.readings:
        for other in b.readings:
            distance = _distance(one, _absences(one, b.arabic), other, _absences(other, a.arabic), distance)
    return round(1 - distance / most, 3) if distance < limit else 0.0


def _in_word(character: str) -> str:
    category = unicodedata.category(character)
    if character in APOSTROPHES or category[0] in "LMN":
        return character
    return "" if category == "Cf" else " "


_IN_WORD = CharacterMap(_in_word)
_ARTICLES = frozenset({"al", "el", "l", "the", "wa", "و", "lil", "bi", "li"})
_PROCLITIC = re.compile("^(?:[وب]?ال|لل)(?=..)")


def split_words(text: str) -> list[str]:
    """The words of a text as written, with their diacritics and apostrophes. A hyphen parts words."""
    return [word for word in text.translate(_IN_WORD).split() if read_word(word).text]


@lru_cache(maxsize=50_000)
def _phrase_parts(token: str) -> tuple[str, ...]:
    return tuple(filter(None, map(_phrase_part, token.translate(_IN_WORD).split())))


def _phrase_part(written: str) -> str:
    text = fold(written)
    if text in _ARTICLES:
        return ""
    # The construct state writes ة as t, so that no last t can be trusted.
    return first_key(_PROCLITIC.sub("", text) if _ARABIC.search(text) else written).removesuffix("t").strip("_")


@lru_cache(maxsize=20_000)
def first_key(written: str) -> str:
    """Return `read_word(written).keys[0]`, without working out the word's other readings and keys."""
    text = fold(written)
    sounds = arabic_sounds(text)[0] if _ARABIC.search(text) else likeliest_sounds(written)
    return _as_key(sounds.translate(_FIRST_CLASS)) if sounds else read_word(written).keys[0]


@lru_cache(maxsize=20_000)
def phrase_key(text: str, most_words: int) -> str:
    """A key of the first words of a title or name that is the same in Arabic script and in careful romanisation."""
    return "".join(islice(chain.from_iterable(map(_phrase_parts, text.split(" "))), most_words))
