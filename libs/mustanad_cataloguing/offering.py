"""What the program can put before a cataloguer where the rules leave the decision to a person."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from mustanad_cataloguing import drafting
from mustanad_cataloguing.alternatives import alternative_headings
from mustanad_cataloguing.authority import block, fixed, leads_headings, main_heading
from mustanad_cataloguing.building import build_heading
from mustanad_cataloguing.checks.bodies import faults_of_form, repeated_session
from mustanad_cataloguing.coding import entity_type
from mustanad_cataloguing.drafting import last_element, new_variants, own_name, renamed
from mustanad_cataloguing.meetings import split_session
from mustanad_cataloguing.messages import messages
from mustanad_cataloguing.punctuation import clean_heading, comma_for
from mustanad_cataloguing.relating import EARLIER, LATER, is_misfit, redesignated, relation_of
from mustanad_cataloguing.romanising import Counts, draft_heading, is_translation
from mustanad_cataloguing.scripts import cataloguing_language
from mustanad_cataloguing.spellings import alternations, initials_twin, language_of, number_twin
from mustanad_cataloguing.vocabulary import as_qualifier, conventional_name, has_term, is_term, opens_with
from mustanad_cataloguing.wording.offers import UNKNOWN_WORDS
from mustanad_cataloguing.years import years_of_name
from mustanad_marc.findings import Language, Phrase
from mustanad_marc.headings import display_text, heading_script
from mustanad_marc.record import Field, Record

_HONOURS = re.compile(r"[\s,،]*\b(?:الحائز|الحاصل)ة? على (?:وسام|جائزة|نوط).*|\s+دارندهٔ? نشان.*")
_SUBORDINATION = ("part", "administrative", "academic", "ministry", "subordinate")
_HISTORY = {
    "founded": Phrase("Founded: {}", "سنة التأسيس: {}", "سال تأسیس: {}"),
    "ended": Phrase("Ended: {}", "سنة الانتهاء: {}", "سال پایان: {}"),
    "seat": Phrase("Seat: {}", "المقر: {}", "مقر: {}"),
    "earlier": Phrase("Earlier name: {}", "الاسم السابق: {}", "نام پیشین: {}"),
    "later": Phrase("Later name: {}", "الاسم اللاحق: {}", "نام پسین: {}"),
}


class Offer(NamedTuple):
    rule: str
    says: Phrase
    fields: tuple[Field, ...] = ()
    """A 1XX is offered in place of the heading; any other field as an addition."""
    unknown: tuple[str, ...] = ()
    """The words that are guesses, in a draft in the other script."""


def _offer(name: str, *fields: Field | None) -> Offer:
    return Offer(name.partition(".")[0], messages()[name].says, tuple(filter(None, fields)))


def offers(
    record: Record, romanise: Callable[[str], str] | None = None, *, counts: Counts | None = None
) -> list[Offer]:
    """Variants, other forms of the heading, attributes and a history note that the record itself suggests.

    With `counts`, which hold the `lookup_keys` of its `heading_to_draft`, a name that lacks Arabic or Latin script is
    offered a draft in it (CM-88). With `romanise` instead, a body or meeting is offered that function's romanisation.
    """
    own = main_heading(record)
    if own is None or not leads_headings(record) or not (heading := clean_heading(own)).subfields:
        return []
    made, known = [*_mends(heading), *_designators(record, heading)], block(record, "1457")
    for name, drafts in _variants(record, heading):
        if variants := new_variants(known, drafts):
            made.append(_offer(name, *variants))
            known += variants
    if heading.tag in ("110", "111") and not heading.values("tkvxyz"):
        made += [offer for offer in _forms(record, heading) if offer.fields]
        made += _entry(heading)
        made += _attributes(record, heading)
        if romanise and counts is None and all(heading_script(field) != "Latn" for field in block(record, "147")):
            latin = new_variants(known, [drafting.romanised(heading, romanise)])
            made += [_offer("CM-88.romanised", *latin)] if latin else []
    if counts is not None:
        made += _other_script(record, counts)
    for name, headings in alternative_headings(record, heading):
        if others := dict.fromkeys(field for field in headings if field != heading):
            made.append(_offer(name, *others))
    if own.tag != "130" and own.indicators[1:].isdigit():
        made.append(_offer("MA-9.blank", own._replace(indicators=own.indicators[0] + " ")))
    if heading.tag == "151" and not record.first("781") and (form := drafting.as_geographic_subdivision(heading)):
        made.append(_offer("MA-127.subdivision", form))
    return made


def _mends(heading: Field) -> Iterator[Offer]:
    """The heading with a fault of its form put right."""
    if heading.tag not in ("110", "111") or heading.values("tkvxyz"):
        return
    mends = {fault.mended: fault.name.partition(".")[0] for fault in faults_of_form(heading) if fault.mended}
    yield from (_offer(f"{rule}.mended", *mended) for mended, rule in mends.items())
    name = own_name(heading)[0]
    if has_term(name, "meeting") and (shorter := repeated_session(name, heading)):
        yield _offer("CM-76.moved", renamed(heading, shorter))


def _designators(record: Record, heading: Field) -> Iterator[Offer]:
    languages: dict[str | None, Language] = {"ara": "ar", "per": "fa", "eng": "en"}
    for tracing in block(record, "5"):
        language = languages.get(cataloguing_language(record))
        if is_misfit(tracing, heading) and (fitting := redesignated(tracing, heading, language)):
            yield _offer("CM-101.designators", *fitting)


def heading_to_draft(record: Record) -> Field | None:
    """The heading of a person, body or meeting whose record has no form in the other of Arabic and Latin script."""
    own = main_heading(record)
    if own is None or own.tag not in ("100", "110", "111") or own.values("tkvxyz") or not leads_headings(record):
        return None
    heading = clean_heading(own)
    other = {"Arab": "Latn", "Latn": "Arab"}.get(heading_script(heading))
    return heading if other and other not in map(heading_script, block(record, "147")) else None


def _other_script(record: Record, counts: Counts) -> Iterator[Offer]:
    heading = heading_to_draft(record)
    draft = heading and draft_heading(heading, counts, "per" if cataloguing_language(record) == "per" else None)
    if not heading or not draft or is_translation(heading, draft):
        return
    offer = _offer("CM-88.latin" if draft.script == "Latn" else "CM-88.arabic", *new_variants([], [draft.field]))
    if draft.unknown:
        warning = UNKNOWN_WORDS.filled(words=f"{comma_for(draft.unknown[0])} ".join(draft.unknown))
        says = Phrase(*map(" ".join, zip(offer.says, warning, strict=True)))
        offer = offer._replace(says=says, unknown=draft.unknown)
    if offer.fields:
        yield offer


def _linked(record: Record, *names: str) -> list[Field]:
    return [field for field in block(record, "5") if (relation := relation_of(field)) and relation.name in names]


def _variants(record: Record, heading: Field) -> Iterator[tuple[str, list[Field | None]]]:
    if heading.first("t"):
        if fixed(record, 12) not in "n|":
            yield "MA-53.title", list(drafting.title_alone(heading))
    elif heading.values("kvxyz"):
        return
    elif heading.tag == "100":
        yield "MA-91.direct", [drafting.in_direct_order(heading)]
    elif heading.tag == "130" and is_term(heading.first("a") or "", "scripture"):
        yield "MA-61.part", list(drafting.title_alone(heading))
    elif heading.tag in ("110", "111"):
        name = own_name(heading)[0]
        yield "CM-87.initials", [renamed(heading, initials_twin(name))]
        yield "CM-89.number", [renamed(heading, number_twin(name))]
        seats = [as_qualifier(seat, comma_for(name)) for field in record.tagged("370") for seat in field.values("e")]
        yield "CM-91.direct", [drafting.direct_form(heading, seats[0] if seats else None)]
        yield "MA-92.inverted", [drafting.inverted(heading)]
        if last_element(heading) == 0 and heading.indicators[0] != "1":
            yield "CM-88.spelling", [renamed(heading, other) for other in alternations(name)]
            meeting = heading.tag == "111"
            bodies = _linked(record, "hierarchical_superior", *(["sponsoring_corporate_body"] if meeting else []))
            yield "CM-93.own" if meeting else "CM-91.under", [drafting.under_parent(heading, body) for body in bodies]


def _forms(record: Record, heading: Field) -> Iterator[Offer]:
    name, additions = own_name(heading)
    if heading.indicators[0] == "1" and (usual := conventional_name(heading.subfields[0][1])):
        yield _offer("CM-20.usual", clean_heading(heading._replace(subfields=(("a", usual), *heading.subfields[1:]))))
    if (shorter := _HONOURS.sub("", name)) != name:
        yield _offer("CM-25.honours", renamed(heading, shorter))
    if heading.tag == "111" and not heading.values("nde"):
        yield _offer("CM-76.moved", _with_session_moved(heading))
    if heading.tag == "110" and not additions and not heading.values("ndc"):
        start, end = years_of_name(record, heading)
        for rule, values in (
            ("CM-30.place", [value for field in record.tagged("370") for value in field.values("ec")]),
            ("CM-33.years", [f"{start or ''}-{end or ''}"] if start or end else []),
            ("CM-37.institution", [value for field in record.tagged("373") for value in field.values("a")]),
            ("CM-39.designation", [value for field in record.tagged("368", "372") for value in field.values("ac")]),
        ):
            yield _offer(rule, *(renamed(heading, name, [as_qualifier(value, comma_for(name))]) for value in values))


def _with_session_moved(heading: Field) -> Field | None:
    """A meeting with the number and year of its name in $n and $d. None if its additions leave them in doubt."""
    name, additions = own_name(heading)
    name, number, year = split_session(name)
    if not (number or year):
        return None
    places = []
    for text in (*additions, *(place.strip(" ():;؛") for place in heading.values("c"))):
        value = int(text) if text.isdecimal() and len(text) <= 4 else None
        if value and len(text) == 4 and year in (None, value):
            year = value
        elif value and len(text) < 4 and number in (None, value):
            number = value
        elif value or re.search(r"\d{4}", text):
            return None
        else:
            places.append([text])
    meeting = {"number": number, "years": year and [year], "places": places}
    try:
        return build_heading({"type": "meeting", "name": name, "meeting": meeting}).heading
    except ValueError:
        return None


def _entry(heading: Field) -> Iterator[Offer]:
    """Whether a body stands under its own name or its parent's (CM-40, CM-45, CM-51)."""
    name = own_name(heading)[0]
    if heading.tag != "110" or last_element(heading) == 0 or heading.values("ndc"):
        return
    direct = drafting.direct_form(heading)
    if has_term(name, "joint"):
        yield _offer("CM-51.joint", direct)
    elif not opens_with(name, *_SUBORDINATION) and not is_term(name, "generic") and not has_term(name, "meeting"):
        yield _offer("CM-40.direct", direct) if has_term(name, "body", "worship") else _offer("CM-45.unit")


def _attributes(record: Record, heading: Field) -> Iterator[Offer]:
    additions = own_name(heading)[1]
    codes = (("a", "body-type"), ("b", "jurisdiction-type"))
    kinds = tuple((code, text) for code, label in codes for text in additions if is_term(text, label))
    if kinds and not record.first("368"):
        yield _offer("CM-103.type", Field("368", "  ", kinds))
    if cataloguing_language(record) == "ara" and not record.first("075") and (types := entity_type(heading)):
        yield _offer("CM-5.type", *types)
    if heading.tag != "110" or record.tagged("678", "665"):
        return
    start, end = years_of_name(record, heading)
    facts = [
        ("founded", start),
        ("ended", end),
        *(("seat", seat) for f in record.tagged("370") for seat in f.values("e")),
    ]
    facts += [
        (key, display_text(f))
        for key, names in (("earlier", EARLIER), ("later", LATER))
        for f in _linked(record, *names)
    ]
    language = language_of(heading.subfields[0][1])
    if told := [_HISTORY[key].say(language).format(value) for key, value in facts if value]:
        yield _offer("CM-111.history", Field("678", "1 ", (("a", ". ".join((display_text(heading), *told)) + "."),)))
