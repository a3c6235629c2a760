"""One MARC heading as an entry to file, from its subfields, its non-filing indicator and its non-sort characters."""

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from mustanad_filing.cleaning import NON_SORT_BEGIN, NON_SORT_END, clean
from mustanad_filing.entry import Entry, EntryType, EntryUse
from mustanad_filing.foreign import as_filed
from mustanad_filing.profile import Profile
from mustanad_marc.headings import SUBDIVISION_CODES, display_text, heading_part
from mustanad_marc.record import Field, Subfield
from mustanad_text.ordinals import roman_value

_TYPES: dict[str, EntryType] = {"00": "person", "10": "corporate", "11": "meeting", "30": "uniform_title"}
#: Which indicator counts the non-filing characters, in a bibliographic record. In an authority record, the second.
_NON_FILING = {"130": 0, "630": 0, "730": 0, "740": 0, "240": 1, "243": 1, "245": 1, "440": 1, "830": 1}
_LEADING_INVISIBLES = re.compile("^[\\s\u200b-\u200f\u202a-\u202e\u2066-\u2069\u061c\ufeff]+")
_ARTICLE = re.compile("\\W*[اٱ][\u064b-\u0652]?ل[\u0652\u0640]*")
_DEFAULT = Profile()


class FiledField(NamedTuple):
    heading: str
    """As readers see it."""
    text: str
    """As it is filed."""
    type: EntryType
    work: str | None
    """The title in a name and title heading."""


def with_non_filing(text: str, indicator: str, ignore_zero: bool) -> str:
    """The text with what an indicator skips put between non-sort characters.

    A count that ends inside a word is an error in the record. Where the text begins with ال it is the count of the
    romanised al-, copied to the 880, and the article is skipped; otherwise the rules decide.
    """
    if not "0" <= indicator <= "9" or NON_SORT_BEGIN in text or "\x88" in text or (indicator == "0" and ignore_zero):
        return text
    if indicator == "0":
        return NON_SORT_BEGIN + NON_SORT_END + text
    text, count = _LEADING_INVISIBLES.sub("", text), int(indicator)
    if article := _ARTICLE.match(text):
        count = article.end()
    else:
        text = unicodedata.normalize("NFD", text)  # MARC counts a diacritic as a character
        inside = all(unicodedata.category(c) in ("Lu", "Ll", "Lo", "Mn") for c in text[count - 1 : count + 1])
        if inside or not clean(text[count:]).strip(" ./:"):
            return text
    return NON_SORT_BEGIN + text[:count] + NON_SORT_END + text[count:]


def non_filing_indicator(field: Field, authority: bool = False) -> str:
    """Return a field's non-filing indicator, or a blank if its tag has none."""
    place = (1 if field.tag[1:] == "30" else None) if authority else _NON_FILING.get(field.tag)
    return " " if place is None else field.indicators[place : place + 1]


def _person(subfields: list[Subfield]) -> str:
    """Titles in $c do not count (PF-23), and a regnal number files by value."""
    parts = []
    for code, value in subfields:
        if code == "b":
            parts.append(str(roman_value(value.strip(" ,.،")) or value))
        elif code == "d":
            parts.append(", " + value)
        elif code != "c" or not parts:
            parts.append(value)
    return " ".join(parts)


def _joined(subfields: list[Subfield]) -> str:
    """Each subfield is a segment, whether or not the record has the punctuation."""
    return " . ".join(value for _, value in subfields)


@lru_cache(maxsize=30_000)
def read_field(field: Field, indicator: str, ignore_zero: bool) -> FiledField:
    """Read the text and type of a heading for filing.

    `field` holds the subfields of the heading and no others.
    """
    kind = _TYPES.get(field.tag[1:], "subject")
    main: list[Subfield] = []
    work: list[Subfield] = []
    topics = ""
    for code, value in field.subfields:
        if main and code in SUBDIVISION_CODES:
            topics += " -- " + value
        elif work or (main and code in "tk" and kind in ("person", "corporate", "meeting")):
            work.append((code, value))
        else:
            main.append((code, value))
    text = _person(main) if kind == "person" else with_non_filing(_joined(main), indicator, ignore_zero)
    title = _joined(work) or None
    if title and kind != "person":
        text, title = f"{text} . {title}", None  # compared to the end, like a unit of the body
    elif title and (topics or field.tag[0] == "6"):
        text, title = f"{text} -- {title}", None
    return FiledField(display_text(field), text + topics, kind, title)


def heading_entry(
    field: Field, use: EntryUse | None = None, profile: Profile = _DEFAULT, foreign: Container[str] = ()
) -> Entry:
    """The entry for a 1XX, 4XX, 5XX or 7XX of an authority record. `foreign` is as `foreign_names` gives it."""
    filed = read_field(heading_part(field), non_filing_indicator(field, True), profile.ignore_zero_indicator)
    text = as_filed(filed.text, foreign) if filed.type == "person" else filed.text
    return Entry(text, filed.type, use, uniform_title=filed.work)
