"""A subdivided heading against the loaded headings and lists of subdivisions (MA-74, MA-75)."""

from collections.abc import Iterator

from mustanad_cataloguing.authority import (
    fixed,
    heading_thesaurus,
    is_live,
    leads_headings,
    record_kind,
    record_thesaurus,
)
from mustanad_cataloguing.checks.neighbours import file_of, heading_of
from mustanad_cataloguing.lookup import Lookup, as_subdivision, heading_key, leading_parts
from mustanad_cataloguing.messages import found
from mustanad_marc.findings import Finding
from mustanad_marc.headings import display_text, trim
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record

_TYPES = {"x": "ae", "v": "b", "y": "c", "z": "d"}


def check_subject(field: Field, lookup: Lookup, own: Record | None = None) -> list[Finding]:
    """Find the longest established leading part of a 6XX, then check each subdivision after it.

    `lookup` must answer `subject_keys(field)`. For the 1XX of an authority record, `own` is that record: it establishes
    its own last subdivision, so only what comes before must be found.
    """
    thesaurus = record_thesaurus(own) if own else heading_thesaurus(field)

    def filed(heading: Field) -> Iterator[Record]:
        for record in lookup.get(heading_key(heading)) or ():
            name = file_of(record)[0] == "names"
            if is_live(record) and (name or thesaurus is None or record_thesaurus(record) in (None, thesaurus)):
                yield record

    parts = leading_parts(field)
    if len(parts) == 1:
        return []
    for part in parts[bool(own) :]:
        key = conflict_key(part)
        last = next((r for r in filed(part) if leads_headings(r) and _heads(r, part, key)), None)
        if last:
            break
    else:
        return [found("MA-75.lead", field.tag, text=display_text(parts[-1]))]
    findings = []
    rest = parts[0].subfields[len(part.subfields) :]
    for index, (code, value) in enumerate(rest):
        subdivision = as_subdivision(code, value) if code in _TYPES else None
        if code == "z":
            if last and fixed(last, 6) in " n" and not own:
                findings.append(found("MA-74.place", field.tag, text=trim(value), other=display_text(heading_of(last))))
            last = None
        elif subdivision:
            last = next((record for record in filed(subdivision) if _lists(record, code)), None)
            dated = code == "y" and any(map(str.isdigit, value))
            if last is None and not dated and not (own and index == len(rest) - 1):
                findings.append(found("MA-75.subdivision", field.tag, code=code, text=trim(value)))
    return findings


def _heads(record: Record, part: Field, key: str) -> bool:
    heading = heading_of(record)
    return heading.tag[1:] == part.tag[1:] and conflict_key(heading) == key


def _lists(record: Record, code: str) -> bool:
    heading = heading_of(record)
    if heading.tag >= "180":
        return heading.tag == as_subdivision(code, "").tag
    return record_kind(record).endswith("subdivision") and fixed(record, 17) in _TYPES[code] + "|"
