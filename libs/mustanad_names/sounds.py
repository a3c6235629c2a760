"""Writes a word of either script in one alphabet of sounds, so that one table of costs can compare any two.

A romanised letter that can stand for only one Arabic letter (ḥ, š, kh) becomes that letter. The others stay Latin.
Besides them the alphabet has:

    ^        the silent seat of a vowel that begins a word (alif, or nothing in Latin letters)
    '        any sign for ʻayn or hamza: they are confused too often to be told apart
    ā ī ū    long vowels;  ă ĭ ŭ  vowels known to be short, because the word marks length elsewhere
    A E I U  the vowel that ends a romanised word;  ة ى  the h and y that end an Arabic one
    θ δ ĉ    th, dh and ch, which different schemes use for different letters
"""

import re
import unicodedata

from mustanad_text.folding import APOSTROPHES, CharacterMap, fold

_MARKED = {
    "ḥ": "ح", "ħ": "ح", "ḩ": "ح", "ṣ": "ص", "ṭ": "ط", "ţ": "ط", "ḍ": "ض", "ḑ": "ض", "ż": "ض", "ẓ": "ظ",
    "ḫ": "خ", "ẖ": "خ", "ḵ": "خ", "š": "ش", "ş": "ش", "ș": "ش", "ś": "ش", "ǧ": "j", "ĝ": "j", "ġ": "غ", "ğ": "ğ",
    "ṯ": "ث", "ŧ": "ث", "ḏ": "ذ", "ẕ": "ذ", "č": "چ", "ç": "ç", "ž": "ژ", "ḳ": "q", "ẗ": "", "ə": "a", "ß": "s",
    "ā": "ā", "â": "ā", "ã": "ā", "ī": "ī", "î": "ī", "ē": "ī", "ū": "ū", "û": "ū", "ō": "ū", "ô": "ū", "ŷ": "j",
}  # fmt: skip
# Persian romanisation marks letters with signs that Unicode does not compose.
_UNCOMPOSED = {"s̱": "ث", "s̲": "ث", "z̲": "ذ", "z̤": "ض", "t̤": "ط", "h̲": "h", "ı̂": "ī", "ı̄": "ī"}
_UNCOMPOSED_PATTERN = re.compile("|".join(_UNCOMPOSED))
_GROUPS = {
    "dsch": "j", "tsch": "چ", "dzh": "j", "dژ": "j", "dj": "j", "tch": "چ", "sch": "ش", "sh": "ش", "kh": "خ",
    "gh": "غ", "zh": "ژ", "th": "θ", "dh": "δ", "ch": "ĉ", "ph": "f", "ck": "k", "ou": "ū", "oo": "ū", "ee": "ī",
    "aa": "ā", "ii": "ī", "uu": "ū", "que": "k", "x": "ks",
}  # fmt: skip
_GROUP = re.compile("|".join(group + "$" * (group == "que") for group in _GROUPS))
# Letters that may be two sounds and not one: Ishaq, Fathi, Adham, Mazhar.
_TWO_SOUNDS = re.compile(r"(?<=[aeiou][stdzk])(?=h[aeiouāīū])")
_DOUBLED = re.compile(r"(.)(?=\1)")
_SHORT = str.maketrans("aiu", "ăĭŭ")
_LAST = {"a": "A", "ā": "A", "e": "E", "i": "I", "ī": "I", "y": "I", "o": "U", "u": "U", "ū": "U"}
_FINAL_Y = re.compile(r"(?:[iī]y|ie)$")
_GLIDE = re.compile(r"[iī]y(?=[aeāu])")
_CAREFUL = re.compile("[āīūحصطضظ]")
_HAMZA_SIGNS = "ʼʾ"
_VOWELS = "aeiouāīū"
# Maghribi, Ottoman, Urdu, Pashto and Kurdish letters, as the nearest Arabic or Persian ones.
_ARABIC_VARIANTS = str.maketrans("ڤڨڭݣګںڼڻٹټٽڈډڊڑړڕڵښځڅۆۇۈۋێۍ", "فقكگگنننتتتدددرررلشزسوووويي")

# The Cyrillic and Greek forms in authority records are read letter by letter.
_OTHER_ALPHABETS = dict(
    zip(
        "абвгдеёжзийклмнопрстуфхцчшщыэюяіїєәғқңөұүһҳҷӣӯјљњџαβγδεζηθικλμνξοπρσςτυφχψω",
        "a b v g d e e zh z i y k l m n o p r s t u f kh ts tch sh sh i e yu ya i i e a gh q n o u u h h j i u y l n j "  # noqa: SIM905
        "a b g d e z e th i k l m n x o p r s s t y f ch ps o".split(),
        strict=True,
    )
) | {"ь": "", "ъ": "'"}


def _latin_letter(character: str) -> str:
    if character in "ʹʺ":
        return "|"
    if character in APOSTROPHES:
        return "'"
    if character in _MARKED:
        return _MARKED[character]
    if character in _OTHER_ALPHABETS:
        return _OTHER_ALPHABETS[character]
    plain = fold(character)
    return _OTHER_ALPHABETS.get(plain, plain) if plain.isalnum() else ""


_LATIN_LETTERS = CharacterMap(_latin_letter)


def arabic_letters(folded: str) -> str:
    """Folded words in Arabic script as one run of Arabic and Persian letters."""
    return folded.translate(_ARABIC_VARIANTS).replace(" ", "")


def latin_letters(text: str) -> str:
    """A romanised word letter by letter, in the alphabet of sounds."""
    text = unicodedata.normalize("NFC", text.replace("İ", "i").lower())
    if not text.isascii():
        text = _UNCOMPOSED_PATTERN.sub(lambda found: _UNCOMPOSED[found[0]], text)
    return (text.rstrip(_HAMZA_SIGNS) or text).translate(_LATIN_LETTERS)


def arabic_sounds(folded: str) -> tuple[str, ...]:
    """The one reading of a folded word in Arabic script."""
    sounds = folded.translate(_ARABIC_VARIANTS).replace("لل", "ل").removesuffix("ء") or folded
    if sounds[0] == "ا":
        sounds = "^" + sounds[1:]
    if len(sounds) > 1 and sounds[-1] in "هي":
        sounds = sounds[:-1] + ("ة" if sounds[-1] == "ه" else "ى")
    return (sounds,)


def latin_sounds(text: str) -> tuple[str, ...]:
    """The readings of a romanised word, the likeliest first."""
    letters = latin_letters(text)
    spellings = [letters, _TWO_SOUNDS.sub("|", letters)] if "h" in letters else [letters]
    if "x" in letters:
        spellings.append(letters.replace("x", "kh"))
    return tuple(dict.fromkeys(filter(None, map(_reading, dict.fromkeys(spellings)))))


def likeliest_sounds(text: str) -> str:
    """Return the reading of a romanised word with its letters as they stand. It is empty if they have no sound."""
    return _reading(latin_letters(text))


def _reading(letters: str) -> str:
    careful = _CAREFUL.search(letters)
    sounds = _GROUP.sub(lambda found: _GROUPS[found[0]], letters).replace("|", "")
    sounds = _DOUBLED.sub("", sounds)
    if "y" in sounds or "ie" in sounds:
        sounds = _GLIDE.sub("y", _FINAL_Y.sub("i", sounds))
    if not sounds.strip("'"):
        return ""
    if len(sounds) > 1:
        sounds = sounds[:-1] + _LAST.get(sounds[-1], sounds[-1])
    if sounds[0] in _VOWELS:
        sounds = "^" + sounds
    return sounds.translate(_SHORT) if careful else sounds
