"""Links from the headings of bibliographic records to authorities."""

from pydantic import Field

from mustanad_contracts.event import Contract, Event, Topic
from mustanad_contracts.records import record_key
from mustanad_marc.headings import HeadingType, Use


class Link(Contract):
    tag: str
    occurrence: int = Field(description="From 1, among the record's fields with that tag.")
    type: HeadingType
    use: Use
    heading: str = Field(description="The heading as contributed, in display form.")
    authority: str
    doubted: bool = Field(False, description="The heading's 880 seems to name someone else, and is not to be flipped.")
    work: str | None = Field(None, description="For a name with a title: the authority of the two together, if any.")
    pinned: bool = Field(False, description="A cataloguer linked this very heading.")


class SharedIdentifier(Contract):
    """A heading's identifier also stands for a heading that has nothing in common with it."""

    tag: str
    occurrence: int
    identifier: str
    other: str = Field(description="The other heading, in display form.")


class RecordLinked(Event):
    """All the links of one record: one for each name heading, and for each other heading that has an authority."""

    topic = Topic("links.v1", producer="authority", key="the key of the record")
    event_type = "mustanad.record.linked.v1"

    library: str
    control_number: str
    record_version: int = Field(description="The version of the record whose fields the links point into.")
    links: tuple[Link, ...] = Field((), description="Empty once the record is withdrawn.")
    shared_identifiers: tuple[SharedIdentifier, ...] = ()

    @property
    def key(self) -> str:
        return record_key(self.library, "bibliographic", self.control_number)
