"""What must follow when an authority record is edited, renamed or deleted (MA-11 to MA-18, MA-33, MA-42)."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from mustanad_cataloguing.authority import FILL, block, fixed, in_block, is_live, leads_headings, main_heading
from mustanad_cataloguing.coding import timestamp
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_marc.headings import display_text, heading_script
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record
from mustanad_text.folding import tidy


def with_controls(record: Record, values: dict[str, str]) -> Record:
    """Return the record with these control fields set."""
    kept = [control for control in record.controls if control[0] not in values]
    return replace(record, controls=tuple(sorted([*kept, *values.items()], key=lambda control: control[0])))


def with_fixed(record: Record, position: int, codes: str) -> Record:
    """Return the record with codes set at a position of its 008."""
    value = record.control("008")
    if value is None or len(value) < position + len(codes):
        return record
    return with_controls(record, {"008": value[:position] + codes + value[position + len(codes) :]})


def with_leader(record: Record, position: int, code: str) -> Record:
    """Return the record with a code set at a position of its leader."""
    if len(record.leader) <= position:
        return record
    return replace(record, leader=record.leader[:position] + code + record.leader[position + 1 :])


def with_fields(record: Record, added: Iterable[Field]) -> Record:
    """Return the record with these fields added.

    Each new field goes after the last one whose tag is not higher. No field that was there moves.
    """
    fields = list(record.fields)
    for field in added:
        place = len(fields)
        while place and fields[place - 1].tag > field.tag:
            place -= 1
        fields.insert(place, field)
    return Record(record.leader, record.controls, tuple(fields))


def with_modifier(record: Record, agency: str) -> Record:
    """Add the agency in 040 $d, unless it is already the last (MA-42)."""
    source = record.first("040")
    if source is None:
        return with_fields(record, [Field("040", "  ", (("c", agency), ("d", agency)))])
    if [code.strip().casefold() for code in source.values("d")[-1:]] == [agency.casefold()]:
        return record
    signed = source._replace(subfields=(*source.subfields, ("d", agency)))
    return replace(record, fields=tuple(signed if field is source else field for field in record.fields))


def with_evaluation(record: Record, reviewed: bool) -> Record:
    """Set 008/29 after tracings came or went (MA-33). Tracings that no cataloguer has seen are `b`."""
    code = fixed(record, 29)
    if code == FILL:
        return record
    if not block(record, "45"):
        return with_fixed(record, 29, "n")
    return record if reviewed and code != "n" else with_fixed(record, 29, "a" if reviewed else "b")


def heading_changed(old: Record, new: Record) -> bool:
    """Whether the 1XX reads differently. If not, an edit changes no bibliographic record."""
    before, after = main_heading(old), main_heading(new)
    return (before and clean_heading(before)) != (after and clean_heading(after))


def trace_former(record: Record, former: Field) -> Record:
    """Keep a former heading as a 4XX with `$w nne`, and drop a 4XX that has become the heading (MA-18, MA-136)."""
    heading = main_heading(record)
    tracing = clean_heading(former, "4")
    if heading is None or not tracing.subfields:
        return record
    key, former_key = conflict_key(heading), conflict_key(former)
    if key == former_key:
        return record
    kept = (
        f for f in record.fields if not in_block(f, "4") or f.first("6") or conflict_key(f) not in (key, former_key)
    )
    tracing = tracing._replace(subfields=(("w", "nne"), *tracing.subfields))
    return with_fields(replace(record, fields=tuple(kept)), [tracing])


def with_personal_name_code(record: Record) -> Record:
    """Set 008/32 for the heading that the record now has (MA-34)."""
    heading, code = main_heading(record), fixed(record, 32)
    if heading is None or code == FILL or not leads_headings(record):
        return record
    person = heading.tag == "100" and heading.indicators[:1] != "3"
    return with_fixed(record, 32, "n" if not person else "a" if code == "n" else code)


def stamp_edit(old: Record, new: Record, *, agency: str, when: datetime, reason: str = "") -> Record:
    """An edited record as it is saved. It keeps its number, date of entry and creating agency, whatever was typed."""
    record = with_controls(new, {tag: value for tag, value in old.controls if tag in ("001", "003")})
    record = with_controls(record, {"005": timestamp(when)})
    if entered := old.control("008"):
        record = (
            with_fixed(record, 0, entered[:6]) if record.control("008") else with_controls(record, {"008": entered})
        )
    record = with_modifier(_with_creator(record, old), agency)
    if len(record.leader) != 24:
        record = replace(record, leader=record.leader or old.leader)
    former, heading = main_heading(old), main_heading(record)
    if former and heading and heading_changed(old, record):
        record = with_personal_name_code(record)
        if leads_headings(record) or former.tag >= "180":
            record = trace_former(record, former)
        if tidy(reason):
            note = (("a", f"{agency}, {when:%Y-%m-%d}:"), ("b", f"({tidy(reason)})"))
            record = with_fields(record, [Field("670", "  ", note)])
    if is_live(record):
        record = with_leader(record, 5, "a" if (old.leader[17:18], record.leader[17:18]) == ("o", "n") else "c")
    return with_evaluation(record, reviewed=True)


def _with_creator(record: Record, old: Record) -> Record:
    before, source = old.first("040"), record.first("040")
    if before is None or (source and source.values("a") == before.values("a")):
        return record
    if source is None:
        return with_fields(record, [before])
    parts = (*(s for s in before.subfields if s[0] == "a"), *(s for s in source.subfields if s[0] != "a"))
    return replace(record, fields=tuple(f._replace(subfields=parts) if f is source else f for f in record.fields))


def establish(record: Record) -> Record:
    """The record as complete and fully established (MA-12, MA-39). Save it through `stamp_edit`."""
    record = with_leader(record, 17, "n")
    return with_fixed(record, 33, "a") if leads_headings(record) else record


def deleted_record(
    record: Record, *, agency: str, when: datetime, successors: Sequence[tuple[str, Field]] = (), reason: str = ""
) -> Record:
    """The record that stays under a withdrawn id, with a 682 (MA-13, MA-14, MA-17).

    `successors` are ids with their headings. With none the record is deleted (`d`), with one replaced (`x`), and with
    more split (`s`).
    """
    status = "dxs"[min(len(successors), 2)]
    heading = main_heading(record)
    arabic = heading is not None and heading_script(heading) == "Arab"
    parts = [("i", _DELETION[status][arabic])]
    for id, successor in successors:
        parts += [("a", display_text(successor)), ("0", f"({OWN_CODE}){id}")]
    if tidy(reason):
        parts.append(("i", f"({tidy(reason)})"))
    record = replace(record, fields=tuple(field for field in record.fields if field.tag != "682"))
    record = with_modifier(with_fields(record, [Field("682", "  ", tuple(parts))]), agency)
    return with_leader(with_controls(record, {"005": timestamp(when)}), 5, status)


_DELETION = {
    "d": ("This heading has been deleted", "حذف هذا الرأس"),
    "x": ("This heading has been replaced by", "حل محل هذا الرأس"),
    "s": ("This heading has been split into", "قسم هذا الرأس إلى"),
}
