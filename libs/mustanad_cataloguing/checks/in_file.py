"""An authority record against the rest of the file: conflicts, parents and namesakes (MA-55, MA-135 to MA-137)."""

from collections.abc import Iterator
from dataclasses import replace

from mustanad_cataloguing.authority import (
    block,
    in_block,
    is_former_place,
    is_live,
    leads_headings,
    main_heading,
    record_status,
)
from mustanad_cataloguing.checks.neighbours import Neighbours, heading_of, may_be_traced, named
from mustanad_cataloguing.checks.references import check_references
from mustanad_cataloguing.checks.subjects import check_subject
from mustanad_cataloguing.lookup import (
    Lookup,
    bare_name_key,
    heading_key,
    inner_names,
    is_body,
    parents,
    qualifying_places,
    variant_key,
)
from mustanad_cataloguing.messages import at, found
from mustanad_cataloguing.replacing import replacement
from mustanad_cataloguing.universities import university_faults
from mustanad_cataloguing.vocabulary import larger_places
from mustanad_cataloguing.years import heading_dates, years_of_name
from mustanad_marc.findings import Finding
from mustanad_marc.headings import display_text
from mustanad_marc.keys import conflict_key, match_key, told_apart
from mustanad_marc.record import Field, Record


def check_in_file(record: Record, lookup: Lookup) -> list[Finding]:
    """What is wrong between this record and the others. `lookup` must answer the keys of `needed_keys`."""
    heading = main_heading(record)
    if heading is None or not is_live(record):
        unclear = heading and record_status(record) == "replaced" and replacement(record, lookup) is None
        return [found("MA-15.unclear", "682")] if unclear else []
    file = Neighbours(record, lookup)
    findings = list(check_references(file))
    missing: set[str] = set()
    for index, field in enumerate(record.fields):
        here: list[Finding] = []
        if field is heading and may_be_traced(record):
            here += _heading_conflicts(file)
            here += _namesakes(file) if is_body(heading) else ()
            here += _former_places(file) if heading.tag == "151" else ()
            here += check_subject(heading, lookup, own=record) if heading.tag < "180" else ()
        elif in_block(field, "4"):
            here += _variant_conflicts(file, field)
        if in_block(field, "145"):
            here += _missing_parents(file, field, missing)
        findings += (at(record, index, finding) for finding in here)
    return findings


def _graded(finding: Finding, *records: Record) -> Finding:
    """A clash with a provisional record is a case for review, and not yet an error."""
    provisional = any(record_status(record) == "provisional" for record in records)
    return replace(finding, severity="warning") if provisional else finding


def _conflict(one: Field, other: Field) -> bool:
    return conflict_key(one) == conflict_key(other) and not told_apart(one, other)


def _headed(file: Neighbours, field: Field) -> list[Record]:
    others = file.in_same_file(file.under(heading_key(field)))
    return [other for other in others if may_be_traced(other) and _conflict(field, heading_of(other))]


def _tracing(file: Neighbours, field: Field) -> list[Record]:
    others = file.in_same_file(file.under(variant_key(field)))
    return [other for other in others if any(_conflict(field, variant) for variant in block(other, "4"))]


def _heading_conflicts(file: Neighbours) -> Iterator[Finding]:
    for other in _headed(file, file.heading):
        yield _graded(found("MA-135.conflict", other=named(other)), file.record, other)
    for other in _tracing(file, file.heading):
        yield _graded(found("MA-136.traced", other=named(other)), file.record, other)


def _variant_conflicts(file: Neighbours, field: Field) -> Iterator[Finding]:
    text = display_text(field)
    for other in _headed(file, field):
        yield _graded(found("MA-136.other", text=text, other=named(other)), file.record, other)
    if others := _tracing(file, field):
        yield found("MA-137.shared", text=text, other=named(others[0]))


def _missing_parents(file: Neighbours, field: Field, said: set[str]) -> Iterator[Finding]:
    """A variant of a name and title is often under a variant of the name, which needs no record."""
    above = list(parents(field))
    for parent in above:
        author = parent is above[-1] and bool(field.first("t"))
        key = conflict_key(parent)
        if key in said or (author and field.tag[0] != "1") or file.names_me(parent) or file.established(parent):
            continue
        said.add(key)
        yield found("MA-53.name" if author else "MA-55.parent", text=display_text(parent))


def _namesakes(file: Neighbours) -> Iterator[Finding]:
    heading = file.heading
    others = [other for other in file.under(bare_name_key(heading)) if leads_headings(other)]
    if heading.first("d"):
        for other in others:
            own, theirs = (_keys(field) for field in (heading, heading_of(other)))
            if own["d"] == theirs["d"] and own["c"] != theirs["c"] and (own["n"] == theirs["n"] or not own["n"]):
                yield found("CM-85.places", other=named(other))
    elif heading.tag == "110" and heading_dates(heading) is None and "(" not in display_text(heading):
        dated = [other for other in others if heading_dates(heading_of(other)) and not heading_of(other).first("d")]
        if len(dated) > 1:
            yield found("CM-98.undated", other=" ; ".join(map(named, dated)))
    for name in () if any(university_faults(heading)) else inner_names(heading):
        if parent := next((other for other in file.under(heading_key(name)) if heading_of(other).tag == "110"), None):
            yield found("CM-47.contains", other=named(parent))
            break
    start, end = years_of_name(file.record, heading)
    for name in qualifying_places(heading):
        for place in file.under(heading_key(name)):
            renamed = years_of_name(place, heading_of(place))[1] if heading_of(place).tag == "151" else None
            if renamed and (start or end) and (end is None or end > renamed):
                yield found("CM-32.renamed", text=name, value=renamed)


def _former_places(file: Neighbours) -> Iterator[Finding]:
    """A place is qualified by the name that its country has now (MA-63)."""
    for name in larger_places(file.heading.first("a") or ""):
        places = [other for other in file.under(heading_key(name)) if heading_of(other).tag == "151"]
        if places and all(map(is_former_place, places)):
            yield found("MA-63.former", text=name)


def _keys(heading: Field) -> dict[str, str]:
    return {c: match_key(heading._replace(subfields=tuple(s for s in heading.subfields if s[0] == c))) for c in "ndc"}
