"""Writing a person's dates by today's rules (RDA), in English, Arabic or Persian, in the calendar that they came in."""

import re
from functools import cache, lru_cache

from mustanad_text.date_forms import DateForm, Year, date_signs, read_date_form
from mustanad_text.date_signs import Sign, read_signs
from mustanad_text.folding import fold, fold_digits, tidy, words
from mustanad_text.scripts import ARABIC, LATIN, script_of
from mustanad_text.wordlists import read_word_list

_COLUMNS = ("eng", "ara", "per")
_DIGIT_SETS = ("٠١٢٣٤٥٦٧٨٩", "۰۱۲۳۴۵۶۷۸۹")
_ORDINAL_ENDINGS = {1: "st", 2: "nd", 3: "rd", 21: "st"}
# Brackets, commas and stray stops, and a dash typed twice.
_JUNK = re.compile(r"[^\w\s.?؟/=*†\u0300-\u036f\u064b-\u065f\u200c-―-]|(?<![^\W\d_])(?<![\d.])\.|--|^\.")
_NO_WORDS = re.compile(r"[-\d]*")


@cache
def _wording() -> dict[str, list[str]]:
    return dict(read_word_list("mustanad_text", "date-wording.txt"))


def _word(label: str, language: str) -> str:
    return _wording()[label][_COLUMNS.index(language)]


@cache
def _superseded() -> frozenset[str]:
    return frozenset(" ".join(words(fold(word))) for word in _wording()["superseded"])


def write_dates(form: DateForm, language: str, like: str = "") -> str:
    """Write the text of a `$d`.

    `language` is `eng`, `ara` or `per`; the digits are those of the text that it is `like`.
    """
    if form.kind == "other":
        raise ValueError("dates of this kind have no form but their own words")
    write = _century if form.kind == "century" else _year
    first, last = (write(year, language) if year else "" for year in (form.first, form.last))
    text = f"{first}-{last}" if form.kind == "life" or last else first
    if form.kind in ("active", "century"):
        text = _word(form.kind, language).format(text)
    digits = next((own for own in _DIGIT_SETS if language != "eng" and set(own) & set(like)), None)
    return text.translate(str.maketrans("0123456789", digits)) if digits else text


def _year(year: Year, language: str) -> str:
    return _qualified(f" {_word('or', language)} ".join(map(str, year.numbers)), year, language)


def _century(year: Year, language: str) -> str:
    numbers = (f"{n}{_ORDINAL_ENDINGS.get(n, 'th')}" if language == "eng" else str(n) for n in year.numbers)
    text = _word("nth-century", language).format(f" {_word('or', language)} ".join(numbers))
    return _qualified(text, year, language)


def _qualified(text: str, year: Year, language: str) -> str:
    text += _word("doubtful", language) if year.doubtful else ""
    text = _word(year.era, language).format(text) if year.era else text
    return _word("about", language).format(text) if year.about else text


def with_careful_words(text: str, language: str) -> str:
    """Spell the words for "or" and "approximately" as the wording does, and keep them apart from the years."""
    if _NO_WORDS.fullmatch(text):
        return text
    careful = {fold(word): word for label in ("or", "about") for word in words(_word(label, language))}

    def respelt(found: re.Match[str]) -> str:
        before, word, after = found.groups()
        return " ".join(filter(None, (before, careful[fold(word)], after))) if fold(word) in careful else found[0]

    return re.sub(r"(\d?)([^\W\d_]+)(\d?)", respelt, text)


def has_foreign_words(text: str, language: str) -> bool:
    """Whether dates have a word in another script than the language's."""
    if _NO_WORDS.fullmatch(text):
        return False
    return (LATIN if language != "eng" else ARABIC) in map(script_of, words(fold(text)))


def has_superseded_wording(text: str) -> bool:
    """Whether dates are abbreviated as earlier rules had them: `d. 868`, `ca. 1297`, `1787 or 8`."""
    if _NO_WORDS.fullmatch(text):
        return False
    signs = date_signs(tidy(text))
    return any(map(_is_superseded, signs)) or any(map(_is_shortened, signs, signs[1:], signs[2:]))


def _is_superseded(sign: Sign) -> bool:
    return sign.text in _superseded() and sign.kind in ("born", "died", "active", "about", "century", "or")


def _is_shortened(year: Sign, between: Sign, other: Sign) -> bool:
    return (year.kind, between.kind, other.kind) == ("number", "or", "number") and len(other.text) < len(year.text)


@lru_cache(maxsize=20_000)
def current_dates(text: str, language: str) -> str | None:
    """A `$d` as a heading in this language should have it: as typed where that will do, else written anew.

    None if it is garbled, or is in words that cannot be put into the language.
    """
    text, form = tidy(text), read_date_form(text)
    if form is None:
        return None
    faulty = has_foreign_words(text, language) or has_superseded_wording(text)
    if form.kind == "other":
        return None if faulty else text
    foreign_signs = "؟" in text or fold_digits(text) != text if language == "eng" else "?" in text
    padded = any(sign.kind == "number" and sign.text[0] == "0" for sign in read_signs(text))
    return write_dates(form, language, text) if faulty or foreign_signs or padded or _JUNK.search(text) else text
