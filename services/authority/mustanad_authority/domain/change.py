"""One entry of the history: who did what, when and why, with all that is needed to undo it."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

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


@dataclass
class Change:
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
    decisions: list[list[Any]] = field(default_factory=list)
    """Two names, and the decision on them before."""
    edits: list[list[Any]] = field(default_factory=list)
    """A cataloguer's name, what it held before, and the digest of what it held after."""
    barred: list[str] = field(default_factory=list)
    deleted: list[str] = field(default_factory=list)
    pins: list[list[Any]] = field(default_factory=list)
    """A record, a heading's key, and its pin before and after."""
