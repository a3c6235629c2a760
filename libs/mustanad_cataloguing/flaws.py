"""The flaws of a heading that need no other heading to be seen, and the language that a heading is in."""

import re
from functools import lru_cache
from itertools import starmap
from typing import Literal

from mustanad_cataloguing.additions import is_foreign
from mustanad_cataloguing.orthography import has_inner_maqsura, has_persian_letters, looks_persian
from mustanad_cataloguing.personal_names import is_misplaced_relator, is_personal, read_personal_name
from mustanad_cataloguing.scripts import cataloguing_language
from mustanad_marc.headings import NAME_CODES, REMEMBERED_FIELDS, display_text, heading_script
from mustanad_marc.record import Field, Record
from mustanad_text.date_forms import read_date_form
from mustanad_text.date_signs import plain_years
from mustanad_text.date_writing import has_foreign_words, has_superseded_wording
from mustanad_text.dates import may_hold_dates
from mustanad_text.folding import tidy
from mustanad_text.scripts import ARABIC, LATIN, script_of

Flaw = Literal["garbled-dates", "garbled-name", "foreign-words", "inner-maqsura", "misplaced-relator", "old-dates"]

#: A form with one of these is searchable, but is no variant to publish.
GARBLED: frozenset[Flaw] = frozenset(("garbled-dates", "garbled-name", "foreign-words", "inner-maqsura"))

# Signs that are in no name, a subfield mark typed as text, and diacritics that have come off their letter.
_JUNK = re.compile("[_|\\\\{}^~\ufffd‡ǂ⁻¯˙]|\\$[a-z]\\b")
_NO_FLAWS = frozenset[Flaw]()
_PLAIN_NAME = re.compile(
    "[ʻʼ]?[A-Za-z\u0100-\u017f\u1e00-\u1eff][-A-Za-z\xc0-\u017f\u1e00-\u1eff\u0300-\u036fʹʻʼ‘’' ,.]*+"
    "|[\u200e\u200f]*[ء-غف-ويپچژگکی](?:[ء-غف-ويپچژگکی ،,.\u0653-\u0655\u200c\u200e\u200f]++|ى(?![^ ،,.]))*+"
)
_PERSIAN_SOUND = re.compile("[پچژگ]")


def script_language(heading: Field) -> str:
    """The language whose rules apply where none is known: `ara` for Arabic script, else `eng`."""
    return "ara" if heading_script(heading) == ARABIC else "eng"


def heading_language(heading: Field, record: Record) -> str | None:
    """`ara` or `per` for a heading in Arabic script, where its bibliographic record or its letters tell.

    The language of cataloguing comes first. A record catalogued in English has its Arabic-script headings in the
    language of the book.
    """
    if heading_script(heading) != ARABIC:
        return None
    if (stated := cataloguing_language(record)) in ("ara", "per"):
        return stated
    text, of_book = display_text(heading), (record.control("008") or "")[35:38]
    if looks_persian(text):
        return "per"
    if of_book in ("ara", "per"):
        return of_book
    return "per" if _PERSIAN_SOUND.search(text) else None


def is_guessed_persian(heading: Field, record: Record) -> bool:
    """Whether a heading is taken as Persian only because the book is. The same letters could as well be Arabic."""
    unmarked = cataloguing_language(record) != "per" and not has_persian_letters(display_text(heading))
    return unmarked and heading_language(heading, record) == "per"


def is_plainly_sound(name: Field) -> bool:
    """Tell cheaply that a name has no flaw, as it stands or once it is clean. False says nothing.

    Most names are a person's, in the plain letters of one script, with plain years or none.
    """
    match name.subfields:
        case [("a", text)]:
            pass
        case [("a", text), ("d", dates)] if plain_years(tidy(dates)) and read_date_form(dates):
            pass
        case _:
            return False
    return name.tag[1:] == "00" and bool(_PLAIN_NAME.fullmatch(text)) and not may_hold_dates(tidy(text))


@lru_cache(maxsize=REMEMBERED_FIELDS)
def heading_flaws(heading: Field) -> frozenset[Flaw]:
    """Return the flaws of a clean heading of any kind."""
    return _NO_FLAWS if is_plainly_sound(heading) else _flaws(heading)


def _flaws(heading: Field) -> frozenset[Flaw]:
    text, script, language = display_text(heading), heading_script(heading), script_language(heading)
    flaws: set[Flaw] = set()
    if has_inner_maqsura(text):
        flaws.add("inner-maqsura")
    if _JUNK.search(text) or text.count("(") != text.count(")"):
        flaws.add("garbled-name")
    if heading.tag[1:] in ("00", "10") and any(starmap(is_misplaced_relator, heading.subfields)):
        flaws.add("misplaced-relator")
    if script not in (ARABIC, LATIN) or heading.tag[1:] not in NAME_CODES:
        return frozenset(flaws)
    if not is_personal(heading):
        names = (value for code, value in heading.subfields if code in "bcde" and not is_misplaced_relator(code, value))
        if any(is_foreign(value, language) and script_of(value) != script for value in names):
            flaws.add("foreign-words")
        return frozenset(flaws)
    person = read_personal_name(heading)
    if is_foreign(person.name, language) or any(map(str.isdigit, person.name)):
        flaws.add("garbled-name")
    if has_foreign_words(person.dates, language) or any(is_foreign(one, language) for one in heading.values("cq")):
        flaws.add("foreign-words")
    if person.dates and read_date_form(person.dates) is None:
        flaws.add("garbled-dates")
    if has_superseded_wording(person.dates):
        flaws.add("old-dates")
    return frozenset(flaws)
