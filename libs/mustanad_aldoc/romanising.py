"""Arabic to Latin by the manual's scheme (AL-85 to AL-87). It cannot be reversed, so it proves no identity."""

import re
import unicodedata
from functools import cache
from itertools import islice, product

from mustanad_text.folding import TATWEEL, fold_digits, tidy
from mustanad_text.wordlists import read_word_list

_FATHA, _DAMMA, _KASRA, _SHADDA, _SUKUN = "\u064e", "\u064f", "\u0650", "\u0651", "\u0652"
_VOWELS = {
    _FATHA: ("a",), _KASRA: ("i", "e"), _DAMMA: ("u", "o"),
    "\u064b": ("an",), "\u064c": ("un",), "\u064d": ("in",), "\u0670": ("a",),
}  # fmt: skip
_LONG = {"ا": (_FATHA, ("a",)), "ى": (_FATHA, ("a",)), "و": (_DAMMA, ("ou", "o")), "ي": (_KASRA, ("i", "ee"))}
# The manual has no row for these, so they take their usual values.
_UNLISTED = {"ة": "a", "آ": "a", "ء": "'", "ؤ": "'", "ئ": "'", "پ": "p", "چ": "ch", "ژ": "zh", "گ": "g", "ڤ": "v"}
_SUPPLIED = ("a", "i", "u", "e", "o")
_SUN_LETTERS = "تثدذرزسشصضطظلن"
_KEYBOARD = str.maketrans({"ی": "ي", "ک": "ك", "ٱ": "ا", "،": ",", "؛": ";", "؟": "?", TATWEEL: "", "\u200c": ""})
_WORD = re.compile("([\u0621-\u0652\u0670پچژگڤ]+)")
_LETTER = re.compile("([^\u064b-\u0652\u0670])([\u064b-\u0652\u0670]*)")

Choices = tuple[str, ...]


@cache
def _table() -> dict[str, Choices]:
    return {letter: tuple(spellings) for letter, spellings in read_word_list("mustanad_aldoc", "romanisation.txt")}


def letter_spellings(letter: str) -> Choices:
    """Every spelling that the manual's table allows for a letter."""
    return _table().get(letter, ())


def _consonant(letter: str) -> str:
    return {"و": "w", "ي": "y", "ى": "a"}.get(letter) or _UNLISTED.get(letter) or _table().get(letter, (letter,))[0]


def _word(word: str) -> list[Choices]:
    letters: list[tuple[str, str]] = _LETTER.findall(word)
    bare = "".join(letter for letter, _ in letters)
    if bare == "الله":
        return [("allah",)]
    steps: list[Choices] = []
    if bare.startswith("ال") and len(bare) > 3:
        letters = letters[2:]
        first, marks = letters[0]
        steps.append((f"a{_consonant(first)}-", "al-") if first in _SUN_LETTERS and first != "ل" else ("al-",))
        letters[0] = (first, marks.replace(_SHADDA, ""))
    before = ""
    # A syllable opens with one consonant, so unvowelled text needs a vowel after the first, and among any three.
    unvowelled = not any(mark in _VOWELS for _, marks in letters for mark in marks)
    consonants = 0
    for at, (letter, marks) in enumerate(letters):
        vowel = next((mark for mark in marks if mark in _VOWELS), "")
        following = letters[at + 1][0] if at + 1 < len(letters) else ""
        is_consonant = letter not in "اأإآة" and not (
            letter in _LONG and at and _is_long(letter, marks, before, following)
        )
        if unvowelled and is_consonant and consonants == (1 if at == 1 else 2):
            steps.append(_SUPPLIED)
            consonants = 0
        consonants = consonants + 1 if is_consonant else 0
        if letter in "اى" and at and before in ("\u064b", _FATHA):
            pass  # it only carries or lengthens the vowel already written
        elif letter in "أإ" or (letter == "ا" and not at):
            steps += [] if vowel else [("i", "e") if letter == "إ" else letter_spellings("أ")]
        elif letter in _LONG and at and _is_long(letter, marks, before, following):
            steps[len(steps) - bool(before) :] = [_LONG[letter][1]]
        elif letter == "ة":
            steps.append((("" if before == _FATHA else "a") + ("t" if vowel else ""),))
        elif letter != "ا":
            steps.append((_consonant(letter) * (2 if _SHADDA in marks else 1),))
        if vowel:
            steps.append(_VOWELS[vowel])
        before = vowel
    return steps


def _is_long(letter: str, marks: str, before: str, following: str) -> bool:
    if letter in "اى":
        return not marks
    return marks in ("", _SUKUN) and before in ("", _LONG[letter][0]) and following not in ("ا", "ة", "ى")


def romanisations(text: str, limit: int = 32) -> list[str]:
    """The spellings that the scheme allows, the usual one first. Where the text has no vowels, they are guessed."""
    pieces = _WORD.split(fold_digits(unicodedata.normalize("NFKC", tidy(text))).translate(_KEYBOARD))
    steps = [step for at, piece in enumerate(pieces) for step in (_word(piece) if at % 2 else [(piece,)])]
    return list(dict.fromkeys(map("".join, islice(product(*steps), limit))))


def romanise(text: str) -> str:
    """The usual spelling of Arabic text in the manual's scheme."""
    return romanisations(text, 1)[0]
