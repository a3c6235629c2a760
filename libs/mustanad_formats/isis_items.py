"""Using the ISIS fields of an item again: to resolve its master-file codes, to print it, or to find its old number."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from mustanad_formats.garbled import ungarbled
from mustanad_formats.item import Item

if TYPE_CHECKING:
    from mustanad_aldoc.master import MasterEntry
    from mustanad_aldoc.profiles import Body


def cited_codes(item: Item) -> tuple[str, ...]:
    """Return the master-file codes that a record cites."""
    return item.isis.reading.codes if item.isis and item.isis.reading else ()


def defined_code(item: Item) -> "MasterEntry | None":
    """Return the code and the body of a master-file record."""
    return item.isis.reading.entry if item.isis and item.isis.reading else None


def bodies_by_code(entries: Iterable["MasterEntry"]) -> dict[str, "Body"]:
    """Return what each code stands for. A body's own record outranks those of its units."""
    return {entry.code: entry.body for entry in sorted(entries, key=lambda entry: not entry.is_unit)}


def with_bodies(item: Item, bodies: Mapping[str, "Body"]) -> Item:
    """Convert an item again with the entries of a master file. Those of its profile outrank them (AL-37)."""
    used = {code: bodies[code] for code in cited_codes(item) if code in bodies}
    source = item.isis
    if not (used and item.record and source and source.reading and (profile := source.reading.profile)):
        return item
    from mustanad_aldoc.conversion import read_record

    reading = read_record(source.fields, replace(profile, bodies={**used, **profile.bodies}), source.opening)
    record, found = reading.conversion
    assert record is not None
    findings = [*(one for one in item.findings if one not in source.reading.conversion.findings), *found]
    record = replace(item.record, fields=ungarbled(record, findings).fields)
    source = replace(source, reading=reading, bodies=used)
    return replace(item, record=record, findings=tuple(dict.fromkeys(findings)), isis=source)


def printed_lines(item: Item) -> list[str]:
    """Return an item's printed entry (AL-69). A hidden record has none, nor has one that is not a worksheet."""
    source, record = item.isis, item.record
    profile = source.reading.profile if source and source.reading else None
    if not (source and profile and record) or record.is_deleted or profile.tags == "marc":
        return []
    from mustanad_aldoc import printed_entry

    return printed_entry(source.fields, profile, source.opening)


def own_number(item: Item) -> str | None:
    """Return the 001 that the conversion gives an ISIS record."""
    record = item.isis.reading.conversion.record if item.isis and item.isis.reading else None
    return record.control("001") if record else None


def under_former_number(item: Item) -> Item | None:
    """Return an item under the number that the first release gave it, if that is not its number now."""
    source = item.isis
    if not (item.record and source and source.reading and source.former_fields):
        return None
    from mustanad_aldoc import convert

    former = convert(source.former_fields, source.reading.profile).record
    number = former.control("001") if former else None
    if not number or number == item.control_number or item.control_number != own_number(item):
        return None
    controls = tuple((tag, number if tag == "001" else value) for tag, value in item.record.controls)
    return replace(item, record=replace(item.record, controls=controls), control_number=number)
