"""Tells one word in two spellings from two words, within the Arabic script."""

import re
import unicodedata

from mustanad_text.folding import fold

_HAMZA = re.compile("(?<=.)(?<!^ال)[ؤئأء](?=.)")
_MARKS = re.compile("[\u064b-\u0652\u0640]")
# Letters that Arabic and Persian put for each other in a word that one has taken from the other, or both from abroad.
_LOAN_LETTERS = str.maketrans("طثصذضظقغگژچپڤ", "تسسزززكككجشبف")
_VOWEL_LETTERS = re.compile("(?<=.)[اوي]")
_FEMININE = re.compile("[هتا]$")
_PERSIAN_SIGN = re.compile(r"[پچژگ\u200cۀ]|[یک]|\w{3}[^\Wا]ت\b")
_ARABIC_SIGN = re.compile(r"(?:\b|\b[وب])(?:ال|لل)\w\w|ة")
_SHORTEST_FEMININE = 4


def _plain(written: str) -> str:
    return _MARKS.sub("", unicodedata.normalize("NFC", written))


def on_seat(written: str, seat: str) -> str:
    """The folded word with every inner hamza on one seat: شؤون on ئ is شئون."""
    return fold(_HAMZA.sub(seat, _plain(written)))


def has_inner_hamza(written: str) -> bool:
    """Tell whether a word has a hamza inside it."""
    return bool(_HAMZA.search(_plain(written)))


def are_cognate(a: str, b: str) -> bool:
    """Whether two folded words differ only as Arabic ة does from Persian ت: هيئة and هیئت."""
    return len(a) >= _SHORTEST_FEMININE and a[:-1] == b[:-1] and {a[-1:], b[-1:]} == {"ه", "ت"}


def are_one_loanword(a: str, b: str) -> bool:
    """Whether two folded words of one sense are one word: نفط and نفت, صناعة and صنعت; not تربية and تعليم."""
    x, y = (_FEMININE.sub("", word).translate(_LOAN_LETTERS) for word in (a, b))
    by_persian_ending = "ت" in (a[-1:], b[-1:]) and "ه" in (a[-1:], b[-1:])
    return x == y or (by_persian_ending and _VOWEL_LETTERS.sub("", x) == _VOWEL_LETTERS.sub("", y))


def is_arabic(text: str) -> bool:
    """Whether a name shows the article or the feminine ending of Arabic."""
    return bool(_ARABIC_SIGN.search(text))


def is_persian(text: str) -> bool:
    """Whether a name shows letters or endings of Persian, and nothing of Arabic."""
    return bool(_PERSIAN_SIGN.search(text)) and not is_arabic(text)
