"""What the service stores.

Every field is JSON, so `vars()` of an object is its document, and a renamed field is a new format.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NotRequired, Self, TypedDict

from mustanad_authority.domain.rows import Citation, Clash, Edge, Holder, Pointer, Redirection
from mustanad_authority.domain.state import AuthorityState, RecordData
from mustanad_contracts.authorities import LIVE, AuthorityStatus
from mustanad_marc.headings import HeadingType
from mustanad_marc.record import Field, FieldData, Record, fields_from_data

Decision = Literal["same", "different", "held"]
"""`held` keeps two names apart after a merge was undone, and leaves the question open as a proposal."""
Origin = Literal["heading", "member", "cataloguer"]


def add_count(counts: dict[str, int], key: str, step: int) -> None:
    """Add to a count in place, and drop it if it reaches zero."""
    counts[key] = counts.get(key, 0) + step
    if counts[key] <= 0:
        del counts[key]


class Spelling(TypedDict):
    """One exact way in which a name is written, and who writes it so."""

    forms: list[FieldData]
    libraries: dict[str, int]
    languages: dict[str, int]
    """The languages of its uses: `ara`, `per`, `GUESSED_PERSIAN` or none for a form in Arabic script."""
    borrowed: NotRequired[int]
    """How many of its uses are subject headings of another vocabulary."""
    copied: NotRequired[int]
    """How many have the very dates of another person, earlier in the record."""


class FormerEntity(TypedDict):
    """What a member's 001 stood for before it was reused, kept in case a revert brings that record back."""

    record: RecordData
    founded: list[str]
    decisions: dict[str, Decision]
    barred: bool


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
    clashes: dict[str, Clash] = field(default_factory=dict)
    """The names that share an identifier with it and are not linked to it."""

    uses: int = 0
    """How many headings of bibliographic records it stands for."""
    spellings: dict[str, Spelling] = field(default_factory=dict)
    """The heading as it is really written, in ways that differ only by what the conflict key ignores."""
    context: dict[str, Any] = field(default_factory=dict)
    """The titles, years and co-authors of its records, as `mustanad_names.Context.to_data` gives them."""
    works: list[Citation] = field(default_factory=list)
    """The first few records that have it, for the 670s."""
    busy: int = 0
    """The level of its uses at which it is listed as a busy co-author (see `census`)."""
    solitary: bool = False
    """It stands where a person put it, and is compared with nothing."""

    record: RecordData | None = None
    """The authority record, if it is one. The fields from here to `removed` are for such a name."""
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
    former: list[FormerEntity] = field(default_factory=list)
    """The other entities that its 001 has stood for (see `reused_numbers`)."""
    redirected: list[Redirection] = field(default_factory=list)
    """The decisions to take back if this record, which is marked as replaced, returns."""
    claims: dict[str, str] = field(default_factory=dict)
    """For a library whose untrusted record traces this heading: that record, which that library's uses follow."""
    redirects: dict[str, str] = field(default_factory=dict)
    """The same, for a library that has marked its record for this heading as replaced by another."""
    claimed: list[str] = field(default_factory=list)
    """The headings of which some uses may follow this name."""
    removed: list[FieldData] = field(default_factory=list)
    """Fields that the cataloguer took out, which other sources must not put back."""

    keys: list[str] = field(default_factory=list)
    """Its keys in the candidate index."""
    taught: list[tuple[str, str]] = field(default_factory=list)
    """The pairs of spellings, such as a word and its romanisation, that it has added to the learned counts."""
    romanised: list[list[str]] = field(default_factory=list)
    """What its 880 pair has added to the counts from which a heading is drafted in the other script."""
    edges: dict[str, Edge] = field(default_factory=dict)
    """The names that it resembles. Both ends hold an edge, and a decision."""
    decisions: dict[str, Decision] = field(default_factory=dict)
    references: dict[str, Edge] = field(default_factory=dict)
    """The entities of reference files that it resembles. The verdict "link" is a sure match."""
    namesakes: int = 0
    """If it is undated: how many different entities of one reference file fit it, where that is more than one."""
    matched_dates: str = ""
    """If it is undated: the dates of an entity that a title or an identifier shows it to be."""
    rejected: list[str] = field(default_factory=list)
    """The reference entities that a cataloguer has said it is not."""
    followed: list[str] = field(default_factory=list)
    """The names that it is the "same" as only because it cites their authority's id."""
    authority: str | None = None
    founded: list[str] = field(default_factory=list)
    """Ids that ended while this was their anchor. If it stands alone again, it takes the last one back."""

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Self:
        """Read a stored name."""
        name = cls(**document)
        name.works = [Citation(*row) for row in name.works]
        name.edges = {id: Edge(*row) for id, row in name.edges.items()}
        name.references = {id: Edge(*row) for id, row in name.references.items()}
        name.clashes = {id: Clash(*row) for id, row in name.clashes.items()}
        name.redirected = [Redirection(*row) for row in name.redirected]
        name.taught = [(one, other) for one, other in name.taught]
        return name

    @property
    def active(self) -> bool:
        """Whether it is in use: a heading that some record has, or a record that is neither withdrawn nor barred."""
        if self.origin == "heading":
            return self.uses > 0
        return self.record is not None and not self.withdrawn and not self.barred

    @property
    def matches(self) -> set[str]:
        """The reference entities that it surely is."""
        return {id for id, edge in self.references.items() if edge.verdict == "link"}

    def followed_by(self, library: str) -> str | None:
        """The name whose authority one library's uses are linked to, where that is not this one's."""
        return self.claims.get(library) or self.redirects.get(library)

    @property
    def keeps_authority_alive(self) -> bool:
        """Whether it keeps an authority alive. An edit alone does not: a provisional one goes with its last record."""
        return self.active and (self.origin != "cataloguer" or self.established)

    @property
    def precedence(self) -> tuple[object, ...]:
        """A sort key. The first member of an authority is its anchor, and the id goes wherever the anchor goes."""
        origin = ("cataloguer", "member", "heading").index(self.origin)
        return (not self.active, self.solitary, origin, -self.uses, self.id)


@dataclass
class Authority:
    """One entity: a group of names under a stable id."""

    id: str
    members: list[str] = field(default_factory=list)
    """Names, the anchor first. They stay listed after its end."""
    status: AuthorityStatus = "provisional"
    replaced_by: list[str] = field(default_factory=list)
    absorbed: list[str] = field(default_factory=list)
    deleted_because: str | None = None
    """Set where a cataloguer deleted it; then only an undo brings it back."""
    libraries: dict[str, int] = field(default_factory=dict)
    state: AuthorityState | None = None
    """Its last event. It is None only in the unit of work that makes the authority, until that is published."""
    keys: dict[str, Holder] = field(default_factory=dict)
    """Its keys in the heading index."""
    pointers: dict[str, Pointer] = field(default_factory=dict)
    """The keys that it refers to."""
    derived: list[FieldData] = field(default_factory=list)
    """The reciprocal 5XX that it has only because another record refers to it."""
    references: list[str] = field(default_factory=list)
    """The reference entities that its record draws on."""
    supplied: list[FieldData] = field(default_factory=list)
    """The fields that it has only from them."""
    worklist_key: str | None = None
    """Its place among the flawed headings, if it has one."""
    proposals: list[str] = field(default_factory=list)
    """The authorities that it may be the same as."""

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Self:
        """Read a stored authority."""
        authority = cls(**document)
        authority.keys = {key: Holder.from_row(row) for key, row in authority.keys.items()}
        authority.pointers = {key: Pointer.from_row(row) for key, row in authority.pointers.items()}
        return authority

    @property
    def published(self) -> AuthorityState:
        """Its last event, for a caller that knows that there has been one."""
        assert self.state is not None, f"{self.id} has not been published yet"
        return self.state

    @property
    def type(self) -> HeadingType:
        """The type of its heading."""
        return self.published["type"]

    @property
    def live(self) -> bool:
        """Whether it is provisional or established, and so neither merged nor deleted."""
        return self.status in LIVE

    @property
    def record(self) -> Record:
        """Its published MARC record."""
        return Record.from_data(self.published["record"])

    @property
    def private(self) -> dict[str, tuple[Field, ...]]:
        """The private fields of its record, under each library that sent them."""
        private = self.state.get("private", {}) if self.state else {}
        return {library: fields_from_data(fields) for library, fields in private.items()}

    @property
    def heading(self) -> str:
        """Its published heading as text."""
        return self.state["heading"] if self.state else ""
