"""ALA-LC's letters: spelling a romanised word in Arabic script, and telling whether two words are the same one."""

import re
import unicodedata
from functools import lru_cache

from mustanad_text.folding import ZWNJ, fold

_SHARED = {
    "ب": "b", "پ": "p", "ت": "t", "ج": "j", "چ": "ch", "ح": "ḥ", "خ": "kh", "د": "d", "ر": "r", "ز": "z", "ژ": "zh",
    "س": "s", "ش": "sh", "ص": "ṣ", "ط": "ṭ", "ظ": "ẓ", "ع": "ʻ", "غ": "gh", "ف": "f", "ق": "q", "ك": "k", "گ": "g",
    "ل": "l", "م": "m", "ن": "n", "ه": "h", "ي": "y", "ء": "ʼ",
}  # fmt: skip
CONSONANTS = {
    "ara": _SHARED | {"ث": "th", "ذ": "dh", "ض": "ḍ", "و": "w", "ڤ": "v"},
    "per": _SHARED | {"ث": "s̲", "ذ": "z̲", "ض": "z̤", "و": "v"},
}
_LETTERS = {latin: letter for table in CONSONANTS.values() for letter, latin in table.items()} | {
    "ā": "ا", "ī": "ي", "ū": "و", "á": "ى", "a": "", "i": "", "u": "", "e": "", "o": "و", "c": "ك", "x": "كس",
    "ʹ": ZWNJ, "-": " ", "s̱": "ث", "ẕ": "ذ", "ż": "ض",
}  # fmt: skip
_SOUND = re.compile("|".join(sorted(map(re.escape, _LETTERS), key=len, reverse=True)) + "|.")
_OPENING = {"a": "أ", "u": "أ", "i": "إ", "e": "إ", "ā": "آ", "ī": "إي", "ū": "أو", "o": "أو"}
#: Verbal nouns of forms VII to X, whose alif takes no hamza.
_NO_HAMZA = re.compile(r"i(?:st|n.{1,2}i.{1,2}ā|.{1,2}[tṭ]i.{1,2}ā)")
_PERSIAN_LETTERS = str.maketrans("يكىةإ", "یکیها")
_MARKED = re.compile("[āīūḥṣḍṭẓʻ\u0324\u0331\u0332]", re.IGNORECASE)
#: What only the romanisation of Persian has.
PERSIAN_ROMANISATION = re.compile("[\u0324\u0331\u0332ẕż]|-ʼ?y?i\\b|\\bva\\b|[āīū]v|v[āīū]|ʹ[^h]", re.IGNORECASE)

# How names in European spelling are written in Arabic script, in order.
_EUROPEAN = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        ("ph", "f"), ("sch|ch", "sh"), ("ck|qu?", "k"), ("c(?=[eiy])", "s"), ("(?<=..[^aeiou])e$", ""),
        ("ou|oo|eau|au|(?<=.)[ou]", "ū"), ("(?<=.)(?:ee|ie|ei|i|y$|e(?=[^aeiou][aeiouī]))", "ī"), ("(?<=.)a", "ā"),
    )
]  # fmt: skip
_COMPARED = str.maketrans("ىیېےکةۀہھڤآ", "ييييكههههوا", "ءأإؤئ ʹ" + ZWNJ)
_DOUBLED = re.compile(r"(.)\1+")
_ARABIC_CLASSES = str.maketrans("بپتطثجغگچخدذضرزژسشصظفڤقكلمن", "bbtttggggkdddrsgssssffkklmn", "اءعحهوي")
_LATIN_CLASSES = str.maketrans("pjqcvz", "bgkkfs", "aeiouhwy-")
_SOFT = re.compile("c(?=[eiy])|s?ch")


def is_marked(latin: str) -> bool:
    """Whether a text has any of ALA-LC's own marks."""
    return _MARKED.search(latin) is not None


def spell(latin: str, language: str = "ara") -> str:
    """Write a romanised word, without its prefix, in Arabic script by the letter rules alone."""
    latin = latin.lower()
    sounds = [plain for one in _SOUND.findall(latin) if (plain := one if one in _LETTERS else fold(one)) in _LETTERS]
    written = ""
    for index, sound in enumerate(sounds):
        before, after = sounds[index - 1] if index else "-", "".join(sounds[index + 1 : index + 2])
        if before in "-ʹ" and sound in _OPENING:
            bare = sound != "ā" and (language == "per" or _NO_HAMZA.match(latin))
            written += "ا" + _OPENING[sound][1:] if bare else _OPENING[sound]
        elif sound == "ʼ":
            written += _hamza(before, after)
        elif sound != before and (before, sound) not in (("ī", "y"), ("ū", "w")):
            written += _LETTERS[sound]
    written = written.replace("أا", "آ")
    if language == "per":
        return written.translate(_PERSIAN_LETTERS)
    if latin.endswith(("ah", "a")) and len(written) > 1:
        written = written.removesuffix("ه") + "ة"
    return written.replace(ZWNJ, "").replace("پ", "ب").replace("گ", "ج")


def _hamza(before: str, after: str) -> str:
    if not after:
        return {"a": "أ", "i": "ئ", "u": "ؤ"}.get(before, "ء")
    if {before, after} & {"i", "ī", "y"}:
        return "ئ"
    if {before, after} & {"u", "ū"}:
        return "ؤ"
    return "ء" if before == "ā" else "أ"


def spell_european(name: str, language: str) -> str:
    """Write a name in European spelling, such as Martin, in Arabic script, where most of its vowels become long."""
    name = fold(name)
    for pattern, sound in _EUROPEAN:
        name = pattern.sub(sound, name)
    return spell(name.replace("v", "f") if language == "ara" else name, language)


@lru_cache(maxsize=20_000)
def _letters_and_alifs(word: str) -> tuple[str, int]:
    letters = word.translate(_COMPARED)
    return _DOUBLED.sub(r"\1", letters.replace("ا", "")), letters.count("ا", not word.startswith(("أ", "إ")))


@lru_cache(maxsize=20_000)
def _spelt(latin: str) -> tuple[str, int]:
    letters, alifs = _letters_and_alifs(spell(latin, "per"))
    return letters, alifs + latin.count("ʼ")


def fits(arabic: str, latin: str) -> bool:
    """Whether a Latin word is a possible ALA-LC romanisation of an unpointed one. A long ā may be unwritten."""
    (letters, alifs), (spelt, long_vowels) = _letters_and_alifs(arabic), _spelt(latin)
    if arabic.endswith("ة") and spelt.endswith("ت"):
        spelt = spelt[:-1] + "ه"
    return letters == spelt and alifs <= long_vowels


@lru_cache(maxsize=20_000)
def arabic_outline(word: str) -> str:
    """Return the classes of a word's strong consonants, for comparing with `latin_outline`."""
    return _DOUBLED.sub(r"\1", fold(word).translate(_ARABIC_CLASSES))


@lru_cache(maxsize=20_000)
def latin_outline(word: str) -> str:
    """Return the classes of a Latin word's strong consonants, which most spellings of one name share."""
    plain = _SOFT.sub("s", fold(unicodedata.normalize("NFC", word))).replace("ph", "f").replace("x", "ks")
    return _DOUBLED.sub(r"\1", plain.translate(_LATIN_CLASSES))
