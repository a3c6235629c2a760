"""What filing reads of the events about records and authorities. The rest of each is never decoded.

A record stays in JSON until it is filed: a batch of decoded records outgrows the processor's cache.
"""

from typing import Any, ClassVar, Self

import msgspec

from mustanad_contracts.authorities import LIVE, AuthorityChanged, AuthorityStatus
from mustanad_contracts.event import Event, newest
from mustanad_contracts.records import RecordChanged, RecordKind, record_key
from mustanad_marc.record import Record

#: Description, notes and local fields of a bibliographic record, from which nothing is filed.
_NEVER_FILED = ("3", "5", "9", "85")
#: The same of an authority record. Most of its revisions only cite another source.
_NEVER_FILED_OF_AUTHORITY = ("0", "67", "9")


class _RecordPart(msgspec.Struct):
    version: int
    library: str
    control_number: str
    kind: RecordKind
    record: msgspec.Raw
    withdrawn: bool = False


class _AuthorityPart(msgspec.Struct):
    version: int
    id: str
    revision: int
    status: AuthorityStatus
    record: msgspec.Raw


class Arrival(Event):
    """A version of a source."""

    contract: ClassVar[type[Event]]

    source: str
    revision: int
    """The record's version, or the authority's revision, which a change in its holdings does not raise."""
    record: bytes | None
    """In JSON. None once it is withdrawn, merged or deleted."""
    is_filed: bool = True
    """False for a member's authority record, which is filed through its authority."""

    @property
    def key(self) -> str:
        return self.source

    @classmethod
    def model_validate_json(cls, json_data: str | bytes | bytearray, **_: Any) -> Self:
        """Decode a message. The contract judges one that is not in the usual form."""
        try:
            return cls._read(json_data)
        except ValueError:
            return cls._read(cls.contract.model_validate_json(json_data).model_dump_json())

    @classmethod
    def _read(cls, message: str | bytes | bytearray) -> Self:
        raise NotImplementedError

    def filed_part(self) -> Record | None:
        """Decode the record, less the fields from which nothing is filed, and the marks of its having been revised."""
        if self.record is None:
            return None
        record = msgspec.json.decode(self.record, type=Record)
        unwanted = _NEVER_FILED if "/" in self.source else _NEVER_FILED_OF_AUTHORITY
        controls = tuple([control for control in record.controls if control[0] != "005"])
        fields = tuple([field for field in record.fields if not field.tag.startswith(unwanted)])
        leader = record.leader
        return Record(leader[:5] + "n" + leader[6:] if leader[5:6] == "c" else leader, controls, fields)


class RecordToFile(Arrival):
    contract = RecordChanged
    topic = RecordChanged.topic
    event_type = RecordChanged.event_type

    @classmethod
    def _read(cls, message: str | bytes | bytearray) -> Self:
        part = msgspec.json.decode(message, type=_RecordPart)
        return cls(
            version=part.version,
            source=record_key(part.library, part.kind, part.control_number),
            revision=part.version,
            record=None if part.withdrawn else bytes(part.record),
            is_filed=part.kind == "bibliographic",
        )


class AuthorityToFile(Arrival):
    contract = AuthorityChanged
    topic = AuthorityChanged.topic
    event_type = AuthorityChanged.event_type

    @classmethod
    def _read(cls, message: str | bytes | bytearray) -> Self:
        part = msgspec.json.decode(message, type=_AuthorityPart)
        record = bytes(part.record) if part.status in LIVE else None
        return cls(version=part.version, source=part.id, revision=part.revision, record=record)


def arrivals(events: list[Event]) -> dict[str, Arrival]:
    """Return the newest version of each authority and bibliographic record among these events."""
    return {key: arrival for key, arrival in newest(events, Arrival).items() if arrival.is_filed}
