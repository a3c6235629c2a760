"""What reading a file gives: an item for each record, or the refusal of the whole file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from mustanad_marc.findings import Finding
from mustanad_marc.record import Record

if TYPE_CHECKING:
    from mustanad_aldoc.conversion import Reading
    from mustanad_aldoc.profiles import Body
    from mustanad_aldoc.worksheet import OpeningNumber

Pairs = list[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class IsisSource:
    """The fields of an ISIS record, kept so that it can be converted again with the library's master file."""

    fields: Pairs
    opening: "OpeningNumber | None" = None
    former_fields: Pairs | None = None
    """What the first release read of tagged text, where that may have given the record another number."""
    reading: "Reading | None" = None
    bodies: Mapping[str, "Body"] = field(default_factory=dict)
    """The entries of the master file that it was converted with."""


@dataclass(frozen=True, slots=True)
class Item:
    position: int
    """From 1, through all the members of an archive."""
    place: str
    """Such as `byte 1024` or `authors.xml, line 7`."""
    raw: bytes
    """The record's own bytes. Of a record past the size limit, only its beginning."""
    record: Record | None
    """MARC 21, or None if it is rejected, when `findings` holds an error with the cause."""
    findings: tuple[Finding, ...] = ()
    control_number: str | None = None
    converted_from: str | None = None
    """`unimarc`, `aldoc`, `isis` or `table`, where the record was not MARC 21."""
    oai_identifier: str | None = None
    """From the OAI-PMH header around it. A deleted header alone is an item with the finding `oai-deleted`."""
    isis: IsisSource | None = field(default=None, compare=False, repr=False)


class UnreadableFile(Exception):
    """The file cannot be read, or cannot be read any further."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding

    def __str__(self) -> str:
        mend = self.finding.mend
        return f"{self.finding.message.en} {mend.en}" if mend else self.finding.message.en


class BrokenRecord(Exception):
    """One record cannot be read. The reader goes on to the next."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding


@dataclass(slots=True)
class Draft:
    """An item as a format's reader leaves it, before it is numbered and brought to MARC 21."""

    place: str
    raw: bytes
    record: Record | None = None
    findings: list[Finding] = field(default_factory=list)
    control_number: str | None = None
    converted_from: str | None = None
    oai_identifier: str | None = None
    isis: IsisSource | None = None
