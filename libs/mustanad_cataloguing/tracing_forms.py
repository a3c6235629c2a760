"""The forms that members use, written into an authority record: other scripts, other languages and variants."""

from collections.abc import Sequence
from dataclasses import replace

from mustanad_cataloguing.authority import block, main_heading
from mustanad_cataloguing.merging import add_new
from mustanad_cataloguing.policy import Form, Policy, rank_forms, standing
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_cataloguing.scripts import LANGUAGE_MARK, as_equivalent, equivalents, script_code, stated_language
from mustanad_cataloguing.upkeep import with_fields
from mustanad_marc.headings import heading_script
from mustanad_marc.keys import conflict_key
from mustanad_marc.linkage import next_link_number
from mustanad_marc.record import Field, Record
from mustanad_text.scripts import NO_SCRIPT


def clean_key(field: Field) -> str:
    """Return the conflict key of a field's clean heading."""
    return conflict_key(clean_heading(field))


def with_forms(
    record: Record, ranked: Sequence[Form], policy: Policy, variants: Sequence[Form] | None = None
) -> Record:
    """The best form of each script that the record lacks, and a 4XX for each of the `variants`, or else of these."""
    own = equivalents(record)
    heading = own[0]
    key = clean_key(heading)
    others = [form for form in ranked if conflict_key(form.field) != key]
    seen = [form.field for form in (others if variants is None else variants) if conflict_key(form.field) != key]
    if not others and not seen:
        return record
    partners = {clean_key(field) for form in ranked if conflict_key(form.field) == key for field in form.paired_with}

    def rank(form: Form) -> tuple[object, ...]:
        return standing(form, policy, conflict_key(form.field) in partners or key in map(clean_key, form.paired_with))

    covered = {NO_SCRIPT, *map(heading_script, own)}
    for form in sorted(others, key=rank) if len(others) > 1 else others:
        if form.field.tag == heading.tag and (script := heading_script(form.field)) not in covered:
            covered.add(script)
            seen.append(form.field)
            field = _with_language(form.field, form.language)
            in_880 = policy.other_scripts == "880"
            record = _with_880(record, field) if in_880 else with_fields(record, [as_equivalent(field)])
    see_also = {conflict_key(field) for field in block(record, "5")}
    seen = [field for field in seen[: policy.most_variants] if conflict_key(field) not in see_also]
    return add_new(record, [field.with_tag("4" + field.tag[1:]) for field in seen])


def with_languages(record: Record, forms: Sequence[Form], policy: Policy) -> Record:
    """A 7XX for the best form of each language that the record does not yet serve.

    Spellings are compared as they are written: حسین and حسين have one conflict key, but only one is Arabic.
    """
    for language in sorted({form.language for form in forms if form.language}):
        own = equivalents(record, automatic=True)
        used = [form for form in forms if form.language == language and form.field.tag[1:] == own[0].tag[1:]]
        spellings = {clean_heading(form.field).subfields for form in used}
        first_in_script = {heading_script(field): field for field in reversed(own)}
        covered = {NO_SCRIPT, *(heading_script(field) for field in own if stated_language(field) == language)}
        covered |= {script for script, field in first_in_script.items() if clean_heading(field).subfields in spellings}
        for form in rank_forms(used, policy):
            if (script := heading_script(form.field)) not in covered:
                covered.add(script)
                record = with_fields(record, [as_equivalent(_with_language(form.field, language))])
    return record


def _with_language(field: Field, language: str | None) -> Field:
    return field._replace(subfields=(*field.subfields, ("7", LANGUAGE_MARK + language))) if language else field


def _with_880(record: Record, field: Field) -> Record:
    heading = main_heading(record)
    assert heading is not None
    link = heading.first("6") or f"880-{next_link_number(record):02}"
    if not heading.first("6"):
        linked = heading._replace(subfields=(("6", link), *heading.subfields))
        record = replace(record, fields=tuple(linked if own is heading else own for own in record.fields))
    back = field.tag + link[3:].partition("/")[0] + script_code(heading_script(field))
    return with_fields(record, [Field("880", field.indicators, (("6", back), *field.subfields))])
