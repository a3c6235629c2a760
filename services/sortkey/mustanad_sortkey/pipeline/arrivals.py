"""What filing reads of the events about records and authorities. The rest of each is never decoded."""

from typing import NamedTuple

from mustanad_contracts.authorities import LIVE, AuthorityChanged, AuthorityStatus
from mustanad_contracts.event import Event, newest
from mustanad_contracts.records import RecordChanged, RecordKind, record_key
from mustanad_marc.record import Record

#: Description, notes and local fields of a bibliographic record, from which nothing is filed.
_NEVER_FILED = ("3", "5", "9", "85")


class RecordToFile(Event):
    topic = RecordChanged.topic
    event_type = RecordChanged.event_type

    library: str
    control_number: str
    kind: RecordKind
    withdrawn: bool = False
    record: Record

    @property
    def key(self) -> str:
        return record_key(self.library, self.kind, self.control_number)


class AuthorityToFile(Event):
    topic = AuthorityChanged.topic
    event_type = AuthorityChanged.event_type

    id: str
    revision: int
    status: AuthorityStatus
    record: Record

    @property
    def key(self) -> str:
        return self.id


class Arrival(NamedTuple):
    revision: int
    """The record's version, or the authority's revision, which a change in its holdings does not raise."""
    record: Record | None


def arrivals(events: list[Event]) -> dict[str, Arrival]:
    """Return the newest version of each authority and bibliographic record among these events."""
    found = {
        id: Arrival(event.revision, event.record if event.status in LIVE else None)
        for id, event in newest(events, AuthorityToFile).items()
    }
    for key, event in newest(events, RecordToFile).items():
        if event.kind == "bibliographic":
            fields = tuple([field for field in event.record.fields if not field.tag.startswith(_NEVER_FILED)])
            kept = Record(event.record.leader, event.record.controls, fields)
            found[key] = Arrival(event.version, None if event.withdrawn else kept)
    return found
