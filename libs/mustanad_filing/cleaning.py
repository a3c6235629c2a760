"""One spelling for every way of typing a text. All the rules work on text that has been through `clean`.

Clean text has lower-case Latin letters without diacritics, the digits 0-9, ک and ی for both keyboards, ASCII
punctuation, and no invisible mark. It keeps what some rule reads: hamza forms, ة, ۀ, the tanwin of ة and ء, and the
small alef over ی.
"""

import re
import unicodedata

from mustanad_filing.memo import Memo
from mustanad_text.folding import APOSTROPHES, TATWEEL, ZWNJ, CharacterMap, fold_strictly
from mustanad_text.scripts import ARABIC, LATIN, NO_SCRIPT, OTHER_SCRIPT, script_of

NON_SORT_BEGIN, NON_SORT_END = "\x98", "\x9c"
TANWIN, SMALL_ALEF = "\u064b", "\u0670"
#: The words of a clean text, its numbers, and the runs of punctuation between them.
PIECES = re.compile(r"[^\W\d_]+(?:[\u064b\u0670][^\W\d_]*)*|[0-9]+|[^\w\s]+")

_NON_SORT = re.compile("[\x98\x88][^\x98\x88\x9c\x89]*[\x9c\x89]|^<<[^<>]{1,12}>>(?=\\s*\\w)")
_MADDA, _HAMZA, _HAMZA_BELOW = "\u0653", "\u0654", "\u0655"
_SAME = {
    **dict.fromkeys("ٱٲٳ", "ا"), **dict.fromkeys("‐‑‒–", "-"), **dict.fromkeys("—―", "--"),
    "،": ",", "؛": ";", "؟": "?", "۔": ".", "٪": "%",
    "_": "-", "\u064c": TANWIN, "\u064d": TANWIN, TATWEEL: "",
    **{mark: mark for mark in (_MADDA, _HAMZA, _HAMZA_BELOW, TANWIN, SMALL_ALEF)},
}  # fmt: skip
_PERSIAN_KEYS = str.maketrans("يىك", "ییک")
_SEATED = {
    "ا" + _MADDA: "آ", "ا" + _HAMZA: "أ", "ا" + _HAMZA_BELOW: "إ", "و" + _HAMZA: "ؤ", "ی" + _HAMZA: "ئ",
    "ه" + _HAMZA: "ۀ", "ة" + TANWIN: "ة" + TANWIN, "ء" + TANWIN: "ء" + TANWIN, "ی" + SMALL_ALEF: "ی" + SMALL_ALEF,
}  # fmt: skip
#: Most words have nothing to clean but the keyboard.
_PLAIN_ARABIC = re.compile("[\u0621-\u063a\u0641-\u064aپچژکگی]+[.،]?")
_ANY_MARK = re.compile("[\u064b\u0653-\u0655\u0670]")
_MARKED = re.compile("(.?)([\u064b\u0653-\u0655\u0670]+)")
_WRITTEN_EZAFE = re.compile(f"(?<=\\wه){ZWNJ}+[یيى](?![\\w{ZWNJ}]*\\w)")
_TIMES = re.compile("(?<=[0-9])x(?=[0-9])")
_HOUSE = re.compile("^(\\W*a\u0304l)-", re.IGNORECASE)
_LETTER = re.compile(r"[^\W\d_]")


def _before_decomposing(character: str) -> str:
    if character in APOSTROPHES or (unicodedata.category(character) in ("Cf", "Cc", "Cs") and character != ZWNJ):
        return ""
    if unicodedata.decomposition(character).startswith("<fraction>"):
        return " " + character  # or 6½ would become 61⁄2
    return "(ص)" if character == "ﷺ" else character


_VISIBLE = CharacterMap(_before_decomposing)
_PLAIN = CharacterMap(lambda character: _SAME.get(character, fold_strictly(character).translate(_PERSIAN_KEYS)))


def _seat(found: re.Match[str]) -> str:
    return next((_SEATED[found[1] + mark] for mark in found[2][::-1] if found[1] + mark in _SEATED), found[1])


def _clean_token(token: str) -> str:
    if token.isascii() and token.isalpha():
        return token.lower()
    if _PLAIN_ARABIC.fullmatch(token):
        return token.replace("ي", "ی").replace("ى", "ی").replace("ك", "ک").replace("،", ",")
    token = token.translate(_VISIBLE)
    if ZWNJ in token:
        token = _WRITTEN_EZAFE.sub(_HAMZA, token).replace(ZWNJ, "")
    if token and not token.strip(TATWEEL):
        return "-" * min(len(token), 2)  # Persian typists use it for a dash
    token = unicodedata.normalize("NFKD", token)
    if "\u0304" in token:
        token = _HOUSE.sub(r"\1 ", token)  # Āl, "the house of", is no article
    token = token.translate(_PLAIN)
    if _ANY_MARK.search(token):
        token = _MARKED.sub(_seat, token)
    return _TIMES.sub("×", token) if "x" in token else token


_TOKENS = Memo(_clean_token)


def clean(text: str) -> str:
    """Return the one spelling of a text that the filing rules work on."""
    return " ".join(filter(None, map(_TOKENS.__getitem__, text.split())))


def without_non_sort(text: str) -> tuple[str, bool]:
    """The text less what is marked as non-sorting, and whether such a mark has settled where filing starts."""
    if text.startswith(NON_SORT_BEGIN):
        _, ended, rest = text.partition(NON_SORT_END)
        if ended and NON_SORT_BEGIN not in rest and "\x88" not in rest:
            return rest, True
    found = _NON_SORT.search(text) if NON_SORT_BEGIN in text or "\x88" in text or "<<" in text else None
    if found is None:
        return text, False
    return _NON_SORT.sub("", text), not any(map(str.isalnum, text[: found.start()]))


def _block_of_letter(letter: str) -> str:
    script = script_of(letter)
    return script if script in (ARABIC, LATIN) else OTHER_SCRIPT


_BLOCKS = Memo(_block_of_letter)


def block_of(cleaned: str) -> str:
    """The script under which a clean text files, which is that of its first letter; none where it has no letter."""
    if cleaned[:1].isalpha():
        return _BLOCKS[cleaned[0]]
    letter = _LETTER.search(cleaned)
    return _BLOCKS[letter[0]] if letter else NO_SCRIPT
