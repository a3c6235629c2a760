"""Reading the queue of proposals: filtered, in clusters, and without those that a colleague has in hand."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from mustanad_authority.domain.doubts import Doubt
from mustanad_authority.pipeline.proposals import QUEUE, StoredProposal, proposal_id, read_proposals
from mustanad_authority.storage.session import Session
from mustanad_marc.headings import HeadingType
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import EVERYTHING, Document

#: A page reads no further than this, and gives a cursor to go on from.
_MAX_SCANNED = 5000
_ROWS_AT_A_TIME = 250
#: More authorities than this do not fit on a page. The rest come when these are decided.
MAX_CLUSTER = 12


@dataclass(frozen=True, slots=True)
class Filter:
    library: str | None = None
    type: HeadingType | None = None
    doubt: Doubt | None = None
    min_score: float = 0.0
    max_score: float = 1.0

    def admits(self, proposal: Document) -> bool:
        """Tell whether a proposal, or its row in the queue, fits."""
        return (
            self.type in (None, proposal["type"])
            and self.library in (None, *proposal["libraries"])
            and self.doubt in (None, *proposal.get("doubts", ()))
            and self.min_score <= proposal.get("score", self.min_score) <= self.max_score
        )


class Page(NamedTuple):
    clusters: list[list[str]]
    """The ids of each cluster's proposals, the most useful first."""
    next: str | None


async def read_page(
    session: Session, wanted: Filter, cursor: str | None, limit: int, taken: Collection[str], *, clustered: bool
) -> Page:
    """Read the next proposals that fit and are not `taken`, each alone or with its whole cluster."""
    clusters: list[list[str]] = []
    shown, last = set(taken), cursor
    for _ in range(_MAX_SCANNED // _ROWS_AT_A_TIME):
        rows = await session.work.scan(QUEUE, EVERYTHING.after(cursor), limit=_ROWS_AT_A_TIME)
        async for cursor, row in paced(rows):
            if row["id"] in shown or not wanted.admits(row):
                continue
            cluster = await _cluster_of(session, row["id"]) if clustered else {}
            # A cluster stands in the queue where the first of its proposals that fit does.
            if any(id in shown or (one["place"] < cursor and wanted.admits(dict(one))) for id, one in cluster.items()):
                continue
            if len(clusters) == limit:
                return Page(clusters, last)
            clusters.append(sorted(cluster, key=lambda id: cluster[id]["place"]) or [row["id"]])
            shown.update(cluster)
            last = cursor
        if len(rows) < _ROWS_AT_A_TIME:
            return Page(clusters, None)
    return Page(clusters, cursor)


async def _cluster_of(session: Session, proposal: str) -> dict[str, StoredProposal]:
    """The proposals among the authorities that chains of proposals connect with this one's."""
    ids, reached = proposal.split("-"), 0
    while reached < len(ids):
        nearest, reached = await session.authorities.fetch(ids[reached:]), len(ids)
        ids = list(dict.fromkeys([*ids, *(id for one in nearest for id in one.proposals)]))[:MAX_CLUSTER]
    pairs = {proposal_id(id, other) for id in ids for other in session.authorities[id].proposals if other in ids}
    return await read_proposals(session, pairs)
