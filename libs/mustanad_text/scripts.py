"""Which script a text is written in, as an ISO 15924 code."""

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


@lru_cache(maxsize=4096)  # Many rules in turn ask about the same text.
def script_of(text: str) -> str:
    """The script of most of the letters; `NO_SCRIPT` where there is no letter."""
    numbers = text.translate(_SCRIPT_NUMBERS)
    if not numbers:
        return NO_SCRIPT
    if numbers.count(numbers[0]) * 2 > len(numbers):
        return _CODES[int(numbers[0])]
    return _CODES[int(Counter(numbers).most_common(1)[0][0])]
