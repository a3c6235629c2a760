"""The signs and marks that folding drops, where they change the meaning: C++ and C, مرآة and مرأة, عَمّان and عُمان."""

import re
import unicodedata
from functools import lru_cache

from mustanad_text.folding import APOSTROPHES, TATWEEL, fold

_SIGNS = "+#♯♭♮*%$€£°"
_HAMZAS = "\u0653\u0654\u0655"
_SHORT_VOWELS = "\u064e\u064f\u0650\u0652"
_SIGN, _SHORT_VOWEL = re.compile(f"[{_SIGNS}]"), re.compile(f"[{_SHORT_VOWELS}]")

_Letter = tuple[str, str, bool]
"""A folded letter, its marks, and whether it opens its word, an article aside."""
_BEFORE_STEM = ("", "ال", "لل", "و", "وال", "بال")


def signs(text: str) -> str:
    """The signs that are part of a word, in order."""
    return "".join(_SIGN.findall(unicodedata.normalize("NFKC", text))).replace("♯", "#")


@lru_cache(maxsize=20_000)
def _letters(text: str) -> tuple[_Letter, ...]:
    letters: list[_Letter] = []
    word = ""
    for character in unicodedata.normalize("NFKD", text):
        if unicodedata.combining(character) and letters:
            letters[-1] = (letters[-1][0], letters[-1][1] + character, letters[-1][2])
        elif character.isalnum() and character not in APOSTROPHES and character != TATWEEL:
            letters.append((fold(character), "", word in _BEFORE_STEM))
            word += character
        elif character != TATWEEL:
            word = ""
    return tuple(letters)


def marks_disagree(one: str, other: str, *, names: bool = False) -> bool:
    """Whether two spellings put different marks on one letter. A mark that only one of them writes is no disagreement.

    In `names`, accents and a hamza that opens a word are too often mistyped to count. The texts are compared from the
    end, so either may open with an article.
    """
    pairs = zip(reversed(_letters(one)), reversed(_letters(other)), strict=False)
    for (letter, ours, opens), (same, theirs, _) in pairs:
        if letter != same:
            break
        if ours and theirs and ours != theirs:
            if _differ(ours, theirs, _SHORT_VOWELS) or (not (names and opens) and _differ(ours, theirs, _HAMZAS)):
                return True
            if not names and letter.isascii() and set(ours).isdisjoint(theirs):
                return True
    return False


def _differ(ours: str, theirs: str, kind: str) -> bool:
    one, other = set(ours) & set(kind), set(theirs) & set(kind)
    return bool(one and other) and one.isdisjoint(other)


def distinguishing_marks(text: str) -> str:
    """The signs and short vowels of a name: what may part it from another with the same letters."""
    return signs(text) + "".join(_SHORT_VOWEL.findall(text))
