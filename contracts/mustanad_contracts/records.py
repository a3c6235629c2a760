"""Contributed records."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from mustanad_contracts.event import Event, Topic
from mustanad_marc.headings import Heading
from mustanad_marc.record import Record

RecordKind = Literal["bibliographic", "authority"]


def record_key(library: str, kind: RecordKind, control_number: str) -> str:
    """Return a record's key on the bus and in the stores.

    Library systems number their bibliographic and authority records separately, so the kind is in the key.
    """
    return f"{library}/{kind[0]}/{control_number}"


class RecordChanged(Event):
    """A library sent a new or changed record, or withdrew one."""

    topic = Topic("records.v1", producer="ingest", key="LIBRARY/b/001, or LIBRARY/a/001 for an authority record")
    event_type = "mustanad.record.changed.v1"

    library: str
    control_number: str = Field(description="The record's 001.")
    kind: RecordKind
    withdrawn: bool = False
    record: Record = Field(description="As contributed. A field is [tag, indicators, [[code, value], ...]].")
    headings: tuple[Heading, ...] = Field((), description="The access points of a live bibliographic record.")
    contribution: str = Field(description="The id of the contribution that brought this version.")
    received: datetime
    trusted: bool = Field(True, description="Whether its library was trusted then.")

    @property
    def key(self) -> str:
        return record_key(self.library, self.kind, self.control_number)
