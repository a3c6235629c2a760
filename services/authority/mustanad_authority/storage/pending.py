"""The lists through which one step of the pipeline hands work to the next."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from mustanad_authority.domain.composition import Draft


class Regrouping(NamedTuple):
    """A join, merge or parting that the program has made. `groups` and `moved` are as in `Change`."""

    action: Literal["join", "merge", "part"]
    groups: dict[str, list[str]]
    moved: list[str]
    pairs: list[tuple[str, str]]
    """The names whose comparison explains it."""


class Move(NamedTuple):
    """Names that passed from one authority to another."""

    source: str
    destination: str
    names: list[str]


@dataclass
class PendingWork:
    """What the steps of the pipeline have still to look at. Each step declares which of these it needs and marks."""

    changed_names: set[str] = field(default_factory=set)
    """Names that are new, gone or written differently."""
    changed_contexts: set[str] = field(default_factory=set)
    """Names whose records now give other titles, years or co-authors."""
    to_match: set[str] = field(default_factory=set)
    """Names to seek in the reference files again, although they have not changed."""
    changed_libraries: set[str] = field(default_factory=set)
    """Names that another set of libraries now uses, which bears on how far an untrusted record reaches."""
    to_cluster: set[str] = field(default_factory=set)
    """Names whose links or decisions changed."""
    heirs: dict[str, str] = field(default_factory=dict)
    """For a name that has gone, the name most like it, which may inherit its authority."""
    survivors: set[str] = field(default_factory=set)
    """Ids that a cataloguer wants kept where authorities merge."""
    unmerged: set[str] = field(default_factory=set)
    """Ids whose names part because a cataloguer has undone a review, which the history has already."""
    regroupings: list[Regrouping] = field(default_factory=list)
    """The program's own joins, merges and separations, for the history."""
    moved_together: list[Move] = field(default_factory=list)
    """Names that passed together to another authority, and take the history of their joins with them."""
    to_recompose: set[str] = field(default_factory=set)
    """Authorities whose MARC record must be made again."""
    drafts: dict[str, Draft] = field(default_factory=dict)
    """The new records of those that are live."""
    to_link: set[str] = field(default_factory=set)
    """Bibliographic records whose links must be worked out again."""
    changed_counts: set[str] = field(default_factory=set)
    """Authorities that have gained or lost linked records."""
    renamed: dict[str, str] = field(default_factory=dict)
    """Authorities whose heading has changed, each with the former one."""
    to_propose: set[str] = field(default_factory=set)
    """Names whose edges, decisions or authority changed."""
