"""One entry of the history: who did what, when and why, with all that is needed to undo it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Self, TypedDict

from mustanad_authority.domain.model import Decision
from mustanad_authority.domain.state import RecordData
from mustanad_marc.record import FieldData

Action = Literal[
    "create",
    "edit",
    "establish",
    "delete",
    "replace",
    "merge",
    "split",
    "relink",
    "reject",
    "review",
    "unmatch",
    "undo",
    "join",
    "part",
    "rename",
]


class StoredReason(TypedDict):
    code: str
    supports: bool
    text: list[str]
    """In English, Arabic and Persian."""


class Evidence(TypedDict):
    """How a name that the program moved compared with another, at the time."""

    name: str
    forms: list[str]
    other: str
    other_forms: list[str]
    score: float
    reasons: list[StoredReason]


class ReplacedDecision(NamedTuple):
    """The decision on two names before the change."""

    one: str
    other: str
    before: Decision | None


class EditContent(TypedDict):
    """What the name that holds the cataloguers' record has in it."""

    record: RecordData | None
    removed: list[FieldData]


class ReplacedEdit(NamedTuple):
    """The cataloguers' record before the change."""

    name: str
    before: EditContent
    digest_after: str


class ReplacedPin(NamedTuple):
    """Where one heading of one bibliographic record was pinned before and after the change."""

    record: str
    heading: str
    before: str | None
    after: str | None


@dataclass
class Change:
    """One entry of the history. The fields from `groups` on are what an undo needs."""

    action: Action
    who: str
    why: str
    id: int = 0
    when: str = ""
    unattended: bool = False
    authorities: dict[str, str] = field(default_factory=dict)
    """The heading of each authority concerned, the chief one first."""
    undoes: int | None = None
    undone_by: int | None = None
    evidence: list[Evidence] = field(default_factory=list)
    former_heading: str | None = None
    contributions: list[str] = field(default_factory=list)

    groups: dict[str, list[str]] = field(default_factory=dict)
    """The names that each authority had before, other than those `moved`."""
    moved: list[str] = field(default_factory=list)
    """The names that the program joined to the authority, or parted from it."""
    decisions: list[ReplacedDecision] = field(default_factory=list)
    edits: list[ReplacedEdit] = field(default_factory=list)
    barred: list[str] = field(default_factory=list)
    deleted: list[str] = field(default_factory=list)
    pins: list[ReplacedPin] = field(default_factory=list)
    rejections: list[tuple[str, str]] = field(default_factory=list)
    """Each name, and the reference entity that it was said not to be."""
    merges: list[list[str]] = field(default_factory=list)
    """For a review of several proposals: the authorities that became one, the survivor first."""
    accepted: int = 0
    rejected: int = 0
    """How many proposals it decided each way."""

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Self:
        """Read a stored change."""
        change = cls(**document)
        change.decisions = [ReplacedDecision(*row) for row in change.decisions]
        change.edits = [ReplacedEdit(*row) for row in change.edits]
        change.pins = [ReplacedPin(*row) for row in change.pins]
        return change
