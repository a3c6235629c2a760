"""The headings of a bibliographic record, and the parts and display text of one heading."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, get_args

from mustanad_marc.linkage import Linkage, pair_fields
from mustanad_marc.record import Field, Record, Subfield
from mustanad_text.folding import tidy
from mustanad_text.scripts import script_of
from mustanad_text.wordlists import read_word_list

NameType = Literal["person", "corporate", "meeting"]
HeadingType = Literal[NameType, "title", "event", "period", "subject", "place", "genre", "medium", "subdivision"]
Use = Literal["main", "added", "subject", "series"]

NAME_TYPES: tuple[NameType, ...] = get_args(NameType)
SUBDIVISION_CODES = "vxyz"
#: One batch asks the same of a field many times over, so the answers for this many are kept.
REMEMBERED_FIELDS = 20_000

#: The last two digits of a tag give the kind of heading, in 1XX, 4XX, 5XX, 6XX, 7XX and 8XX alike (MA-48).
TYPE_BY_ENDING: dict[str, HeadingType] = {
    "00": "person", "10": "corporate", "11": "meeting", "30": "title", "47": "event", "48": "period",
    "50": "subject", "51": "place", "55": "genre", "62": "medium",
    "80": "subdivision", "81": "subdivision", "82": "subdivision", "85": "subdivision",
}  # fmt: skip

_NAMES_AND_TITLE = ("00", "10", "11", "30")
USE_BY_TAG: dict[str, Use] = {
    **{"1" + ending: "main" for ending in _NAMES_AND_TITLE},
    **{"6" + ending: "subject" for ending in (*_NAMES_AND_TITLE, "47", "48", "50", "51", "55")},
    **{"7" + ending: "added" for ending in _NAMES_AND_TITLE},
    **{"8" + ending: "series" for ending in _NAMES_AND_TITLE},
}

NAME_CODES = {"00": "abcdgjq", "10": "abcdgn", "11": "abcdegnq"}
_RELATOR_CODES = {"00": "eu", "10": "eu", "11": "ju", "30": "e", "50": "e", "51": "e"}
_TRAILING = " \t\r\n\u00a0,،;؛:/="
# A final full stop belongs to the data after an initial, an abbreviation or the era of a Persian date (MA-69).
_ABBREVIATIONS = tuple(word for _, words in read_word_list("mustanad_marc", "abbreviations.txt") for word in words)
_ABBREVIATED = re.compile(rf"\b(?:{'|'.join(_ABBREVIATIONS)})\.$")
_INITIAL_OR_ERA = re.compile(r"(?:[\s.,،(-][^\W\d_]|[۰-۹][قشم]|\d[قش]|[^.]\.\.)\.$")


@dataclass(frozen=True, slots=True)
class Heading:
    """One access point of a record, with the 880s that repeat it."""

    tag: str
    """The tag in the record: 880 for an alternate-script field that has no partner."""
    occurrence: int
    """From 1, among the record's fields with that tag."""
    type: HeadingType
    use: Use
    forms: tuple[Field, ...]
    """The field as contributed, then its 880s under the tag that they stand for."""
    indexes: tuple[int, ...]
    """Where each form stands in `Record.fields`."""


def find_headings(record: Record, linkage: Linkage | None = None) -> list[Heading]:
    """The 1XX, 6XX, 7XX and 8XX headings of a bibliographic record, in field order."""
    linkage = linkage or pair_fields(record)
    fields, alone, partners = record.fields, linkage.alone, linkage.partners
    seen: dict[str, int] = {}
    headings = []
    for index, field in enumerate(fields):
        own = field.tag
        if own in USE_BY_TAG or own == "880":
            seen[own] = occurrence = seen.get(own, 0) + 1
            tag = alone.get(index, own)
            if (use := USE_BY_TAG.get(tag)) and (
                indexes := tuple([i for i in (index, *partners.get(index, ())) if _has_words(fields[i])])
            ):
                forms = tuple([fields[i].with_tag(tag) for i in indexes])
                headings.append(Heading(own, occurrence, TYPE_BY_ENDING[tag[1:]], use, forms, indexes))
    return headings


def _has_words(field: Field) -> bool:
    return any(code not in "eiw" and code.isalpha() and any(map(str.isalnum, text)) for code, text in field.subfields)


def heading_part(field: Field) -> Field:
    """The field without relators, $w, $i, numeric subfields, and the volume number and ISSN of a series entry."""
    dropped, subfields = _dropped_codes(field.tag), field.subfields
    for code, _ in subfields:
        if code in dropped or not code.isalpha():
            return field.with_subfields(tuple([s for s in subfields if s[0].isalpha() and s[0] not in dropped]))
    return field


@lru_cache(maxsize=1000)
def _dropped_codes(tag: str) -> str:
    return "iw" + _RELATOR_CODES.get(tag[1:], "") + ("vx" if tag[0] == "8" else "")


def name_part(field: Field) -> Field:
    """The subfields of an X00, X10 or X11 that name the person, body or meeting: no title and no subdivision."""
    codes = NAME_CODES[field.tag[1:]]
    kept: list[Subfield] = []
    for code, value in field.subfields:
        if kept and code in "tkvxyz":
            break
        if code in codes:
            kept.append((code, value))
    return field.with_subfields(tuple(kept))


def authority_type(field: Field) -> HeadingType:
    """What the 1XX of an authority record establishes: a name with a title is a title, with subdivisions a subject."""
    kind = TYPE_BY_ENDING[field.tag[1:]]
    if kind in NAME_TYPES and field.has("tk"):
        return "title"
    return "subject" if kind in NAME_TYPES and field.has(SUBDIVISION_CODES) else kind


@lru_cache(maxsize=REMEMBERED_FIELDS)
def heading_script(field: Field) -> str:
    """The script of the entry element. Dates, relators and titles are often in the language of the catalogue."""
    return script_of(field.first("a") or " ".join(field.values("abcnptvxyz")))


def trim(text: str) -> str:
    """Drop the punctuation that ends a heading, unless it belongs to the data (MA-69)."""
    text = text.rstrip(_TRAILING)
    while text.endswith(".") and not _needs_its_stop(" " + text[-12:]):
        text = text[:-1].rstrip(_TRAILING)
    return text


def _needs_its_stop(end: str) -> bool:
    return bool(_INITIAL_OR_ERA.search(end[-4:]) or (end.endswith(_ABBREVIATIONS, 0, -1) and _ABBREVIATED.search(end)))


@lru_cache(maxsize=REMEMBERED_FIELDS)
def display_text(field: Field, dash: str = "--") -> str:
    """A heading as readers see it (MA-95)."""
    text = ""
    for code, value in heading_part(field).subfields:
        if shown := tidy(value):
            text += ((dash if code in SUBDIVISION_CODES else " ") if text else "") + shown
    return trim(text)
