"""Making one of an authority's forms its heading, or its preferred form in another script."""

from dataclasses import replace

from mustanad_cataloguing.authority import in_block
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_cataloguing.scripts import as_equivalent, equivalents, stated_language
from mustanad_cataloguing.upkeep import with_fields
from mustanad_marc.headings import heading_script
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record


def with_preferred_form(record: Record, form: Field, *, parallel: bool = False) -> Record:
    """Return the record with a form as its 1XX; or with `parallel`, as the preferred form in the form's own script.

    A 1XX that gives way to another script stays as the preferred form in its own. Save the result through
    `stamp_edit`, which traces the former heading.
    """
    form, (heading, *others) = clean_heading(form), equivalents(record)
    script = heading_script(form)
    rivals = sorted(
        (one for one in others if heading_script(one) == script), key=lambda one: bool(stated_language(one))
    )
    if script == heading_script(heading):
        changed = {heading: _reworded(heading, form)} | {one: None for one in rivals if _reads_as(one, form)}
        return _changed(record, changed)
    if parallel:
        new = _reworded(rivals[0], form) if rivals else as_equivalent(form)
        return _changed(record, {rivals[0]: new}) if rivals else with_fields(record, [new])
    # The 880s were linked to the former heading, so they become 7XX.
    linked = [one for one in others if one.tag[0] == "1"]
    kept = [as_equivalent(clean_heading(one)) for one in (heading, *linked) if heading_script(one) != script]
    record = _changed(
        record, {heading: form} | {one: None for one in rivals if _reads_as(one, form)} | dict.fromkeys(rivals[:1])
    )
    fields = (f for f in record.fields if not (f.tag == "880" and (f.first("6") or "").startswith("1")))
    fields = (f for f in fields if not (in_block(f, "4") and conflict_key(f) == conflict_key(form)))
    return with_fields(replace(record, fields=tuple(fields)), kept)


def _reads_as(field: Field, form: Field) -> bool:
    return clean_heading(field).subfields == form.subfields


def _reworded(field: Field, form: Field) -> Field:
    """The field keeps its tag, its linkage and its control subfields."""
    before = tuple(one for one in field.subfields if one[0] in "6w")
    after = tuple(one for one in field.subfields if one[0] in "279" and field.tag[0] == "7")
    tag = field.tag[0] + form.tag[1:]
    indicators = form.indicators if tag[0] == "1" else form.indicators[0] + field.indicators[1]
    return Field(tag, indicators, (*before, *form.subfields, *after))


def _changed(record: Record, changes: dict[Field, Field | None]) -> Record:
    """`equivalents` gives an 880 under the tag that it stands for, so a field is known by its subfields."""
    by_text = {(old.tag[0] == "7", old.subfields): new for old, new in changes.items()}
    fields = []
    for field in record.fields:
        new = by_text.get((field.tag[0] == "7", field.subfields), field) if field.tag[0] in "178" else field
        fields += [new.with_tag("880") if field.tag == "880" else new] if new else []
    return replace(record, fields=tuple(fields))
