"""Reading records and parsing their names before the turn, on whichever instance has their partition."""

from collections.abc import Mapping

from mustanad_authority.domain import extraction
from mustanad_authority.domain.linked_record import AccessPoint
from mustanad_authority.domain.model import Name
from mustanad_authority.domain.profiles import ProfileCache
from mustanad_contracts.records import RecordChanged
from mustanad_runtime.pacing import paced

ReadAhead = dict[tuple[str, int], list[AccessPoint]]
"""The access points of bibliographic records, by key and version. Whoever uses a record's takes them out."""


async def read_records(records: Mapping[str, RecordChanged], profiles: ProfileCache) -> ReadAhead:
    """Extract the access points, and parse each name that is not in the cache as it would be if it were new."""
    read: ReadAhead = {}
    async for key, event in paced(records.items()):
        if event.kind == "bibliographic":
            read[key, event.version] = headings = extraction.read_headings(event)
            for heading in headings:
                if "name" in heading and heading["name"] not in profiles:
                    profiles.of(_as_new(heading))
    return read


def _as_new(heading: AccessPoint) -> Name:
    name = Name(heading["name"], "heading", heading["type"], identifiers=extraction.name_identifiers(heading))
    name.forms, name.context = [form.to_data() for form in extraction.spelt_forms(heading)], heading["context"]
    return name
