"""The small tuples inside the stored objects. Each is stored as a JSON array, so a new field goes at the end."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

from mustanad_marc.record import Field
from mustanad_names import Verdict


class Edge(NamedTuple):
    """The result of comparing two names."""

    score: float
    verdict: Verdict


class Link(NamedTuple):
    """An edge whose verdict is "link", with the ids of its two names."""

    one: str
    other: str
    score: float


class Clash(NamedTuple):
    """An identifier that also stands for an unlike heading."""

    identifier: str
    heading: str


class Citation(NamedTuple):
    """A bibliographic record as a 670 cites it."""

    library: str = ""
    control_number: str = ""
    title: str = ""
    year: str = ""
    statement: str = ""
    """Of responsibility: 245 $c."""
    other_title: str = ""
    """From the 880, as is the next."""
    other_statement: str = ""


class Redirection(NamedTuple):
    """A decision that was made because a member marked its record as replaced."""

    successor: str
    name: str


class Holder(NamedTuple):
    """How an authority holds one key of the heading index."""

    rank: int
    """0 for an authorised form or an id, and 1 for a variant."""
    kind: str = ""
    """What a reference must ask for to lead here: the end of the tag and, for a term, its thesaurus."""
    only_for: tuple[str, ...] = ()
    """For a term's variant that only untrusted records give: the libraries that it holds for."""
    owners: tuple[str, ...] = ()
    """For a term that has only untrusted records: their libraries."""

    @classmethod
    def from_row(cls, row: Sequence[Any]) -> Self:
        """Read a stored row."""
        rank, kind, *libraries = row
        return cls(rank, kind, *map(tuple, libraries))


class Pointer(NamedTuple):
    """A reference from an authority to one key of the heading index."""

    relation: str
    field: Field
    kind: str | None
    """The kind of authority that it may lead to; None where it cites an id."""
    stated: bool
    """A 5XX states it. Otherwise the form of a heading implies it."""
    shown: bool
    """It is shown even if it leads nowhere. What a mere variant implies is not."""

    @classmethod
    def from_row(cls, row: Sequence[Any]) -> Self:
        """Read a stored row."""
        relation, field, kind, stated, shown = row
        return cls(relation, Field.from_data(field), kind, stated, shown)


class HeadingLink(NamedTuple):
    """The authorities that one heading of a bibliographic record is linked to."""

    authority: str | None
    work: str | None = None
    """For a name with a title: the authority of the two together."""


class Remark(NamedTuple):
    """What goes out with a heading's link. It is stored only if there is something to say."""

    tag: str
    occurrence: int
    doubted: bool = False
    """Its 880 seems to name someone else."""
    pinned: bool = False
    """A cataloguer chose the link."""
    clashes: tuple[Clash, ...] = ()

    @classmethod
    def from_row(cls, row: Sequence[Any]) -> Self:
        """Read a stored row."""
        tag, occurrence, doubted, pinned, clashes = row
        return cls(tag, occurrence, doubted, pinned, tuple(map(Clash._make, clashes)))
