"""Folding, from gentle to loose. A folded text is for comparing: it is never stored in place of the text."""

import re
import unicodedata
from collections.abc import Callable


class CharacterMap(dict[int, str]):
    """A `str.translate` table that applies a rule to each character once and remembers the answer."""

    def __init__(self, rule: Callable[[str], str]) -> None:
        super().__init__()
        self._rule = rule

    def __missing__(self, code: int) -> str:
        self[code] = mapped = self._rule(chr(code))
        return mapped


ZWNJ = "\u200c"
TATWEEL = "\u0640"
#: Every sign that romanisations use for ʻayn and alif, and the apostrophes typed in their place.
APOSTROPHES = frozenset("'`´ʹʺʻʼʽʾʿˈˊˋ‘’‛′ʻ")

# Latin letters that Unicode does not decompose.
_PLAIN_LATIN = {"æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "ł": "l", "þ": "th"}
# One letter under the code points of different keyboards.
_KEYBOARD = {"ی": "ي", "ک": "ك", "ڪ": "ك", "ھ": "ه", "ہ": "ه", "ە": "ه", "ۀ": "ه", "ۂ": "ه", "ۃ": "ة"}
# Letters that writers exchange freely (MA-138). پ چ ژ گ stay distinct (MA-152).
_LOOSE = str.maketrans("أإآٱٲٳىےېةؤئ", "اااااايييهوي")
_WORD = re.compile(r"[^\W_]+")


def _visible(character: str) -> str:
    category = unicodedata.category(character)
    if character == ZWNJ:
        return character
    if category in ("Cf", "Cc", "Cs"):
        return " " if character in "\t\n\r\v\f\x85" else ""
    return " " if category[0] == "Z" else character


def _digit(character: str) -> str:
    return str(unicodedata.digit(character)) if unicodedata.category(character) == "Nd" else character


def _bare(character: str) -> str:
    if character in APOSTROPHES or character in (TATWEEL, ZWNJ) or unicodedata.category(character)[0] == "M":
        return ""
    if "\u0600" <= character <= "\u06ff":
        return _KEYBOARD.get(character) or _digit(_visible(character) or " ").strip()
    letters = unicodedata.normalize("NFD", character.casefold())
    kept = (c for c in letters if unicodedata.category(c)[0] != "M" and c not in APOSTROPHES)
    return "".join(_PLAIN_LATIN.get(c) or _digit(c) for c in kept)


_VISIBLE = CharacterMap(_visible)
_DIGITS = CharacterMap(_digit)
_BARE = CharacterMap(_bare)
_BARE_LOOSE = CharacterMap(lambda character: _bare(character).translate(_LOOSE))
# NFKC would turn the spacing acute into a space and a mark, which splits the word.
_BEFORE_NFKC = CharacterMap(lambda character: "" if character == "´" else _visible(character))


def tidy(text: str) -> str:
    """Text fit to show: NFC, single spaces, no direction marks or control characters. ZWNJ stays."""
    return " ".join(unicodedata.normalize("NFC", text if text.isprintable() else text.translate(_VISIBLE)).split())


def fold_digits(text: str) -> str:
    """Write the digits of every script as 0-9."""
    return text if text.isascii() else text.translate(_DIGITS)


def _compatible(text: str) -> str:
    plain = text.isprintable() and "´" not in text
    return unicodedata.normalize("NFKC", text if plain else text.translate(_BEFORE_NFKC))


def fold_strictly(text: str) -> str:
    """Drop case, diacritics, vowel marks, tatweel, apostrophes and invisible marks; unify digits and keyboards.

    Hamza forms, ة, ى, the article, spaces and punctuation stay.
    """
    return _compatible(text).translate(_BARE)


def fold(text: str) -> str:
    """`fold_strictly`, and also one alef, one yeh, ة as ه, and the seat of a hamza for ؤ and ئ."""
    return _compatible(text).translate(_BARE_LOOSE)


def words(text: str) -> list[str]:
    """The runs of letters and digits in a folded text."""
    return _WORD.findall(text)
