"""Compares names as runs of letters, wherever their spaces fall: Sadre-Orafaee and صدرعرفایی, Bouazizi and بو عزيزي."""

import re
from functools import lru_cache

from rapidfuzz.distance import Levenshtein

from mustanad_names.persons.transliteration import UNRELATED, likeliest_spelling, surprise
from mustanad_names.sounds import arabic_letters
from mustanad_names.words import read_word

#: Up to this surprise, two runs of letters are one name, however differently their words were read.
ONE_NAME = 7.0

_CLASSES = {"b": "بپ", "t": "تط", "d": "دضذظ", "s": "سصشزژث", "k": "كقگغجچخ", "r": "ر", "f": "ف", "m": "م", "n": "ن"}
_CLASS_OF = {letter: name for name, letters in _CLASSES.items() for letter in letters}
_REPEATED = re.compile(r"(.)(?=\1)")


def outline(words: tuple[str, ...]) -> str:
    """The consonants that hardly any spelling loses, in broad classes. It is the same in both scripts."""
    return _REPEATED.sub("", "".join(map(_word_outline, words)))


@lru_cache(maxsize=50_000)
def _word_outline(written: str) -> str:
    word = read_word(written)
    letters = arabic_letters(word.text) if word.arabic else likeliest_spelling(written)
    return "".join([_CLASS_OF.get(letter, "") for letter in letters])


def outlines_agree(one: str, other: str) -> bool:
    """Tell whether two outlines differ in one consonant at most."""
    return abs(len(one) - len(other)) <= 1 and Levenshtein.distance(one, other, score_cutoff=1) <= 1


def whole_surprise(one: tuple[str, ...], other: tuple[str, ...]) -> float:
    """Score how unlikely it is that two runs of letters are one name.

    From 0 to `UNRELATED`. In one script, two names have the same letters or are unrelated.
    """
    ours, theirs = _letters(one), _letters(other)
    if ours == theirs:
        return 0.0
    if not ours or not theirs or read_word(one[0]).arabic == read_word(other[0]).arabic:
        return UNRELATED
    return surprise(other, ours) if read_word(one[0]).arabic else surprise(one, theirs)


@lru_cache(maxsize=20_000)
def _letters(words: tuple[str, ...]) -> str:
    return "".join([read_word(word).text for word in words])
