"""Careful and careless spellings of one word of a name: hamzas, final letters, diacritics and Persian letters."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from functools import cache, lru_cache

from mustanad_marc.record import Field
from mustanad_text.folding import APOSTROPHES, ZWNJ, fold, words
from mustanad_text.scripts import ARABIC, script_of
from mustanad_text.wordlists import read_word_list

#: A word of a name with its marks and half-spaces. A hyphen parts words.
WORD = re.compile(rf"(?:[^\W\d_]|[\u0300-\u036f\u064b-\u065f\u0670\ufe20-\ufe2f{ZWNJ}{''.join(APOSTROPHES)}])+")

_INNER_MAQSURA = re.compile("ى(?=[\u200c\u064b-\u0652]*[\u0621-\u064a\u067e-\u06d3])")
_PERSIAN_ONLY = re.compile(f"[یک{ZWNJ}۰-۹]")
_ARABIC_ONLY = re.compile("[يك]")
_TO_PERSIAN = str.maketrans("يىك", "ییک")
_TO_ARABIC = str.maketrans("یک", "يك")
_ARTICLE = re.compile("^ال(?=..)")
_MARK = re.compile("[\u0300-\u036f\u0653-\u0655]")
_VOWEL_MARK = re.compile("[\u064b-\u0652]")
# The verbal nouns of forms VII, VIII and X and their adjectives: انتصار, اجتماعي, استقلال.
_VERBAL_NOUN = re.compile("ا(?:ست..|.ت.|ن[^ويا].)ا.(?:ي|يه|ات)?")
#: A spelling with a mark more than another is a slip, and not care, if the other is this many times as common.
_SLIP = 5

# The letters on which Arabic script and ALA-LC romanisation agree: the consonants and the long vowels.
_ROMAN_LETTER = re.compile("th|kh|dh|sh|gh|.")
_ROMAN_LETTERS = dict(
    zip(
        "b t th j ḥ kh d dh r z s sh ṣ ḍ ṭ ẓ ʻ gh f q k l m n h w y ā ī ū á p g v".split(),  # noqa: SIM905
        "بتثجحخدذرزسشصضطظعغفقكلمنهويايويپگو",
        strict=True,
    )
)
_AYN_SIGNS = str.maketrans("‘ʿ`", "ʻʻʻ")
_STANDARD_SIGNS = str.maketrans("‘’", "ʻʼ")
_ROMANISED = re.compile("[\u0304\u0323]")  # A macron, or a dot below.
_DOUBLED = re.compile(r"(.)(?=\1)")


@cache
def listed(label: str) -> frozenset[str]:
    """A list of data/spellings.txt, as written."""
    lines = read_word_list("mustanad_cataloguing", "spellings.txt")
    return frozenset(unicodedata.normalize("NFC", word).lower() for own, line in lines if own == label for word in line)


@cache
def listed_keys(label: str) -> frozenset[str]:
    """Return the `word_key` of each word in a list."""
    return frozenset(map(word_key, listed(label)))


@lru_cache(maxsize=50_000)
def word_key(word: str) -> str:
    """The bare letters of a word, without the Arabic article."""
    key = "".join(words(fold(word)))
    return key if key == "الله" else _ARTICLE.sub("", _ARTICLE.sub("", key))  # الألباني, ألباني, الباني


def _stem(word: str) -> str:
    return _ARTICLE.sub("", _VOWEL_MARK.sub("", word))


def looks_persian(text: str) -> bool:
    """Whether a text was typed on a Persian keyboard."""
    return bool(_PERSIAN_ONLY.search(text)) and not _ARABIC_ONLY.search(text)


def has_persian_letters(text: str) -> bool:
    """Whether a text has a letter, digit or half-space that no Arabic keyboard gives."""
    return bool(_PERSIAN_ONLY.search(text))


def in_persian_letters(text: str) -> str:
    """Write the Arabic yeh and kaf of a text as Persian does."""
    return text.translate(_TO_PERSIAN)


def has_inner_maqsura(text: str) -> bool:
    """Tell whether a word has ى inside it.

    ى only ends a word. Inside one it comes from a keyboard or a code page that had no other ي.
    """
    return bool(_INNER_MAQSURA.search(text))


def without_inner_maqsura(text: str, persian: bool = False) -> str:
    """The text with ي wherever such a keyboard put ى. Words that do end in ى keep it."""
    if not has_inner_maqsura(text):
        return text
    if persian:
        return in_persian_letters(text)

    def mended(word: str) -> str:
        word = _INNER_MAQSURA.sub("ي", re.sub("(?<=ا)ى(?=[يى])", "ئ", word))
        return word if word_key(word) in listed_keys("maqsura") else word.replace("ى", "ي")

    return WORD.sub(lambda found: mended(found[0]), text)


def with_standard_signs(text: str) -> str:
    """Write ʻayn and hamza as ALA-LC does, where a romanisation has quotation marks for them."""
    return text.translate(_STANDARD_SIGNS) if _ROMANISED.search(unicodedata.normalize("NFD", text)) else text


def _has_needless_hamza(word: str) -> bool:
    first, key = _stem(word)[:1], word_key(word)
    if key in listed_keys("plain-waw"):
        return "ؤ" in word
    return (first in ("أ", "إ") and key in listed_keys("no-hamza")) or (
        first == "إ" and bool(_VERBAL_NOUN.fullmatch(key))
    )


@lru_cache(maxsize=50_000)
def mark_count(word: str) -> int:
    """How many hamzas or diacritics a word has. A hamza that the word should not have is not counted."""
    return len(_MARK.findall(unicodedata.normalize("NFD", word))) - _has_needless_hamza(word)


@lru_cache(maxsize=50_000)
def faults(word: str, language: str, personal: bool = True) -> int:
    """How many of the slips that a word list or a rule can show a spelling has."""
    if language == "eng":
        return sum(sign in word for sign in "‘’`´ʿʾ") + (word_key(word) in _romanised() and not is_standard(word))
    if language == "per":
        return int(in_persian_letters(word) != word)
    key, stem = word_key(word), _stem(word)
    found = has_inner_maqsura(word) + (word.translate(_TO_ARABIC) != word)
    found += _has_needless_hamza(word)
    found += key in listed_keys("hamza") and stem[:1] in ("أ", "إ", "آ") and stem[:1] != _hamza_of()[key]
    either = key in listed_keys("either-ending") or (not personal and key in listed_keys("either-ending-outside-names"))
    if stem[-1:] in ("ى", "ي") and not either:
        found += (stem[-1] == "ى") != (key in listed_keys("maqsura"))
    if stem[-1:] in ("ه", "ة") and not either:
        found += (stem[-1] == "ه") != (key in listed_keys("final-heh") or key.endswith(("ويه", "الله", "زاده")))
    return found


@cache
def _hamza_of() -> dict[str, str]:
    return {word_key(word): _stem(word)[0] for word in listed("hamza")}


def _romanised() -> frozenset[str]:
    return listed_keys("romanised")


def is_standard(word: str) -> bool:
    """Whether a word is a common name word, romanised to the letter as the ALA-LC tables have it."""
    return word.lower() in listed("romanised")


@lru_cache(maxsize=50_000)
def script_letters(word: str) -> str:
    """The letters of a word that are the same in Arabic script and in a faultless romanisation of it."""
    if script_of(word) == ARABIC:
        letters = word_key(re.sub("[ؤئء]", "", word))
        letters = letters[1:] if _stem(word)[:1] in ("ا", "أ", "إ") else letters
    else:
        found = _ROMAN_LETTER.findall(word.lower().translate(_AYN_SIGNS))
        letters = "".join(_ROMAN_LETTERS.get(letter, "") for letter in found)
    return _DOUBLED.sub("", letters)


def other_script_letters(forms: Iterable[Field]) -> set[str]:
    """Return the `script_letters` of every word in these forms."""
    return set[str]().union(*[_letters_of_words(value) for form in forms for _, value in form.subfields])


@lru_cache(maxsize=10_000)
def _letters_of_words(text: str) -> tuple[str, ...]:
    return tuple(map(script_letters, WORD.findall(text)))


def confirmation(word: str, other_script: Collection[str]) -> int:
    """From 0 to 3: how well the same name's words in the other script, and the word list, bear a spelling out.

    `other_script` has their `script_letters`. Some common names leave a long a unwritten: Raḥmān, رحمن.
    """
    letters, standard = script_letters(word), is_standard(word)
    return 2 * (letters in other_script or (standard and letters.replace("ا", "") in other_script)) + standard


def best_spelling(
    spellings: Mapping[str, int], language: str, other_script: Collection[str] = (), personal: bool = True
) -> str:
    """The most careful of the spellings of one word, each given with its uses."""
    if len(spellings) == 1:
        return next(iter(spellings))
    most = max(spellings.values())

    def rank(word: str) -> tuple[object, ...]:
        uses, wrong = spellings[word], faults(word, language, personal)
        if language != "eng":
            # Many typists never dot a final ي, and few dot a ى.
            return wrong, -mark_count(word), -word.count(ZWNJ), -uses * (3 if word.endswith("ي") else 1), word
        marks = mark_count(word) + sum(sign in APOSTROPHES for sign in word)
        slip = uses * _SLIP <= most
        return -confirmation(word, other_script), slip, -marks, wrong, -uses, word.isupper(), word.islower(), word

    best = min(spellings, key=rank)
    return _with_best_ending(best, spellings, personal) if language == "ara" else best


def _with_best_ending(word: str, spellings: Mapping[str, int], personal: bool) -> str:
    """One typist may have the hamza right and another the last letter: الأميني from الامينى, الاميني and الأمينى."""
    mixed = [own[:-1] + word[-1] for own in spellings if own[-1] in "ىيهة" and word[-1] in "ىيهة"]
    return min([word, *sorted(mixed)], key=lambda own: (faults(own, "ara", personal), -mark_count(own)))
