"""Merge proposals: pairs of authorities that may be one. They follow from the edges, so none is ever stale."""

from collections.abc import Iterable, Sequence
from itertools import product
from math import log2
from typing import NamedTuple, NotRequired, TypedDict, cast

from mustanad_authority.domain.doubts import Doubt, doubts_of
from mustanad_authority.domain.ids import id_number
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.pipeline.comparisons import compare_names
from mustanad_authority.pipeline.step import step
from mustanad_authority.storage import statistics
from mustanad_authority.storage.session import Session
from mustanad_marc.headings import HeadingType
from mustanad_names import may_conflict
from mustanad_runtime.pacing import paced

PROPOSALS = "proposals"
QUEUE = "proposal_queue"
"""Keyed so that the most useful comes first."""

#: What a pair is worth that a cataloguer merged and then unmerged, where the program saw no likeness.
_HELD_SCORE = 0.5
#: Two names that would be linked are in two authorities only because a third contradicts one of them, or fits as well.
_CONTESTED = 0.8
_MEMBERS_CHECKED = 4


class _Likeness(NamedTuple):
    """The pair of names, one from each authority, that are most alike."""

    score: float
    one: str
    other: str


class StoredProposal(TypedDict):
    """A proposal, under the ids of its two authorities."""

    authorities: list[str]
    names: list[str]
    """The name on each side that is most like the other."""
    score: float
    type: HeadingType
    libraries: list[str]
    place: str
    """Its key in the queue."""
    created: NotRequired[str]
    doubts: NotRequired[list[Doubt]]
    """Format 1 noted neither of the two."""


async def read_proposals(session: Session, ids: Iterable[str]) -> dict[str, StoredProposal]:
    """Read those of these proposals that are waiting."""
    return cast(dict[str, StoredProposal], await session.work.get_many(PROPOSALS, ids))


def proposal_id(one: str, other: str) -> str:
    """Return the id of the proposal on two authorities, such as `m3-m17`."""
    return "-".join(sorted((one, other), key=id_number))


@step(needs="to_propose to_recompose changed_counts")
async def update_proposals(session: Session) -> None:
    """Add, rescore or remove the merge proposals of each authority that was touched."""
    touched = {name.authority for name in await session.names.fetch(session.pending.to_propose) if name.authority}
    touched.update(
        id for id in session.pending.to_recompose | session.pending.changed_counts if session.authorities[id].proposals
    )
    authorities = await session.authorities.fetch(sorted(touched))
    members = await session.names.fetch(id for authority in authorities if authority.live for id in authority.members)
    near = await session.names.fetch(id for name in members for id, _ in _resembled(name))
    others = await session.authorities.fetch(
        [*(name.authority for name in near if name.authority), *(id for one in authorities for id in one.proposals)]
    )
    await session.names.fetch(id for other in others if other.live for id in other.members)
    wanted: dict[str, StoredProposal | None] = {}
    async for authority in paced(authorities):
        likenesses = _likenesses(session, authority)
        for other in {*likenesses, *authority.proposals}:
            if (id := proposal_id(authority.id, other)) not in wanted:
                wanted[id] = _proposal(session, authority, session.authorities[other], likenesses.get(other))
    stored = await read_proposals(session, wanted)
    for id, new in wanted.items():
        old = stored.get(id)
        if new and (created := old.get("created") if old else session.now.isoformat()):
            new["created"] = created
        if new:
            new["doubts"] = _doubts_of(session, new, old)
        if new != old:
            await _replace(session, id, old, new)


def _doubts_of(session: Session, new: StoredProposal, old: StoredProposal | None) -> list[Doubt]:
    if old and "doubts" in old and (old["names"], old["score"]) == (new["names"], new["score"]):
        return old["doubts"]
    a, b = (session.names[id] for id in new["names"])
    return doubts_of(compare_names(session, a, b), undone=a.decisions.get(b.id) == "held")


def _resembled(name: Name) -> list[tuple[str, float]]:
    """List the names that this one may be the same as, each with the score that a proposal would show."""
    held = [(id, _HELD_SCORE) for id, decision in name.decisions.items() if decision == "held" and name.active]
    edges = ((id, score, verdict) for id, (score, verdict) in name.edges.items() if verdict != "apart")
    alike = [(id, round(score * _CONTESTED, 6) if verdict == "link" else score) for id, score, verdict in edges]
    return alike + [(id, score) for id, score in held if id not in dict(alike)]


def _likenesses(session: Session, authority: Authority) -> dict[str, _Likeness]:
    """For each other authority, the pair of names most alike."""
    best: dict[str, _Likeness] = {}
    for member in authority.members if authority.live else ():
        for id, score in _resembled(session.names[member]):
            other = session.names[id]
            if other.active and other.authority and other.authority != authority.id:
                likeness = _Likeness(score, min(member, id), max(member, id))
                best[other.authority] = max(likeness, best.get(other.authority, likeness))
    return best


def _proposal(session: Session, one: Authority, other: Authority, likeness: _Likeness | None) -> StoredProposal | None:
    if likeness is None:
        return None
    score, pair = likeness.score, (likeness.one, likeness.other)
    one, other = sorted((one, other), key=lambda authority: id_number(authority.id))
    ours, theirs = ([session.names[id] for id in side.members] for side in (one, other))
    decided = {name.decisions[id] for name in ours for id in other.members if id in name.decisions}
    if "different" in decided or ("held" not in decided and chief_names_conflict(session, ours, theirs, pair)):
        return None
    uses = sorted(sum(side.libraries.values()) for side in (one, other))
    # A likely merge that reunites many records is worth a cataloguer's minute more than a long shot on two.
    usefulness = score * (log2(2 + uses[0]) + log2(2 + uses[1]) / 2)
    libraries = {*one.libraries, *other.libraries, *(name.library for name in ours + theirs if name.origin == "member")}
    return {
        "authorities": [one.id, other.id],
        "names": sorted(pair, key=lambda id: id not in one.members),
        "score": score,
        "type": ours[0].type,
        "libraries": sorted(libraries),
        "place": f"{999_999 - round(usefulness * 1000):06}/{proposal_id(one.id, other.id)}",
    }


def chief_names_conflict(
    session: Session, ours: Sequence[Name], theirs: Sequence[Name], pair: Sequence[str] = ()
) -> bool:
    """Tell whether the first names of two authorities, other than one pair, show that they cannot be one.

    Two bare names may look alike while the dated names beside them show two people.
    """
    chief = ([name for name in side if name.active][:_MEMBERS_CHECKED] for side in (ours, theirs))
    others = [(a, b) for a, b in product(*chief) if {a.id, b.id} != set(pair)]
    found = (compare_names(session, a, b) for a, b in others if _may_conflict(session, a, b))
    return any(one.conflict and one.verdict == "apart" for one in found)


def _may_conflict(session: Session, a: Name, b: Name) -> bool:
    return is_name(a) and is_name(b) and may_conflict(session.profiles.of(a), session.profiles.of(b))


async def _replace(session: Session, id: str, old: StoredProposal | None, new: StoredProposal | None) -> None:
    tally = await session.meta(statistics.TALLY)
    if old:
        session.work.delete(PROPOSALS, id)
        session.work.delete(QUEUE, old["place"])
        statistics.count_proposal(tally, old["libraries"], -1)
    if new:
        session.work.put(PROPOSALS, id, dict(new))
        row = {"id": id, "type": new["type"], "libraries": new["libraries"], "score": new["score"]}
        session.work.put(QUEUE, new["place"], row | {"doubts": new["doubts"]})
        statistics.count_proposal(tally, new["libraries"], 1)
    if not (old and new):
        one, other = id.split("-")
        for own, partner in ((one, other), (other, one)):
            authority = session.authorities.save(own)
            authority.proposals = [id for id in authority.proposals if id != partner] + [partner] * bool(new)
