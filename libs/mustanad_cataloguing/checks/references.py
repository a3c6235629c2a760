"""References across the file: blind, one-way, contradictory and circular (MA-27, MA-86 to MA-88, MA-102, MA-103)."""

from collections.abc import Iterator

from mustanad_cataloguing.authority import block, control_code, fixed, in_block
from mustanad_cataloguing.checks.neighbours import Neighbours, heading_of, may_be_traced, named
from mustanad_cataloguing.displays import cited_headings, note_text
from mustanad_cataloguing.lookup import CITING_TAGS, heading_key, record_id, text_key, variant_key
from mustanad_cataloguing.messages import at, found
from mustanad_cataloguing.relating import ABOVE, EARLIER, LATER, Relation, link_key, reciprocal_tracing, relation_of
from mustanad_marc.findings import Finding
from mustanad_marc.headings import display_text
from mustanad_marc.mnemonic import format_field
from mustanad_marc.record import Field, Record


def check_references(file: Neighbours) -> Iterator[Finding]:
    """Check a record's references against the records that they lead to."""
    record = file.record
    for index, field in enumerate(record.fields):
        if in_block(field, "5") and not file.names_me(field):
            yield from (at(record, index, finding) for finding in _see_also(file, field))
        elif field.tag in CITING_TAGS:
            yield from (at(record, index, finding) for finding in _citing(file, field))
    if fixed(record, 9) == "b":
        for other in file.in_same_file(file.under(variant_key(file.heading))):
            yield found("MA-27.untraced", file.heading.tag, other=named(other))


def _see_also(file: Neighbours, field: Field) -> Iterator[Finding]:
    text, body = display_text(field), file.heading.tag in ("110", "111")
    targets = file.established(field)
    if not targets:
        tracing = file.under(variant_key(field))
        if tracing := [other for other in tracing if link_key(field) in map(link_key, block(other, "4"))]:
            yield found("MA-86.variant", text=text, other=named(tracing[0]))
        else:
            yield found("MA-86.blind", text=text)
        return
    relation = relation_of(field)
    if relation is None:
        return
    if relation.name in ABOVE and _climbs_back(file, targets):
        yield found("CM-96.cycle" if body else "MA-88.cycle", text=text)
        return
    back = [relation_of(own) for target in targets for own in block(target, "5") if file.names_me(own)]
    if any(_answers(relation, other) for other in back) or (relation.code in ("g", "t") and not field.first("i")):
        return
    wanted = format_field(reciprocal_tracing(file.heading, field, record_id(file.record)))
    if relation.name in EARLIER | LATER and (not body or not field.first("i")):
        yield found("MA-87.contradicts" if relation in back else "MA-87.one-way", other=named(targets[0]), field=wanted)
    else:
        name = "CM-96.one-way" if body or field.first("i") else "MA-88.one-way"
        yield found(name, other=named(targets[0]), field=wanted)


def _answers(relation: Relation, back: Relation | None) -> bool:
    """Any "later" answers any "earlier", since catalogues write mergers either way (CM-99)."""
    if back is None or relation.name == "related" or back.name == relation.reciprocal:
        return True
    return (relation.name in EARLIER and back.name in LATER) or (relation.name in LATER and back.name in EARLIER)


def _climbs_back(file: Neighbours, start: list[Record]) -> bool:
    waiting, seen = list(start), set()
    while waiting:
        record = waiting.pop()
        if (identity := (record.control("001"), heading_of(record))) in seen:
            continue
        seen.add(identity)
        for field in block(record, "5"):
            if (relation := relation_of(field)) and relation.name in ABOVE:
                if file.names_me(field):
                    return True
                waiting += file.established(field)
    return False


def _citing(file: Neighbours, field: Field) -> Iterator[Finding]:
    """A 260, 360 or 680 may cite a pattern, so only a 663 or 664 must resolve."""
    own = text_key(display_text(file.heading))
    for text in cited_headings(field):
        targets = [other for other in file.under(heading_key(text)) if may_be_traced(other)]
        if field.tag in ("663", "664"):
            rule, tracings, code = ("MA-102", "5", "c") if field.tag == "663" else ("MA-103", "4", "b")
            if not targets:
                yield found(f"{rule}.blind", text=text)
            elif not any(file.names_me(f) and control_code(f, 3) == code for t in targets for f in block(t, tracings)):
                yield found(f"{rule}.one-way", other=named(targets[0]))
        elif targets and field.tag == "260" and fixed(file.record, 9) == "c":
            if not any(file.names_me(tracing) for target in targets for tracing in block(target, "4")):
                yield found("MA-27.traced", other=named(targets[0]))
        elif targets and not any(own in text_key(note_text(note)) for t in targets for note in t.tagged("681")):
            yield found("MA-123.example", other=named(targets[0]))
