"""Merge proposals: pairs of authorities that may be one. They follow from the edges, so none is ever stale."""

from collections.abc import Sequence
from itertools import product
from math import log2

from mustanad_authority.domain.model import Authority, Name, id_number
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.pipeline.edges import compare
from mustanad_authority.storage import statistics
from mustanad_authority.storage.session import Desk
from mustanad_names import may_conflict
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Document

PROPOSALS = "proposals"
QUEUE = "proposal_queue"
"""Keyed so that the most useful comes first."""

#: What a pair is worth that a cataloguer merged and then unmerged, where the program saw no likeness.
_HELD_SCORE = 0.5
#: Two names that would be linked are in two authorities only because a third contradicts one of them, or fits as well.
_CONTESTED = 0.8
_MEMBERS_CHECKED = 4

_Likeness = tuple[float, str, str]


def proposal_id(one: str, other: str) -> str:
    return "-".join(sorted((one, other), key=id_number))


async def update_proposals(desk: Desk) -> None:
    touched = {name.authority for name in await desk.names.fetch(desk.agenda.propose) if name.authority}
    touched.update(id for id in desk.agenda.describe | desk.agenda.recount if desk.authorities[id].proposals)
    authorities = await desk.authorities.fetch(sorted(touched))
    members = await desk.names.fetch(id for authority in authorities if authority.live for id in authority.members)
    near = await desk.names.fetch(id for name in members for id, _ in _doubts(name))
    others = await desk.authorities.fetch(
        [*(name.authority for name in near if name.authority), *(id for one in authorities for id in one.proposals)]
    )
    await desk.names.fetch(id for other in others if other.live for id in other.members)
    wanted: dict[str, Document | None] = {}
    async for authority in paced(authorities):
        likenesses = _likenesses(desk, authority)
        for other in {*likenesses, *authority.proposals}:
            if (id := proposal_id(authority.id, other)) not in wanted:
                wanted[id] = _proposal(desk, authority, desk.authorities[other], likenesses.get(other))
    stored = await desk.work.get_many(PROPOSALS, wanted)
    for id, new in wanted.items():
        if new != stored.get(id):
            await _replace(desk, id, stored.get(id), new)


def _doubts(name: Name) -> list[tuple[str, float]]:
    held = [(id, _HELD_SCORE) for id, decision in name.decisions.items() if decision == "held" and name.active]
    edges = ((id, score, verdict) for id, (score, verdict) in name.edges.items() if verdict != "apart")
    alike = [(id, round(score * _CONTESTED, 6) if verdict == "link" else score) for id, score, verdict in edges]
    return alike + [(id, score) for id, score in held if id not in dict(alike)]


def _likenesses(desk: Desk, authority: Authority) -> dict[str, _Likeness]:
    """For each other authority, the pair of names most alike."""
    best: dict[str, _Likeness] = {}
    for member in authority.members if authority.live else ():
        for id, score in _doubts(desk.names[member]):
            other = desk.names[id]
            if other.active and other.authority and other.authority != authority.id:
                likeness = (score, min(member, id), max(member, id))
                best[other.authority] = max(likeness, best.get(other.authority, likeness))
    return best


def _proposal(desk: Desk, one: Authority, other: Authority, likeness: _Likeness | None) -> Document | None:
    if likeness is None:
        return None
    score, *pair = likeness
    one, other = sorted((one, other), key=lambda authority: id_number(authority.id))
    ours, theirs = ([desk.names[id] for id in side.members] for side in (one, other))
    decided = {name.decisions[id] for name in ours for id in other.members if id in name.decisions}
    if "different" in decided or ("held" not in decided and _conflict(desk, ours, theirs, pair)):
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


def _conflict(desk: Desk, ours: Sequence[Name], theirs: Sequence[Name], pair: Sequence[str]) -> bool:
    """Two bare names may look alike while the dated names beside them show two people."""
    chief = ([name for name in side if name.active][:_MEMBERS_CHECKED] for side in (ours, theirs))
    others = [(a, b) for a, b in product(*chief) if {a.id, b.id} != set(pair)]
    found = (compare(desk, a, b) for a, b in others if _may_conflict(desk, a, b))
    return any(one.conflict and one.verdict == "apart" for one in found)


def _may_conflict(desk: Desk, a: Name, b: Name) -> bool:
    return is_name(a) and is_name(b) and may_conflict(desk.profiles.of(a), desk.profiles.of(b))


async def _replace(desk: Desk, id: str, old: Document | None, new: Document | None) -> None:
    tally = await desk.meta(statistics.TALLY)
    if old:
        desk.work.delete(PROPOSALS, id)
        desk.work.delete(QUEUE, old["place"])
        statistics.count_proposal(tally, old["libraries"], -1)
    if new:
        desk.work.put(PROPOSALS, id, new)
        desk.work.put(QUEUE, new["place"], {"id": id, "type": new["type"], "libraries": new["libraries"]})
        statistics.count_proposal(tally, new["libraries"], 1)
    if not (old and new):
        one, other = id.split("-")
        for own, partner in ((one, other), (other, one)):
            authority = desk.authorities.keep(own)
            authority.proposals = [id for id in authority.proposals if id != partner] + [partner] * bool(new)
