"""Which script a text is written in, as an ISO 15924 code."""

import re
import unicodedata
from collections import Counter
from functools import lru_cache

from mustanad_text.folding import CharacterMap

ARABIC = "Arab"
LATIN = "Latn"
NO_SCRIPT = "Zyyy"
OTHER_SCRIPT = "Zzzz"

_BY_UNICODE_NAME = {
    "ARABIC": ARABIC,
    "LATIN": LATIN,
    "ARMENIAN": "Armn",
    "CJK": "Hani",
    "CYRILLIC": "Cyrl",
    "GREEK": "Grek",
    "HEBREW": "Hebr",
    "SYRIAC": "Syrc",
}
_CODES = [*_BY_UNICODE_NAME.values(), OTHER_SCRIPT]


def _script_number(character: str) -> str:
    if unicodedata.category(character) not in ("Lu", "Ll", "Lt", "Lo"):
        return ""
    script = _BY_UNICODE_NAME.get(unicodedata.name(character, "").partition(" ")[0], OTHER_SCRIPT)
    return str(_CODES.index(script))


_SCRIPT_NUMBERS = CharacterMap(_script_number)
# Most texts have a plain letter of one of these scripts, and no character that could be a letter of another.
_NO_LETTER = r"\x00-@\[-`{-\x7f\u02b9-\u036f\u2000-\u206f"
_ONLY_ARABIC = re.compile(rf"[{_NO_LETTER}]*+[\u0621-\u063a\u0641-\u064a][{_NO_LETTER}\u0600-\u06ff]*+")
_ONLY_LATIN = re.compile(rf"[{_NO_LETTER}]*+[A-Za-z][{_NO_LETTER}A-Za-z\xc0-\u024f\u1e00-\u1eff]*+")


@lru_cache(maxsize=4096)  # Many rules in turn ask about the same text.
def script_of(text: str) -> str:
    """The script of most of the letters; `NO_SCRIPT` where there is no letter."""
    if _ONLY_LATIN.fullmatch(text):
        return LATIN
    if _ONLY_ARABIC.fullmatch(text):
        return ARABIC
    numbers = text.translate(_SCRIPT_NUMBERS)
    if not numbers:
        return NO_SCRIPT
    if numbers.count(numbers[0]) * 2 > len(numbers):
        return _CODES[int(numbers[0])]
    return _CODES[int(Counter(numbers).most_common(1)[0][0])]
