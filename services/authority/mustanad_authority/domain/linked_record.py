"""A bibliographic record as this service stores it: its headings, and their links."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NotRequired, Self, TypedDict

from mustanad_authority.domain.rows import Citation, HeadingLink, Remark
from mustanad_marc.headings import HeadingType, Use
from mustanad_marc.record import FieldData

#: The newest stored format. A record that was read in an older one is read again.
FORMAT = 2


#: In the place of a language code: the heading is in a Persian book, and nothing else shows it to be Persian.
GUESSED_PERSIAN = "per?"


class StatedSeries(TypedDict):
    """What finds a series whose qualifier is not given: the keys of its titles, and the record's imprint."""

    keys: list[str]
    publishers: list[str]
    places: list[str]


class AccessPoint(TypedDict):
    """One heading of a bibliographic record."""

    tag: str
    occurrence: int
    type: HeadingType
    use: Use
    text: str
    forms: list[FieldData]
    identifiers: list[str]
    name: NotRequired[str]
    context: NotRequired[dict[str, Any]]
    terms: NotRequired[list[list[str]]]
    """For each form, the keys of its leading parts, the longest first."""
    series: NotRequired[StatedSeries]
    titled: NotRequired[FieldData]
    """A main entry together with its 240."""
    spelling: NotRequired[str]
    language: NotRequired[str]
    borrowed: NotRequired[bool]
    copied: NotRequired[bool]
    """How it counts in its name's `spellings`. A heading that was stored in format 1 has none of the four."""


@dataclass
class LinkedRecord:
    """A bibliographic record, reduced to what linking needs."""

    library: str
    control_number: str
    version: int = 0
    language: str = ""
    citation: Citation = field(default_factory=Citation)
    headings: list[AccessPoint] = field(default_factory=list)
    pins: dict[str, str] = field(default_factory=dict)
    """Headings that a cataloguer relinked: a name to the name that stands for it here, a term to an authority."""
    links: list[HeadingLink] = field(default_factory=list)
    """One for each heading, as last published."""
    links_version: int = 0
    linked_version: int = 0
    """The version of the record that those links were sent for."""
    remarks: list[Remark] = field(default_factory=list)
    """What was last published besides the links."""
    format: int = 1
    """The stored format in which its headings were read."""

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Self:
        """Read a stored record."""
        record = cls(**document)
        record.citation = Citation(*record.citation)
        record.links = [HeadingLink(*row) for row in record.links]
        record.remarks = [Remark.from_row(row) for row in record.remarks]
        return record

    def name_of(self, heading: AccessPoint) -> str:
        """Return the id of the name that a heading counts for: its own, or the one that a cataloguer pinned it to."""
        return self.pins.get(heading["name"], heading["name"])
