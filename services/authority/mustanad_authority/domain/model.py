"""What the service stores. Every field is JSON, so `vars()` of an object is its document."""

import hashlib
from dataclasses import dataclass, field
from typing import Any, Literal, NotRequired, TypedDict

from mustanad_contracts.authorities import LIVE, AuthorityStatus
from mustanad_marc.headings import HeadingType, Use
from mustanad_marc.record import Field, FieldData, Record, fields_from_data
from mustanad_names import Verdict

NAMES = "names"
AUTHORITIES = "authorities"
RECORDS = "records"
USES = "uses"
"""`name or term/record key`, for finding the records to link again."""
RELINKS = "relinks"
"""The names and terms whose records wait to be linked again, and how far that has got."""
META = "meta"
FORMAT = 2

Decision = Literal["same", "different", "held"]
"""`held` keeps two names apart after a merge was undone, and leaves the question open as a proposal."""
Origin = Literal["heading", "member", "cataloguer"]


def digest(*parts: str) -> str:
    """A short key for texts of any length: 96 bits, which a billion keys will not collide in."""
    return hashlib.blake2b("\x1f".join(parts).encode(), digest_size=12).hexdigest()


def add_count(counts: dict[str, int], key: str, step: int) -> None:
    """A count that reaches nought is dropped."""
    counts[key] = counts.get(key, 0) + step
    if counts[key] <= 0:
        del counts[key]


def id_number(id: str) -> int:
    return int(id[1:])


def member_id(key: str) -> str:
    """The name that holds a member's authority record."""
    return "r" + digest(key)


def edit_id(authority: str) -> str:
    """The name that holds the cataloguers' own record of an authority."""
    return f"c{authority}"


#: In the place of a language code: the heading is in a Persian book, and nothing else shows it to be Persian.
GUESSED_PERSIAN = "per?"


class Spelling(TypedDict):
    forms: list[FieldData]
    libraries: dict[str, int]
    languages: dict[str, int]
    """The languages of its uses: `ara`, `per`, `GUESSED_PERSIAN` or none for a form in Arabic script."""
    borrowed: NotRequired[int]
    """How many of its uses are subject headings of another vocabulary."""
    copied: NotRequired[int]
    """How many have the very dates of another person, earlier in the record."""


@dataclass
class Name:
    """One distinct heading of bibliographic records, or one authority record of a member or a cataloguer."""

    id: str
    origin: Origin
    type: HeadingType
    forms: list[FieldData] = field(default_factory=list)
    """The heading and its 880s, as they are compared."""
    doubted: list[str] = field(default_factory=list)
    """The conflict keys of its 880s that seem to name someone else."""
    identifiers: list[str] = field(default_factory=list)
    """Each is global, or has its library's code in front."""
    clashes: dict[str, list[str]] = field(default_factory=dict)
    """The names that share an identifier with it and are not linked to it: the identifier, and their text."""

    uses: int = 0
    spellings: dict[str, Spelling] = field(default_factory=dict)
    """The heading as it is really written, in ways that differ only by what the conflict key ignores."""
    context: dict[str, Any] = field(default_factory=dict)
    works: list[list[str]] = field(default_factory=list)
    """The first records to cite: library, 001, title, date and statement of responsibility; then the 880's two."""
    busy: int = 0
    """The level of its uses at which it is listed as a busy co-author (see `census`)."""
    solitary: bool = False
    """It stands where a person put it, and is compared with nothing."""

    record: dict[str, Any] | None = None
    library: str = ""
    source: str = ""
    version: int = 0
    withdrawn: bool = False
    leads: bool = True
    """It may be a heading: it is no reference, subdivision or node label."""
    established: bool = False
    barred: bool = False
    """A cataloguer deleted the authority that it stood behind. Sending the record again does not bring it back."""
    trusted: bool = True
    """The variants of a member's record count for other libraries' headings too."""
    asserted: bool = False
    """It is in its authority only because an untrusted record traces it. So it neither gives nor inherits the id."""
    merged_in: list[str] = field(default_factory=list)
    """The ids that were merged on this untrusted record's word."""
    former: list[dict[str, Any]] = field(default_factory=list)
    """The other entities that its 001 has stood for (see `reused_numbers`)."""
    redirected: list[list[str]] = field(default_factory=list)
    """The pairs of names on which a decision was made because this record was marked as replaced."""
    claims: dict[str, str] = field(default_factory=dict)
    """For a library whose untrusted record traces this heading: that record, which that library's uses follow."""
    redirects: dict[str, str] = field(default_factory=dict)
    """The same, for a library that has marked its record for this heading as replaced by another."""
    claimed: list[str] = field(default_factory=list)
    """The headings of which some uses may follow this name."""
    removed: list[FieldData] = field(default_factory=list)
    """Fields that the cataloguer took out, which other sources must not put back."""

    keys: list[str] = field(default_factory=list)
    taught: list[list[str]] = field(default_factory=list)
    edges: dict[str, tuple[float, Verdict]] = field(default_factory=dict)
    """The names that it resembles. Both ends hold an edge, and a decision."""
    decisions: dict[str, Decision] = field(default_factory=dict)
    followed: list[str] = field(default_factory=list)
    """The names that it is the "same" as only because it cites their authority's id."""
    authority: str | None = None
    founded: list[str] = field(default_factory=list)
    """Ids that ended while this was their anchor. If it stands alone again, it takes the last one back."""

    @property
    def active(self) -> bool:
        if self.origin == "heading":
            return self.uses > 0
        return self.record is not None and not self.withdrawn and not self.barred

    def followed_by(self, library: str) -> str | None:
        """The name whose authority one library's uses are linked to, where that is not this one's."""
        return self.claims.get(library) or self.redirects.get(library)

    @property
    def sustains(self) -> bool:
        """Whether it keeps an authority alive. An edit alone does not: a provisional one goes with its last record."""
        return self.active and (self.origin != "cataloguer" or self.established)

    @property
    def standing(self) -> tuple[object, ...]:
        """A sort key. The first member of an authority is its anchor, and the id goes wherever the anchor goes."""
        origin = ("cataloguer", "member", "heading").index(self.origin)
        return (not self.active, self.solitary, origin, -self.uses, self.id)


@dataclass
class Authority:
    id: str
    members: list[str] = field(default_factory=list)
    """Names, the anchor first. They stay listed after its end."""
    status: AuthorityStatus = "provisional"
    replaced_by: list[str] = field(default_factory=list)
    absorbed: list[str] = field(default_factory=list)
    deleted_because: str | None = None
    """Set where a cataloguer deleted it; then only an undo brings it back."""
    libraries: dict[str, int] = field(default_factory=dict)
    state: dict[str, Any] = field(default_factory=dict)
    """Its last event."""
    keys: dict[str, list[Any]] = field(default_factory=dict)
    """What it is filed under (see `KeyIndex.holders`)."""
    pointers: dict[str, list[Any]] = field(default_factory=dict)
    """The keys that it refers to (see `relations.Pointer`)."""
    derived: list[FieldData] = field(default_factory=list)
    """The reciprocal 5XX that it has only because another record refers to it."""
    proposals: list[str] = field(default_factory=list)
    """The authorities that it may be the same as."""

    @property
    def live(self) -> bool:
        return self.status in LIVE

    @property
    def record(self) -> Record:
        return Record.from_data(self.state["record"])

    @property
    def private(self) -> dict[str, tuple[Field, ...]]:
        """The private fields of its record, under each library that sent them."""
        return {library: fields_from_data(fields) for library, fields in self.state.get("private", {}).items()}

    @property
    def heading(self) -> str:
        return str(self.state.get("heading", ""))


class Access(TypedDict):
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
    titled: NotRequired[FieldData]
    """A main entry together with its 240."""
    spelling: NotRequired[str]
    language: NotRequired[str]
    borrowed: NotRequired[bool]
    copied: NotRequired[bool]
    """How it counts in its name's `spellings`. A heading that was stored in format 1 has none of the four."""


@dataclass
class LinkedRecord:
    library: str
    control_number: str
    version: int = 0
    language: str = ""
    citation: list[str] = field(default_factory=list)
    headings: list[Access] = field(default_factory=list)
    pins: dict[str, str] = field(default_factory=dict)
    """Headings that a cataloguer relinked: a name to the name that stands for it here, a term to an authority."""
    links: list[list[Any]] = field(default_factory=list)
    """The authority and the work of each heading, as last sent."""
    links_version: int = 0
    linked_version: int = 0
    """The version of the record that those links were sent for."""
    remarks: list[list[Any]] = field(default_factory=list)
    """What was last sent besides the links (see `linking.Remark`)."""
    format: int = 1
    """The stored format in which its headings were read."""

    def name_of(self, heading: Access) -> str:
        return self.pins.get(heading["name"], heading["name"])
