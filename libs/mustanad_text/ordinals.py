"""Ordinal numbers as words (الحادي والعشرون, بیست و یکمین, al-Thālith, 3rd, XIIe), for sessions and centuries."""

import re
from collections.abc import Sequence
from functools import cache

from mustanad_text.folding import fold, words
from mustanad_text.wordlists import read_word_list

_ROMAN = re.compile("m{0,3}(cm|cd|d?c{0,3})(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})")
_ROMAN_DIGITS = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100, "d": 500, "m": 1000}
_WITH_ENDING = re.compile(r"(\d{1,3})(?:st|nd|rd|th|d|e|er|re|ere|eme|me|ieme|ام|امين|مين)")
_ROMAN_WITH_ENDING = re.compile("([ivx]{2,}|[vx])(?:e|eme|th|st|nd|rd)|(i)(?:er|ere|st)")
_JOINING = frozenset(("و", "wa", "va", "u", "o", "et", "al", "el"))


@cache
def _lists() -> tuple[dict[str, int], frozenset[str], dict[str, int]]:
    """The ordinals, the words for "-teen", and the tens that open a compound."""
    ordinals: dict[str, int] = {}
    teens: set[str] = set()
    tens: dict[str, int] = {}
    for label, phrases in read_word_list("mustanad_text", "ordinals.txt"):
        for word in map(fold, phrases):
            if label.startswith("+"):
                teens.add(word)
            elif label.endswith("+"):
                tens[word] = int(label[:-1])
            else:
                ordinals.update(dict.fromkeys(_inflections(word), int(label)))
    return ordinals, frozenset(teens), tens


def _inflections(word: str) -> list[str]:
    if not word.isascii():
        persian = [word + "ين", word + "ي"] if word.endswith(("م", "اول", "نخست")) else []
        return [*persian, *(article + word + ending for article in ("", "ال", "وال") for ending in ("", "ه"))]
    if word.endswith(("um", "om", "avval", "ust", "ost")):
        return [word, word + "in"]
    if word.endswith("te"):
        return [word, word + "r", word + "s", word + "n"]
    return [word, word + "ah", word + "yah", word + "ya", word + "a"]


def roman_value(text: str) -> int | None:
    """The value of a well-formed Roman numeral, in either case."""
    numeral = text.lower()
    if not numeral or not _ROMAN.fullmatch(numeral):
        return None
    values = [_ROMAN_DIGITS[letter] for letter in numeral]
    return sum(-v if v < following else v for v, following in zip(values, [*values[1:], 0], strict=True))


def read_ordinal(folded: Sequence[str], start: int = 0) -> tuple[int, int] | None:
    """The ordinal that begins at `start` in a list of folded words: its value, and the index after its last word.

    Bare digits and bare Roman numerals are not read here, since in running text they are often something else.
    """
    if start >= len(folded):
        return None
    ordinals, teens, tens = _lists()
    word, after = folded[start], start + 1
    value = ordinals.get(word)
    if value is None and word not in tens:
        if match := _WITH_ENDING.fullmatch(word):
            return int(match[1]), after
        match = _ROMAN_WITH_ENDING.fullmatch(word)
        numeral = roman_value(match[1] or match[2]) if match else None
        return (numeral, after) if numeral else None
    following = after
    while following < len(folded) and folded[following] in _JOINING:
        following += 1
    second = folded[following] if following < len(folded) else ""
    other = ordinals.get(second, 0)
    if value is None:
        return (tens[word] + other, following + 1) if 0 < other < 20 else None
    if value < 10 and second in teens:
        return value + 10, following + 1
    if value < 10 and other >= 20 and other % 10 == 0:
        return value + other, following + 1
    return value, after


def ordinal_value(text: str) -> int | None:
    """The value of a text that is one number and nothing else: digits, ordinal words or a Roman numeral."""
    folded = [word for word in words(fold(text)) if word not in ("al", "el", "ال", "the")]
    if len(folded) == 2 and folded[0].isdecimal() and _WITH_ENDING.fullmatch("".join(folded)):
        folded.pop()
    if len(folded) == 1 and folded[0].isdecimal():
        return int(folded[0]) if len(folded[0]) < 10 else None
    if (found := read_ordinal(folded)) and found[1] == len(folded):
        return found[0]
    return roman_value(folded[0]) if len(folded) == 1 else None
