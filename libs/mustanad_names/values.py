"""The values that matching takes and gives."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from mustanad_marc.findings import Phrase
from mustanad_marc.headings import NameType
from mustanad_marc.record import Field
from mustanad_names.context import Context

Verdict = Literal["link", "propose", "apart"]
Spellings = Mapping[str, Collection[str]]
"""A word, and the words that the catalogue's own 880 pairs have set beside it."""

#: A pair at least this probable is linked unattended, unless a rule asks for a cataloguer.
LINK_FROM = 0.9
#: A pair at least this probable is put before a cataloguer.
PROPOSE_FROM = 0.3


@dataclass(frozen=True, slots=True)
class Name:
    """All that is known of one distinct heading, however many records use it."""

    type: NameType
    forms: tuple[Field, ...]
    """The name part of the heading, then of its 880 partners."""
    variants: tuple[Field, ...] = ()
    """The 4XX and 7XX of an authority record."""
    related: tuple[Field, ...] = ()
    """Its 5XX: other entities, never to be merged with it."""
    attributes: tuple[Field, ...] = ()
    """Its 046, 37X, 667, 670, 672 and 673."""
    identifiers: frozenset[str] = frozenset()
    established_by: str | None = None
    """The library whose established authority record this is."""
    undifferentiated: bool = False
    """008/32 `b`: the heading is known to cover several people."""
    context: Context = field(default_factory=Context)


@dataclass(frozen=True, slots=True)
class Reason:
    """One thing that a cataloguer would weigh, for or against."""

    code: str
    supports: bool
    text: Phrase


@dataclass(frozen=True, slots=True)
class Comparison:
    score: float
    """The probability that the two names are one entity."""
    verdict: Verdict
    conflict: bool = False
    """They cannot be one entity, so no chain of links may join them."""
    explain: Callable[[], Iterable[Reason]] = field(default=tuple, repr=False, compare=False)
    """Wording costs more than scoring, and few comparisons are ever shown."""
    rivals: bool = False
    """The names contradict each other, as brothers' do. Only an identifier or a tracing may join them."""
    final: bool = False
    """No title or co-author that a later record brings can raise the score."""
    before_doubts: float = 0.0
    """The score of the words alone, where a rule has lowered it. With that it contends with other candidates."""

    @property
    def reasons(self) -> list[Reason]:
        return list(self.explain())


class Ranked(NamedTuple):
    id: str
    score: float
    """The probability that this authority is the one meant, given its rivals."""
    comparison: Comparison
    """With the member that fits best."""


class Decision(NamedTuple):
    ranked: list[Ranked]
    match: str | None
    """The authority that would be linked unattended."""


class Lifespan(NamedTuple):
    """Gregorian years."""

    start: int | None
    end: int | None


def verdict_for(score: float, *, needs_cataloguer: bool = False) -> Verdict:
    """Turn a score into `link`, `propose` or `apart`. With `needs_cataloguer` it is never `link`."""
    if score >= LINK_FROM and not needs_cataloguer:
        return "link"
    return "propose" if score >= PROPOSE_FROM else "apart"


def odds(score: float) -> float:
    """Convert a probability to odds."""
    return score / max(1 - score, 1e-6)
