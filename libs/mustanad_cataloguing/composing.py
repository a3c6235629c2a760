"""The authority record that the service makes for a cluster of headings."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import islice

from mustanad_cataloguing import coding, upkeep
from mustanad_cataloguing.authorising import Authorised, build_authorised
from mustanad_cataloguing.authority import block, is_live, leads_headings, main_heading, record_status
from mustanad_cataloguing.coding import Citation
from mustanad_cataloguing.merging import Contributed, add_new, merge_into, own_number, takes_tracings
from mustanad_cataloguing.policy import DEFAULT_POLICY, Form, Policy, rank_forms
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_cataloguing.reference import ReferenceEntity, lent_dates, with_supplied_headings
from mustanad_cataloguing.scripts import cataloguing_language, equivalents, script_of_language
from mustanad_cataloguing.spellings import language_of
from mustanad_cataloguing.tracing_forms import clean_key, with_forms, with_languages
from mustanad_marc.headings import display_text, heading_script
from mustanad_marc.identifiers import OWN_CODE, record_identifiers
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record
from mustanad_text.scripts import ARABIC


def compose_authority(
    id: str,
    *,
    created: datetime,
    updated: datetime,
    agency: str = OWN_CODE,
    forms: Iterable[Form] = (),
    contributed: Iterable[Contributed] = (),
    edited: Record | None = None,
    works: Iterable[Citation] = (),
    identifiers: Iterable[str] = (),
    former_ids: Iterable[str] = (),
    start: int | None = None,
    end: int | None = None,
    active: bool = False,
    established: bool = False,
    thesaurus: str | None = None,
    policy: Policy = DEFAULT_POLICY,
    authorised: Authorised | None = None,
) -> Record:
    """The record for one entity. Only the order of `works` matters: the first ones are cited.

    The base is the record that a cataloguer has `edited`, whose heading no policy changes; else the best `contributed`
    one, deleted ones aside; else a new one, which is provisional unless `established`. `start` and `end` are Gregorian
    years of life, or of activity if `active`. `identifiers` are `scheme:number`. `thesaurus` is that of a subject.
    A caller that has `authorised_for` these forms and records already may pass the result as `authorised`.
    """
    forms, sources = list(forms), [source for source in contributed if main_heading(source.record)]
    if forms or edited or any(is_live(source.record) for source in sources):
        sources = [source for source in sources if is_live(source.record)]
    authorised = authorised or authorised_for(forms, sources, policy, edited)
    stated = [_as_form(field, source) for source in sources for field in block(source.record, "1")]
    variants = rank_forms([*(form for form in authorised.variants if form.uses), *stated], policy)
    forms = [*authorised.forms, *(form for form in stated if form.established or not authorised.forms)]
    ranked = rank_forms(forms, policy)
    if len(sources) > 1:
        sources = _best_first(sources, ranked)
    base = Contributed(agency, edited) if edited else sources.pop(0) if sources else None
    heading = main_heading(base.record) if base else ranked[0].field if ranked else None
    if heading is None:
        raise ValueError("an authority record needs a heading, and no form or record given has one")
    numbers = [coding.cancelled_number(former) for former in sorted(set(former_ids) - {id})]
    cited = dict.fromkeys(islice(filter(None, map(coding.citation_field, works)), policy.most_citations))
    dates = coding.dates_field(heading, start, end, active)
    controls = {"001": id, "003": OWN_CODE, "005": coding.timestamp(updated)}

    if base is None:
        thesaurus = thesaurus or policy.thesaurus
        libraries = {library for form in ranked for library in form.libraries} or {agency}
        fields = [*map(coding.identifier_field, sorted(set(identifiers))), *numbers, *dates, heading]
        fields += [coding.source_field(heading, agency, policy, thesaurus)]
        fields += coding.entity_type(heading) if policy.entity_types else []
        fields += cited or [coding.catalogue_citation(libraries, policy.language)]
        fields.sort(key=lambda field: field.tag)
        record = Record(coding.leader("n" if updated == created else "c", established), (), tuple(fields))
        record = with_languages(with_forms(record, ranked, policy, variants), forms, policy)
        traced = any(field.tag[0] == "4" for field in record.fields)
        controls["008"] = coding.fixed_field(heading, created, traced, established, thesaurus)
        return Record(record.leader, tuple(controls.items()), record.fields)

    record = base.record
    if not edited and ranked and leads_headings(record):
        record = _with_heading(record, heading, ranked[0].field)
    for source in sources:
        record = merge_into(record, source, id)
    record = add_new(record, own_number(base, id) + numbers)
    unknown = sorted(set(identifiers) - record_identifiers(base.record, base.library))
    if unknown:
        known = record_identifiers(record, base.library)
        record = add_new(record, [coding.identifier_field(found) for found in unknown if found not in known])
    record = add_new(record, [*([] if record.first("046") else dates), *([] if record.first("670") else cited)])
    if takes_tracings(record):
        record = with_forms(record, ranked, policy, variants)
        for source in (base, *sources):
            forms += _own_language(source.record, forms, edited=source.record is edited)
        record = with_languages(record, forms, policy)
    if block(record, "45") != block(base.record, "45"):
        record = upkeep.with_evaluation(record, reviewed=False)
    if established:
        record = upkeep.establish(record)
    if len(record.leader) != 24 or not record.is_authority:
        record = replace(record, leader=coding.leader("n", established))
    if record.control("008") is None:
        controls["008"] = coding.uncoded_field(record, created)
    return upkeep.with_controls(record if edited else upkeep.with_modifier(record, agency), controls)


def authorised_for(
    forms: Sequence[Form],
    sources: Iterable[Contributed],
    policy: Policy,
    edited: Record | None = None,
    references: Sequence[ReferenceEntity] = (),
) -> Authorised:
    """The headings built from the forms in use, with what records and reference entities add to them.

    Where no bibliographic record uses the name there is nothing to build, and the records stand as they are.
    """
    if not forms:
        return Authorised([], [])
    own = [Form(field, 0, established=True) for field in block(edited, "1")] if edited else []
    stated = [_as_form(field, one) for one in sources if is_live(one.record) for field in block(one.record, "1")]
    built = build_authorised([*forms, *stated, *own], policy, lent_dates(references, policy))
    return with_supplied_headings(built, references, policy) if references else built


def _as_form(heading: Field, source: Contributed) -> Form:
    full = heading is main_heading(source.record) and record_status(source.record) == "established"
    return Form(heading, 0, (source.library,), established=full and leads_headings(source.record))


def _best_first(sources: list[Contributed], ranked: Sequence[Form]) -> list[Contributed]:
    """By the rank of their headings; then the fully established, the fullest, and last by content."""
    places = {conflict_key(form.field): place for place, form in enumerate(ranked)}

    def key(source: Contributed) -> tuple[object, ...]:
        record = source.record
        place = places.get(clean_key(equivalents(record)[0]), len(places))
        provisional = record_status(record) != "established"
        content = (source.library, record.leader, record.controls, record.fields)
        return (not leads_headings(record), place, provisional, -len(record.fields), content)

    return sorted(sources, key=key)


def _with_heading(record: Record, heading: Field, preferred: Field) -> Record:
    """The base under the form that the policy prefers to its own heading, if there is one."""
    if preferred.tag != heading.tag or conflict_key(preferred) == clean_key(heading):
        return record
    if heading.first("6") or conflict_key(preferred) in map(conflict_key, block(record, "5")):
        return record
    record = replace(record, fields=tuple(preferred if field is heading else field for field in record.fields))
    return upkeep.with_personal_name_code(upkeep.trace_former(record, heading))


def _own_language(base: Record, forms: Sequence[Form], edited: bool) -> list[Form]:
    """A record's own heading as a form of its language, so that no member's form of that language displaces it.

    That is the language of those who use it; or else, in a member's record, the 040 $b; or else the letters tell.
    """
    heading = clean_heading(equivalents(base)[0])
    stated = [form for form in forms if form.language]
    if not stated or heading_script(heading) != ARABIC:
        return []
    language = None if edited else cataloguing_language(base)
    if script_of_language(language) != ARABIC:
        if any(clean_heading(form.field).subfields == heading.subfields for form in stated):
            return []
        language = "per" if language_of(display_text(heading)) == "fa" else "ara"
    return [Form(heading, 0, language=language, established=record_status(base) == "established")]
