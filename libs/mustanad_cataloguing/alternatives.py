"""Other headings that the record could have, each named by the offer that says when it is the right one."""

import re
from collections.abc import Iterator

from mustanad_cataloguing.authority import block, fixed
from mustanad_cataloguing.building import ACTIVE
from mustanad_cataloguing.drafting import last_element, own_name, under_parent
from mustanad_cataloguing.punctuation import clean_heading, comma_for
from mustanad_cataloguing.relating import relation_of
from mustanad_cataloguing.scripts import cataloguing_language, script_of_language
from mustanad_cataloguing.spellings import language_of
from mustanad_cataloguing.vocabulary import as_qualifier, bare_words, has_term, opens_with, split_qualifier
from mustanad_cataloguing.years import coded_years, period_in_years
from mustanad_marc.findings import Phrase
from mustanad_marc.headings import heading_script
from mustanad_marc.record import Field, Record

Alternatives = Iterator[tuple[str, list[Field]]]

_CHURCH = Phrase("Catholic Church", "الكنيسة الكاثوليكية", "کلیسای کاتولیک")
_MINISTRY = {"ar": (r"^وزير(?=\s)", "وزارة"), "fa": (r"^وز[يی]ر(?=\s)", "وزارت"), "en": (r"^Minister\b", "Ministry")}


def alternative_headings(record: Record, heading: Field) -> Alternatives:
    """Draft the other headings that a record could have.

    `heading` is the record's 1XX, clean.
    """
    if heading.values("tkvxyz"):
        return
    if heading.tag == "100":
        yield from _dated(record, heading)
    if heading.tag in ("110", "111", "150", "151") and len(heading.subfields) == 1:
        yield "MA-68.tag", _retagged(heading)
    if heading.tag in ("110", "111"):
        yield from _attested(record, heading)
    if heading.tag == "110":
        yield from _subordinated(record, heading)
    if heading.tag == "111" and heading.values("ndc") and not heading.first("e"):
        hosts = [name for field in record.tagged("373") for name in field.values("a") if bare_words(name)]
        yield "CM-82.institution", [_held_at(heading, hosts)] if hosts else []


def _with_dates(heading: Field, dates: str) -> Field:
    others = tuple(subfield for subfield in heading.subfields if subfield[0] != "d")
    return clean_heading(heading._replace(subfields=(*others, ("d", dates))))


def _dated(record: Record, heading: Field) -> Alternatives:
    if text := heading.first("d"):
        if period := period_in_years(text):
            active = (
                "fl." if language_of(text) == "en" and fixed(record, 10) in "bcd" else ACTIVE.say(language_of(text))
            )
            yield "MA-150.years", [_with_dates(heading, f"{active} {period[0]}-{period[1]}")]
        return
    coded = {code: span for field in record.tagged("046") for code, span in coded_years(field).items()}
    born, died = (span[0] if (span := coded.get(code)) and span[0] == span[1] > 0 else "" for code in "fg")
    if born or died:
        yield "MA-52.dates", [_with_dates(heading, f"{born}-{died}")]


def _retagged(heading: Field) -> list[Field]:
    """A 150 may be the general topic, which is why only a qualified one is taken for a named entity."""
    name, additions = own_name(heading)
    if len(bare_words(name)) < 2 or (heading.tag == "150" and not additions):
        return []
    tags = (tag for tag in ("110", "111", "151") if tag != heading.tag and opens_with(name, f"tag-{tag}"))
    return [Field(tag, "  " if tag == "151" else "2 ", heading.subfields) for tag in tags]


def _attested(record: Record, heading: Field) -> Alternatives:
    """Among the record's own variants (CM-13, CM-15, CM-21, CM-75)."""
    forms = (clean_heading(field) for field in block(record, "47") if field.tag[1:] == heading.tag[1:])
    named = [(form, own_name(form)[0]) for form in forms if form.subfields and not form.values("tkvxyz")]
    name, script = own_name(heading)[0], heading_script(heading)
    wanted = script_of_language(cataloguing_language(record))
    if wanted and wanted != script:
        yield "CM-15.language", [form for form, _ in named if heading_script(form) == wanted]
    direct = [(form, text) for form, text in named if heading_script(form) == script and not last_element(form)]
    if len(name.split()) > 2:
        yield "CM-13.short", [form for form, text in direct if len(text.split()) == 1]
    if has_term(name, "worship") and not opens_with(name, "worship"):
        yield "CM-21.worship", [form for form, text in direct if opens_with(text, "worship")]
    if heading.tag == "111" and not has_term(name, "body"):
        yield "CM-75.body", [form for form, text in direct if has_term(text, "body")]


def _subordinated(record: Record, heading: Field) -> Alternatives:
    name, place = own_name(heading)[0], last_element(heading)
    parts = heading.subfields
    if place:
        between = [split_qualifier(text)[0] for _, text in parts[1:place]]
        kept = ("legislature", "armed-service")
        if between and not any(opens_with(unit, *kept) for unit in between) and not opens_with(name, "official"):
            yield "CM-50.levels", [heading._replace(subfields=(parts[0], *parts[place:]))]
        pattern, ministry = _MINISTRY[language_of(name)]
        if (agency := re.sub(pattern, ministry, name)) != name:
            yield "CM-58.agency", [heading._replace(subfields=(*parts[:place], ("b", agency)))]
    elif opens_with(name, "delegation"):
        countries = [text for field in record.tagged("370") for text in field.values("c")]
        yield "CM-69.delegation", [under_parent(heading, Field("110", "1 ", (("a", text),))) for text in countries]
    elif opens_with(name, "council"):
        above = [f for f in record.tagged("510") if (own := relation_of(f)) and own.name == "hierarchical_superior"]
        above += [Field("110", "2 ", (("a", text),)) for field in record.tagged("373") for text in field.values("a")]
        yield "CM-70.council", [under_parent(heading, parent) for parent in above]
    elif opens_with(name, "curia"):
        church = {"ara": _CHURCH.ar, "per": _CHURCH.fa}.get(cataloguing_language(record) or "", _CHURCH.en)
        organ = re.sub(r"(?i)^sacra\s+", "", name)
        yield "CM-73.curia", [clean_heading(Field("110", "2 ", (("a", church), ("b", organ))))]


def _held_at(heading: Field, hosts: list[str]) -> Field:
    """The meeting with the institutions in the place of its places."""
    places = [as_qualifier(host, comma_for(host)) for host in hosts]
    name = [subfield for subfield in heading.subfields if subfield[0] not in "ndc"]
    session = [(code, text.strip("() :") + " :") for code, text in heading.subfields if code in "nd"]
    session += [*(("c", place + " ;") for place in places[:-1]), ("c", places[-1] + ")")]
    (code, text), *rest = session
    return heading._replace(subfields=(*name, (code, "(" + text), *rest))
