"""The entries of a bibliographic record: for the dictionary catalogue, and for the shelf lists."""

import re
from collections.abc import Set
from typing import NamedTuple

from mustanad_filing.entry import Entry, EntryType, EntryUse
from mustanad_filing.foreign import as_filed, doubtful_name, foreign_names
from mustanad_filing.layout import prepared
from mustanad_filing.marc_headings import non_filing_indicator, read_field, with_non_filing
from mustanad_filing.profile import Profile
from mustanad_marc.headings import USE_BY_TAG, heading_part, trim
from mustanad_marc.linkage import read_link
from mustanad_marc.publication import publication_date
from mustanad_marc.record import Field, Record
from mustanad_text.folding import tidy
from mustanad_text.scripts import ARABIC

_TITLES = frozenset(("240", "243", "245", "246", "740"))
_SERIES = frozenset(("440", "490", "800", "810", "811", "830"))
_FILED = frozenset(USE_BY_TAG) | _TITLES | _SERIES
_SHELF_RULES = {"050": "lcc", "090": "lcc", "082": "dewey", "092": "dewey"}
_DEWEY_START = re.compile(r"\W*(?:\d{3}|\d ?فا|فا ?\d)")
_DEFAULT = Profile()


class Work(NamedTuple):
    """What a row of the catalogue shows of its record, in one script."""

    title: str
    main_entry: str
    year: str


class RecordEntry(NamedTuple):
    heading: str
    """As readers see it."""
    entry: Entry
    work: Work


class _Form(NamedTuple):
    tag: str
    heading: str
    text: str
    type: EntryType
    work: str | None
    number: str | None
    arabic: bool


def _form(tag: str, field: Field, ignore_zero: bool) -> _Form | None:
    field = field.with_tag(tag)
    indicator = non_filing_indicator(field)
    number = field.first("v") if tag in _SERIES else None
    if tag in USE_BY_TAG:
        heading, text, kind, work = read_field(heading_part(field), indicator, ignore_zero)
        if tag in _SERIES:
            text, kind, work = f"{text} . {work}" if work else text, "series", None
    else:
        uniform = tag in ("240", "243")
        values = field.values("adfklmnoprs" if uniform else "anp")
        heading, work = trim(tidy(" ".join(values))), None
        # An equals sign at the end introduces a parallel title, and is not spoken.
        text = with_non_filing(" . ".join(values).rstrip(" =\u200e\u200f\u202c"), indicator, ignore_zero)
        kind = "uniform_title" if uniform else "series" if tag in _SERIES else "title"
    cleaned, _, script = prepared(text)
    return _Form(tag, heading, text, kind, work, number, script == ARABIC) if cleaned.strip(" .,-") else None


def _forms(record: Record, ignore_zero: bool) -> list[_Form]:
    forms = []
    for field in record.fields:
        tag = field.tag
        if tag == "880" and (link := read_link(field)):
            tag = link[0]
        # A traced series statement is filed by its 8XX.
        if tag in _FILED and not (tag == "490" and field.indicators[:1] == "1"):
            forms.append(_form(tag, field, ignore_zero))
    return [form for form in forms if form]


def _in_script(forms: list[_Form], arabic: bool) -> _Form | None:
    for form in forms:
        if form.arabic == arabic:
            return form
    return forms[0] if forms else None


def record_entries(record: Record, profile: Profile = _DEFAULT, foreign: Set[str] = frozenset()) -> list[RecordEntry]:
    """The names, titles, subjects and series of a record, and their 880s, each once.

    An entry is placed among its like by the main entry and title in its own script, where the record has them.
    `foreign` holds the names that other records have shown to be foreign, as `foreign_names` gives them.
    """
    forms = _forms(record, profile.ignore_zero_indicator)
    if doubtful := {key for form in forms if form.type == "person" and (key := doubtful_name(form.text))}:
        known = (doubtful & foreign) | foreign_names(record)
        forms = [form._replace(text=as_filed(form.text, known)) if form.type == "person" else form for form in forms]
    mains = [form for form in forms if form.tag[0] == "1"]
    titles = [form for form in forms if form.tag == "245"]
    uniform_titles = [form for form in forms if form.tag in ("240", "243")]
    year, language = publication_date(record)[:40], (record.control("008") or "")[35:38]
    edition = statement.first("a") if (statement := record.first("250")) else None
    contexts = {}
    for arabic in {form.arabic for form in forms}:
        main, title, uniform = _in_script(mains, arabic), _in_script(titles, arabic), _in_script(uniform_titles, arabic)
        work = Work(title.heading if title else "", main.heading if main else "", year)
        contexts[arabic] = (main and main.text, uniform and uniform.text, title and title.text, work)
    entries: dict[tuple[str, str, str | None], RecordEntry] = {}
    for tag, heading, text, kind, own_work, number, arabic in forms:
        if tag in ("240", "243"):
            continue
        main_text, uniform_text, title_text, work = contexts[arabic]
        use: EntryUse = "subject" if tag[0] == "6" else "added"
        if tag[0] == "1" or (tag == "245" and not mains):
            use, main_text = "main", None
        if tag == "245":
            uniform_text = title_text = None
        # A name files alike in every record; a title or subject is read in the record's language.
        spoken = language if kind in ("title", "series", "subject") else None
        entry = Entry(text, kind, use, main_text, own_work or uniform_text, title_text, year, edition, number, spoken)
        entries.setdefault((heading, use, number), RecordEntry(heading, entry, work))
    return list(entries.values())


def call_numbers(record: Record) -> list[tuple[str, str]]:
    """The rule set and text of each call number in 050, 082, 090 and 092, each once.

    Many libraries keep a Dewey number in 090, which MARC gives to LC numbers: there the number's own form decides.
    """
    found: dict[tuple[str, str], None] = {}
    for field in record.fields:
        if (rules := _SHELF_RULES.get(field.tag)) and (number := tidy(field.first("a") or "")):
            if field.tag == "090" and _DEWEY_START.match(number):
                rules = "dewey"
            found[rules, tidy(" ".join([number, *field.values("b")]))] = None
    return list(found)
