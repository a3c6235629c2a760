"""The obsolete 440 of a bibliographic record, as a series statement and its added entry (MA-116, MA-159)."""

from dataclasses import replace

from mustanad_cataloguing.upkeep import with_fields
from mustanad_marc.headings import trim
from mustanad_marc.keys import conflict_key
from mustanad_marc.linkage import next_link_number, pair_fields
from mustanad_marc.record import Field, Record, Subfield


def with_traced_series(record: Record) -> tuple[Record, dict[int, int]]:
    """The record with a 490 in the place of each 440; and for each 440, by occurrence, the occurrence of its 830.

    New fields follow the others of their tag, so no other field's occurrence changes.
    """
    places = [index for index, field in enumerate(record.fields) if field.tag == "440" and field.first("a")]
    if not places:
        return record, {}
    fields, partners, number = list(record.fields), pair_fields(record).partners, next_link_number(record)
    entries = list(map(_access_point, record.tagged("830")))
    added, moved = [], {}
    for index in places:
        field, alternates = record.fields[index], partners.get(index, [])
        entry = _entry(field, "830", f"880-{number:02}" if alternates else None)
        if _access_point(entry) not in entries:
            entries.append(_access_point(entry))
            added.append(entry)
            for other in (record.fields[place] for place in alternates):
                script = "".join((other.first("6") or "").partition("/")[1:])
                added.append(_entry(other, "880", f"830-{number:02}{script}"))
            number += bool(alternates)
        moved[sum(own.tag == "440" for own in record.fields[: index + 1])] = entries.index(_access_point(entry)) + 1
        fields[index] = _statement(field, "490")
        for place in alternates:
            fields[place] = _statement(record.fields[place], "880")
    return with_fields(replace(record, fields=tuple(fields)), added), moved


def _access_point(entry: Field) -> tuple[str, ...]:
    return (conflict_key(entry), *map(trim, entry.values("v")))


def _entry(field: Field, tag: str, link: str | None) -> Field:
    count = field.indicators[1:] if field.indicators[1:].isdigit() else "0"
    parts = tuple(subfield for subfield in field.subfields if subfield[0] != "6")
    return Field(tag, " " + count, (("6", link), *parts) if link else parts)


def _statement(field: Field, tag: str) -> Field:
    """The words as they were transcribed. A 490 has no $n or $p, and no control numbers."""
    parts: list[Subfield] = []
    for code, value in field.subfields:
        if code in "np" and parts and parts[-1][0] == "a":
            parts[-1] = ("a", f"{parts[-1][1].rstrip()} {value}")
        elif code == "6":
            parts.append((code, "490" + value[3:] if value.startswith("440") else value))
        elif code not in "w01":
            parts.append(("a" if code in "np" else code, value))
    return Field(tag, "1 ", tuple(parts))
