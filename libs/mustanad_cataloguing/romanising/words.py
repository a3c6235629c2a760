"""The words of a heading in either script, and their prefixes and endings."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from mustanad_marc.record import Field
from mustanad_text.folding import tidy
from mustanad_text.wordlists import read_word_list

_ARABIC_LETTER = "\u0621-\u063a\u0641-\u064a\u0671-\u06d3\u06d5"
_LATIN_LETTER = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿ"
ARABIC_WORD = re.compile(f"[{_ARABIC_LETTER}](?:\u200c?[{_ARABIC_LETTER}\u0640\u064b-\u0655\u0670])*")
LATIN_WORD = re.compile(f"(?<![\\w])[ʻʼ]?[{_LATIN_LETTER}](?:-?[{_LATIN_LETTER}ʻʼʹ\u0300-\u036f])*")
#: Parts a subfield into phrases. Grammar does not reach across it.
PHRASE_END = re.compile(r"([\s.]*[,،;؛:()][\s,،;؛:().]*|\.\s*$)")

_SIGNS = str.maketrans("‘`ʿʽ‛’'ʾ´′", "ʻʻʻʻʻʼʼʼʼʹ")
_UNPOINTED = dict.fromkeys([0x640, 0x670, *range(0x64B, 0x656)])
_LATIN_PARTS = re.compile(r"((?:wa-)?(?:bi-|li-|lil-)?(?:[ae]l-)?)(.+?)(-ʼ?y?i)?", re.IGNORECASE)
_FIRST_LETTER = re.compile(r"[^ʻʼ]")

#: Longest first.
PREFIXES = {
    "wa-bi-al-": "وبال", "wa-lil-": "ولل", "wa-al-": "وال", "bi-al-": "بال", "lil-": "لل", "al-": "ال",
    "wa-": "و", "bi-": "ب", "li-": "ل",
}  # fmt: skip


class Word(NamedTuple):
    """A word in parts. The prefix is in ALA-LC, whatever the script of the stem."""

    prefix: str
    stem: str
    izafah: str = ""


@cache
def grammar(label: str) -> frozenset[str]:
    """Return one list of `romanising-grammar.txt`, in lower case."""
    lines = read_word_list("mustanad_cataloguing", "romanising-grammar.txt")
    return frozenset(word.lower() for own, words in lines if own == label for word in words)


def unify_signs(text: str) -> str:
    """Tidy a text, and write every sign for ʻayn as ʻ and for alif as ʼ."""
    text = tidy(text)
    return text if text.isascii() and "'" not in text and "`" not in text else text.translate(_SIGNS)


def unpointed(word: str) -> str:
    """Return an Arabic word without vowel marks and tatweel."""
    return word.translate(_UNPOINTED)


def capitalised(word: str) -> str:
    """Give a Latin word its capital, which comes after an ʻayn."""
    return _FIRST_LETTER.sub(lambda found: found[0].upper(), word, count=1)


@lru_cache(maxsize=20_000)
def latin_parts(word: str) -> Word:
    """Split `wa-al-ʻUlūm` or `Dānishgāh-i` into prefix, stem and izafah."""
    found = _LATIN_PARTS.fullmatch(word)
    assert found is not None
    return Word(found[1].lower().replace("el-", "al-").replace("li-al-", "lil-"), found[2], found[3] or "")


def arabic_readings(word: str) -> Iterator[Word]:
    """Yield the ways to read a word as a prefix and a stem: first with no prefix, then the longest prefix first."""
    yield Word("", word)
    bare = unpointed(word)
    for prefix, letters in PREFIXES.items():
        if bare.startswith(letters) and len(bare) > len(letters) + 1:
            starts = [index for index, letter in enumerate(word) if unpointed(letter)]
            yield Word(prefix, word[starts[len(letters)] :])
            if prefix.endswith("lil-"):  # للغة is li- and اللغة.
                yield Word(prefix, word[starts[len(letters) - 1] :])


def is_date(field: Field, code: str) -> bool:
    """Whether a subfield holds dates or a meeting's number, and so no words of the name."""
    return code in "df" or (code == "n" and field.tag[1:] in ("10", "11"))


def phrases(field: Field, code: str, text: str) -> Iterator[tuple[str, str, bool]]:
    """Yield each phrase of a subfield, the punctuation after it, and whether it may have a conventional name.

    Those that may are jurisdictions, qualifiers, places of meetings and a person's titles.
    """
    kind, pieces = field.tag[1:], [*PHRASE_END.split(text), ""]
    governs = kind == "51" or (kind == "10" and (field.indicators[:1] == "1" or bool(field.first("b"))))
    conventional = code in "cz" or (code == "a" and governs)
    for phrase, after in zip(pieces[::2], pieces[1::2], strict=True):
        yield phrase, after, conventional
        conventional = conventional or ("(" in after and kind != "00")
