"""Reads a heading or a query into terms that are the same from any keyboard, with or without article and spaces."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import accumulate
from typing import Literal, NamedTuple
from zlib import crc32

from mustanad_text.folding import APOSTROPHES, CharacterMap, fold, words
from mustanad_text.wordlists import read_word_list

Role = Literal["name", "number", "minor", "article"]
LONGEST_WORD = 40

_WORD = re.compile(r"[^ ,-]+-?")
_DIGITS = re.compile(r"(\d+)")
_ARABIC_ARTICLE = re.compile("(?:ال(?=..)|[وب]ال(?=...)|لل(?=...))(?:ال(?=..))?")
_ELISION = re.compile("^[ld]['’](?=[aeéiouh]..)")
# Compounds that are written now as one word and now as two. Group 1 is the first part; the last group, the second.
_COMPOUND = re.compile(
    "(عبد|ابو)(ال.+|[^ي]..+)|(..+)(الدين|الله|الدوله|الملك|الاسلام|زاده|نژاد)|(...+)(پور)"
    r"|(...+?)[aeou]l(lah)|(abd)[aeou]l?(lah?)|(...+?)[aeiou][dl](din|dine|deen)"
    r"|(abd)(?:ou|[aeiou])(?:l|(?=rr|ss|nn|zz|dd|tt).|(?=[rsnz]))(...+)|(abu|abou|abo|ebu)l(....+)"
    r"|(..+)(zad[aei]h?|n[aei](?:zh|j)ad)|(...+)(pour|poor|pur)"
)


class Term(NamedTuple):
    """One word of a heading or query, in the forms that are indexed."""

    stem: str
    """What is indexed and compared."""
    plain: str
    """The folded word without its article. It is the stem, but for the listed words that have many spellings."""
    whole: str
    """The folded word with its article."""
    spelling: str
    """`plain` with its diacritics, which tell how it sounds."""
    role: Role


class Token(NamedTuple):
    """A term and the place of its word in the text. The parts of a compound share one place."""

    term: Term
    start: int
    end: int


def _in_word(character: str) -> str:
    category = unicodedata.category(character)
    if character in APOSTROPHES or category[0] in "LMN" or (category == "Cf" and character != "\u200b"):
        return character
    return "," if character in ",،" else "-" if category == "Pd" else " "


_IN_WORD = CharacterMap(_in_word)


@cache
def _small_words() -> tuple[dict[str, Role], dict[str, str]]:
    roles: dict[str, Role] = {}
    stems: dict[str, str] = {}
    for label, listed in read_word_list(__package__, "small-words.txt"):
        for word in map(fold, listed):
            if label in ("article", "minor"):
                roles[word] = "article" if label == "article" else "minor"
            else:
                stems[word] = label
    return roles, stems


def _term(written: str, whole: str, hyphen: str = "") -> Term:
    roles, stems = _small_words()
    if whole.isdecimal():
        number = whole.lstrip("0") or "0"
        return Term(number, number, number, number, "number")
    plain = whole
    if "\u0600" <= whole[0] <= "\u06ff":
        if whole != "الله" and (article := _ARABIC_ARTICLE.match(whole)):
            plain = whole[article.end() :]
        written = plain
    stem = stems.get(plain, plain)
    role = roles.get(whole + hyphen) or roles.get(whole) or roles.get(stem) or ("minor" if len(stem) == 1 else "name")
    return Term(stem, plain, whole, written, "name" if role == "article" and plain != whole else role)


def _parts(written: str, folded: str, hyphen: str) -> tuple[Term, ...]:
    compound = _COMPOUND.fullmatch(folded) if len(folded) > 4 else None
    if compound is None or compound.lastindex is None or folded in _small_words()[1]:
        return (_term(written, folded, hyphen),)
    end, start = compound.end(compound.lastindex - 1), compound.start(compound.lastindex)
    if folded[:end] in ("ال", "وال"):
        return (_term(written, folded),)
    reached = list(accumulate(len(fold(character)) for character in written))
    first = "".join(c for c, count in zip(written, reached, strict=True) if count <= end)
    second = "".join(c for c, count in zip(written, reached, strict=True) if count > start)
    last = _term(second, folded[start:])
    if last.plain in ("la", "lah"):
        last = _term("allah", "allah")
    return (*_parts(first, folded[:end], ""), last._replace(whole=folded[end:]))


@lru_cache(maxsize=50_000)
def _read(word: str) -> tuple[Term, ...]:
    hyphen = "-" if word.endswith("-") else ""
    written = word.removesuffix("-")[: LONGEST_WORD * 2].replace("İ", "i").lower()
    if written.isascii() and written.isalpha():
        return _parts(written[:LONGEST_WORD], written[:LONGEST_WORD], hyphen)
    terms: list[Term] = []
    for piece in _DIGITS.split(_ELISION.sub("", unicodedata.normalize("NFC", written))):
        # A ligature, such as that of a blessing, may fold to several words.
        folded = words(fold(piece)) if piece else []
        for one in folded:
            terms += _parts(piece if len(folded) == 1 else one, one[:LONGEST_WORD], hyphen)
    return tuple(terms)


def terms(text: str) -> list[Term]:
    """The terms of a text in order, without articles."""
    return [term for word in _WORD.findall(text.translate(_IN_WORD)) for term in _read(word) if term.role != "article"]


def tokens(text: str, *, articles: bool = False) -> list[Token]:
    """Return the terms of a text with their positions."""
    return [
        Token(term, found.start(), found.end() - (found[0][-1] == "-"))
        for found in _WORD.finditer(text.translate(_IN_WORD))
        for term in _read(found[0])
        if articles or term.role != "article"
    ]


def joined(first: Term, second: Term) -> str | None:
    """Two neighbours written as one word, as راست گو may be; None where no one would."""
    return first.plain + second.whole if first.role == second.role == "name" else None


def name_key(some: Iterable[Term]) -> str:
    """Return a key that is the same for the same words in any order, whatever the dates and small words.

    It only finds candidates.
    """
    return format(crc32(" ".join(sorted([term.stem for term in some if term.role == "name"])).encode()), "x")


def stems(some: Sequence[Term]) -> list[str]:
    """Return the stem of each term."""
    return [term.stem for term in some]
