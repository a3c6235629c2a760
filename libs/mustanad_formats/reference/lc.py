"""The Library of Congress's name authorities, as MARC records."""

import re

from mustanad_cataloguing.authority import block, fixed, is_live, leads_headings, main_heading
from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_formats.reference.entities import identifier, make_entity
from mustanad_marc.headings import NAME_TYPES, authority_type, name_part
from mustanad_marc.identifiers import record_identifiers
from mustanad_marc.record import Field, Record

_KEPT = ("046", "500", "510", "511", "667", "673")
_MAX_KEPT = 30


def read_authority(record: Record) -> ReferenceEntity | None:
    """Read the record of a person, body or meeting.

    Any other gives None, as do a deleted one and one that is not of the name file: the subject file has families too.
    """
    heading, number = main_heading(record), record.first("010")
    id = identifier(f"(DLC){number.first('a')}") if number else None
    if not (id and heading and record.is_authority and is_live(record) and leads_headings(record)):
        return None
    if not id.startswith("lccn:n") or authority_type(heading) not in NAME_TYPES:
        return None
    names = [field for field in block(record, "1") + block(record, "4") if authority_type(field) in NAME_TYPES]
    cited = (re.split("[,،]", field.first("a") or "")[0] for field in record.tagged("670"))
    stated = Record("", (), tuple(record.tagged("024")))
    return make_entity(
        id,
        [name_part(heading)],
        (_as_heading(field) for field in names if field is not heading),
        identifiers=sorted(record_identifiers(stated, "")),
        dates=(heading.first("d") or "").strip(" ,.") if heading.tag == "100" else "",
        attributes=record.tagged(*_KEPT)[:_MAX_KEPT],
        titles=(*(field.first("a") or "" for field in record.tagged("672")), *cited),
        undifferentiated=fixed(record, 32) == "b",
    )


def _as_heading(field: Field) -> Field:
    return name_part(field.with_tag("1" + field.tag[1:]))
