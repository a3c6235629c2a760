"""What the service takes from a contributed record. Pure functions."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice

from mustanad_authority.domain.ids import digest
from mustanad_authority.domain.linked_record import GUESSED_PERSIAN, AccessPoint
from mustanad_authority.domain.model import Name
from mustanad_authority.domain.rows import Citation
from mustanad_authority.domain.series import read_statements, stated_series
from mustanad_authority.domain.terms import leading_keys
from mustanad_cataloguing import heading_language, leads_headings, main_heading, record_status, variants
from mustanad_cataloguing.flaws import is_guessed_persian
from mustanad_cataloguing.name_words import name_key
from mustanad_cataloguing.rewriting import foreign_vocabulary
from mustanad_cataloguing.series import series_headings
from mustanad_cataloguing.series_matching import read_imprint
from mustanad_contracts.records import RecordChanged
from mustanad_marc.headings import (
    NAME_TYPES,
    REMEMBERED_FIELDS,
    Heading,
    authority_type,
    display_text,
    heading_part,
    name_part,
    trim,
)
from mustanad_marc.identifiers import heading_identifiers, scoped_identifier, scoped_record_identifiers
from mustanad_marc.keys import conflict_key
from mustanad_marc.publication import publication_year
from mustanad_marc.record import Field, Record, fields_from_data
from mustanad_names import record_context
from mustanad_text.folding import tidy
from mustanad_text.marks import distinguishing_marks

_MAX_FORMS = 6
_YEAR = re.compile(r"\d{3,4}")


def name_id(type: str, forms: Iterable[Field], identifiers: Iterable[str] = ()) -> str:
    """Return the id of a heading's name.

    Headings share it if their conflict keys, their 880s' and their identifiers are all the same.
    """
    forms = list(forms)
    # Vowel marks part two bodies, such as those of عَمّان and of عُمان. In a person's name they are a matter of opinion.
    marks = {distinguishing_marks(display_text(form)) for form in forms if type != "person"} - {""}
    return "h" + digest(type, *sorted(set(map(conflict_key, forms))), "", *sorted(identifiers), *sorted(marks))


def read_headings(event: RecordChanged) -> list[AccessPoint]:
    """Extract a bibliographic record's access points, each with its name's id, its keys and its context."""
    found = []
    uniform_title = event.record.first("240")
    headings = [*event.headings, *([] if event.withdrawn else series_headings(event.record))]
    for heading, context in zip(headings, record_context(event.record, headings), strict=True):
        forms = heading.forms[:_MAX_FORMS]
        access_point: AccessPoint = {
            "tag": heading.tag,
            "occurrence": heading.occurrence,
            "type": heading.type,
            "use": heading.use,
            "text": display_text(forms[0]),
            "forms": list(map(Field.to_data, forms)),
            "identifiers": _cited(forms, event.library),
        }
        is_name, sent = heading.type in NAME_TYPES, forms
        if uniform_title and is_name and heading.use == "main":
            forms = (_with_uniform_title(forms[0], uniform_title), *forms[1:])
            access_point["titled"] = forms[0].to_data()
        if any(keys := list(map(leading_keys, forms))):
            access_point["terms"] = keys
            if forms[0].tag == "830":
                access_point["series"] = stated_series(forms, read_imprint(event.record))
        if is_name:
            name, spelling = _name_and_spelling(heading.type, _name_parts(sent), tuple(name_identifiers(access_point)))
            access_point["name"] = name
            access_point["context"] = context.to_data()
            access_point["spelling"] = spelling
            access_point["language"] = _language(forms, event.record)
            if foreign_vocabulary(forms[0], None):
                access_point["borrowed"] = True
            if heading.type == "person" and _has_copied_dates(heading, headings):
                access_point["copied"] = True
        found.append(access_point)
    return found if event.withdrawn else found + read_statements(event.record)


def _cited(forms: Sequence[Field], library: str) -> list[str]:
    cited: set[str] = set()
    for form in forms:
        if form.has("01"):
            cited |= heading_identifiers(form, library)
    return sorted([scoped_identifier(one, library) for one in cited]) if cited else []


@lru_cache(maxsize=REMEMBERED_FIELDS)
def _name_and_spelling(type: str, parts: tuple[Field, ...], identifiers: tuple[str, ...]) -> tuple[str, str]:
    return name_id(type, parts, identifiers), digest(*[str(_as_spelt(part).to_data()) for part in parts])[:12]


def _language(forms: Sequence[Field], record: Record) -> str:
    languages = [heading_language(form, record) for form in forms]
    if "per" in languages and any(is_guessed_persian(form, record) for form in forms):
        return GUESSED_PERSIAN
    return next(filter(None, languages), "")


def _has_copied_dates(heading: Heading, headings: Sequence[Heading]) -> bool:
    """A cataloguer who makes the editor's field from the author's may retype the name and forget the dates."""
    if heading is headings[0] or len(own := _years(heading)) < 2:
        return False

    def named(one: Heading) -> set[str]:
        return {name_key(form.first("a") or "")[:4] for form in one.forms}

    others = [one for one in headings[: headings.index(heading)] if _years(one) == own]
    return bool(others) and all(named(one).isdisjoint(named(heading)) for one in others)


def _years(heading: Heading) -> list[str]:
    dated = heading.type == "person" and heading.forms[0].has("d")
    return _YEAR.findall(name_part(heading.forms[0]).first("d") or "") if dated else []


def _with_uniform_title(form: Field, title: Field) -> Field:
    """A main entry and the 240 are one name and title (MA-130)."""
    parts = tuple(("t" if code == "a" else code, text) for code, text in title.subfields)
    return form.with_subfields(form.subfields + parts)


def name_forms(access_point: AccessPoint) -> list[Field]:
    """Return the name part of each form of a heading, under its 1XX tag.

    A field with its words in the wrong subfields is read as all name.
    """
    return list(_name_parts(fields_from_data(access_point["forms"])))


def _name_parts(fields: Sequence[Field]) -> tuple[Field, ...]:
    if parts := tuple(filter(None, map(_worded_name, fields))):
        return parts
    text = " ".join(text for code, text in fields[0].subfields if code.isalpha())
    return (Field("1" + fields[0].tag[1:], fields[0].indicators, (("a", text),)),)


def spelt_forms(access_point: AccessPoint) -> list[Field]:
    """Return `name_forms` without invisible marks, the final stop and the second indicator."""
    return list(map(_as_spelt, name_forms(access_point)))


@lru_cache(maxsize=REMEMBERED_FIELDS)
def _as_spelt(field: Field) -> Field:
    *parts, (code, last) = [(code, tidy(text)) for code, text in field.subfields]
    return Field(field.tag, field.indicators[:1].ljust(2), (*parts, (code, trim(last))))


@lru_cache(maxsize=REMEMBERED_FIELDS)
def _worded_name(field: Field) -> Field | None:
    part = name_part(field)
    for _, text in part.subfields:
        if any(map(str.isalnum, text)):
            return part.with_tag("1" + part.tag[1:])
    return None


def name_identifiers(access_point: AccessPoint) -> list[str]:
    """Return the identifiers of a heading that stand for its name.

    The $0 of a name with a title or a subdivision may stand for the whole, so it says nothing of the name.
    """
    whole = access_point["identifiers"] and any(
        code in "tkvxyz" for _, _, parts in access_point["forms"] for code, _ in parts
    )
    return [] if whole else access_point["identifiers"]


def read_citation(event: RecordChanged) -> Citation:
    """Extract the title, year and statement of responsibility with which a 670 cites a record."""
    record = event.record
    year = str(publication_year(record) or "")
    alternates = (field for field in record.tagged("880") if (field.first("6") or "").startswith("245"))
    titles = [record.first("245") or Field("245", "  ", ()), *islice(alternates, 1)]
    title, found, *alternate = (trim(tidy(field.first(code) or ""))[:300] for field in titles for code in "ac")
    return Citation(event.library, event.control_number, title, year, found, *alternate)


def set_record(name: Name, record: Record) -> None:
    """Make a name stand for an authority record."""
    heading = main_heading(record)
    if heading is None:
        raise ValueError("the authority record has no 1XX")
    name.type, name.record = authority_type(heading), record.to_data()
    name.leads, name.established = leads_headings(record), record_status(record) == "established"
    part = name_part if name.type in NAME_TYPES and name_part(heading).subfields else heading_part
    partners = [field for field in variants(record) if field.tag == heading.tag]
    name.forms = [form.to_data() for form in map(part, [heading, *partners][:_MAX_FORMS]) if form.subfields]
    name.identifiers = sorted(scoped_record_identifiers(record, name.library))
