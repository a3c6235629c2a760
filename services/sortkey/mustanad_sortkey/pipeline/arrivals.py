"""What filing reads of the events about records and authorities. The rest of each is never decoded.

A record stays in JSON until it is filed: a batch of decoded records outgrows the processor's cache.
"""

from typing import NamedTuple

import msgspec

from mustanad_contracts.authorities import LIVE, AuthorityChanged, AuthorityStatus
from mustanad_contracts.event import Event, newest
from mustanad_contracts.records import RecordChanged, RecordKind, record_key
from mustanad_marc.record import Record
from mustanad_runtime.messaging.partly_read import Part, PartlyRead

#: Description, notes and local fields of a bibliographic record, from which nothing is filed.
_NEVER_FILED = ("3", "5", "9", "85")
#: The same of an authority record. Most of its revisions only cite another source.
_NEVER_FILED_OF_AUTHORITY = ("0", "67", "9")


class _RecordPart(Part, kw_only=True):
    library: str
    control_number: str
    kind: RecordKind
    record: msgspec.Raw
    withdrawn: bool = False

    @property
    def key(self) -> str:
        return record_key(self.library, self.kind, self.control_number)


class _AuthorityPart(Part, kw_only=True):
    id: str
    revision: int
    status: AuthorityStatus
    record: msgspec.Raw

    @property
    def key(self) -> str:
        return self.id


class RecordToFile(PartlyRead[_RecordPart]):
    contract = RecordChanged
    part_type = _RecordPart


class AuthorityToFile(PartlyRead[_AuthorityPart]):
    contract = AuthorityChanged
    part_type = _AuthorityPart


class Arrival(NamedTuple):
    """A version of a source."""

    revision: int
    """The record's version, or the authority's revision, which a change in its holdings does not raise."""
    record: msgspec.Raw | None
    """None once it is withdrawn, merged or deleted."""
    never_filed: tuple[str, ...]

    def filed_part(self) -> Record | None:
        """Decode the record, less the fields from which nothing is filed, and the marks of its having been revised."""
        if self.record is None:
            return None
        record = msgspec.json.decode(self.record, type=Record)
        controls = tuple([control for control in record.controls if control[0] != "005"])
        fields = tuple([field for field in record.fields if not field.tag.startswith(self.never_filed)])
        leader = record.leader
        return Record(leader[:5] + "n" + leader[6:] if leader[5:6] == "c" else leader, controls, fields)


def arrivals(events: list[Event]) -> dict[str, Arrival]:
    """Return the newest version of each authority and bibliographic record among these events."""
    found = {
        id: Arrival(one.part.revision, one.part.record if one.part.status in LIVE else None, _NEVER_FILED_OF_AUTHORITY)
        for id, one in newest(events, AuthorityToFile).items()
    }
    for key, one in newest(events, RecordToFile).items():
        if one.part.kind == "bibliographic":
            found[key] = Arrival(one.version, None if one.part.withdrawn else one.part.record, _NEVER_FILED)
    return found
