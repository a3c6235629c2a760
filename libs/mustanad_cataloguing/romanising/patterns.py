"""Guessing the romanisation of an unknown word, from its vowel marks if it has them and else from its pattern."""

import re
from collections.abc import Iterator
from functools import cache

from mustanad_cataloguing.romanising.letters import CONSONANTS
from mustanad_cataloguing.romanising.words import unpointed
from mustanad_text.folding import ZWNJ
from mustanad_text.wordlists import read_word_list

#: The endings that leave the rest of a word as it is.
ENDINGS = {
    "ية": "īyah",
    "يه": "īyah",
    "ات": "āt",
    "يين": "īyīn",
    "ين": "īn",
    "ة": "ah",
    "ه": "ah",
    "ي": "ī",
    "ى": "ī",
    "ا": "ā",
}

_ONE_KEYBOARD = str.maketrans("یېےکۀہھەۃٱؤئ", "يييكههههةاءء")
_INNER_MAQSURA = re.compile("ى(?=.)")
_PATTERN_LETTERS = str.maketrans("āīūywmtnsʼ", "ايويومتنسء", "aiu")
_OPENING = {"a": "[أا]", "i": "[إا]"}
_VOWEL_MARKS = {"\u064e": "a", "\u064f": "u", "\u0650": "i"}
_SHADDA, _SUKUN = "\u0651", "\u0652"
_POINTED_LETTER = re.compile("([^\u064b-\u0655\u0670\u0640])([\u064b-\u0655\u0670\u0640]*)")
_LONG = {"ا": "ā", "و": "ū", "ي": "ī", "ى": "á"}


def one_keyboard(word: str) -> str:
    """Write a word with Arabic's ي and ك, and with ء for a hamza on و or ي."""
    return _INNER_MAQSURA.sub("ي", word.translate(_ONE_KEYBOARD))


@cache
def _patterns(ending: str) -> list[tuple[re.Pattern[str], str]]:
    lists = list(read_word_list("mustanad_cataloguing", "romanising-patterns.txt"))
    own = "before-" + ending.replace("īyah", "ī")
    patterns = [one for label, line in lists if label == own or not label.startswith("before-") for one in line]
    return [(_shape(pattern), pattern) for pattern in patterns]


def _shape(pattern: str) -> re.Pattern[str]:
    letters = re.sub(r"(\d)\1", r"\1", pattern).translate(_PATTERN_LETTERS)
    # و and ي are letters of the root only where they open a syllable.
    letters = re.sub(r"(?<![^ا])\d|\d(?=ا)", "([^اأإآىة])", letters)
    return re.compile(_OPENING.get(pattern[0], "") + re.sub(r"\d", "([^اإآىةوي])", letters))


def guess(word: str, language: str) -> str:
    """Guess the ALA-LC of a word without its prefix, in lower case."""
    return "ʹ".join(_guess_part(one_keyboard(part), language) for part in word.split(ZWNJ) if part)


def _guess_part(word: str, language: str) -> str:
    fitting = (latin for latin in _by_pattern(unpointed(word), language) if agrees_with_marks(word, latin, language))
    if latin := next(fitting, None):
        return latin
    ending = next((own for own in ("ية", "ي") if word.endswith(own) and word[: -len(own)][1:]), "")
    stem = _by_letter(word.removesuffix(ending), language, is_open=bool(ending))
    if ending and stem.endswith(("ū", "ī")):
        stem = stem[:-1] + ("a" + CONSONANTS[language]["و"] if stem.endswith("ū") else "īy")
    return (stem.removesuffix("i") + "y" * stem.endswith("ā") + ENDINGS[ending]) if ending else stem


def _by_pattern(word: str, language: str) -> Iterator[str]:
    table = CONSONANTS[language]
    endings = [(word[: -len(own)], latin) for own, latin in ENDINGS.items() if word.endswith(own)]
    for stem, ending in [*endings, (word, "")] if not word.endswith(("ة", "ي", "ى")) else endings:
        for shape, pattern in _patterns(ending):
            if found := shape.fullmatch(stem):
                root = {ord(str(n)): table.get(letter, "ʼ") for n, letter in enumerate(found.groups(), 1)}
                latin = pattern.replace("w", table["و"]).translate(root)
                yield (re.sub(r"([^aiuāīū]h?)\1", r"\1", latin) if language == "per" else latin) + ending


def agrees_with_marks(word: str, latin: str, language: str) -> bool:
    """Whether a romanisation has the vowels and doublings that are marked on a word. Case endings are ignored."""
    if word == unpointed(word):
        return True
    short = latin.lower().translate(str.maketrans("āīūá", "aiua"))
    for letter, marks in _POINTED_LETTER.findall(one_keyboard(word))[:-1]:
        sound = CONSONANTS[language].get(letter, "")
        vowel = next((_VOWEL_MARKS[mark] for mark in marks if mark in _VOWEL_MARKS), "")
        wanted = re.escape(sound * (2 if _SHADDA in marks and letter != "ي" else 1)) + vowel
        if not re.search(wanted + ("(?![aiu])" if _SUKUN in marks and letter not in _LONG else ""), short):
            return False
    return True


def _by_letter(word: str, language: str, is_open: bool) -> str:
    """Read و and ي as vowels where they can be, and part the other consonants with an a where a syllable needs one.

    A word `is_open` if a vowel will follow it.
    """
    letters, latin = _POINTED_LETTER.findall(word), ""
    for index, (letter, marks) in enumerate(letters):
        rest = "".join(one for one, _ in letters[index + 1 :])
        vowel = next((_VOWEL_MARKS[mark] for mark in marks if mark in _VOWEL_MARKS), "")
        after_vowel = latin.endswith(tuple("aiuāīū"))
        is_glide = (letter + rest).startswith(("وا", "يا", "يو"))
        if not index and letter in "اأإآ":
            latin = "ā" if letter == "آ" else vowel or ("" if rest[:1] in ("و", "ي") else "i" if letter == "إ" else "a")
        elif letter in "اآى":
            latin = latin.removesuffix("a") + {"آ": "ʼā", "ى": "á" if latin.endswith("a") else "ī"}.get(letter, "ā")
        elif letter == "ة" or (letter == "ه" and latin and not rest and not after_vowel and not is_open):
            latin += "h" if after_vowel else "ah"
        elif index and letter in _LONG and not (vowel or is_glide or latin.endswith(tuple("aāīū"))):
            latin = latin.rstrip("iu") + _LONG[letter]
        else:
            latin += CONSONANTS[language].get(letter, "ʼ" if letter in "أإ" else "") * (1 + (_SHADDA in marks))
            if rest and _SUKUN not in marks:
                latin += vowel or _helping_vowel(letter, rest, after_vowel, is_open)
    return latin


def _helping_vowel(letter: str, rest: str, after_vowel: bool, is_open: bool) -> str:
    """The vowel between a consonant and the `rest` of its word. No syllable opens with two consonants."""
    if rest.startswith(("يا", "يو")):
        return "i"
    if rest.startswith("وا"):
        return "" if after_vowel else "a"
    if rest[0] in "اويىة":
        return ""
    closes_syllable = rest[1] in "اويىة" if rest[1:] else is_open or letter in "رلنسش"
    return "" if after_vowel and (closes_syllable or len(rest) > 2) else "a"
