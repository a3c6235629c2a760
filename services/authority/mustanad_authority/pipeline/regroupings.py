"""Noting, as ids are given out, which names the program joins and separates. `change_history` writes the entries."""

from collections import defaultdict
from collections.abc import Sequence

from mustanad_authority.domain.joins import are_parted_by_decision, is_programs_join, joins_in_order
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.storage.pending import Move, Regrouping
from mustanad_authority.storage.session import Session


def note_joins(session: Session, group: Sequence[Name], survivor: Authority, losers: Sequence[Authority]) -> None:
    """Note the joins and merges that form a cluster.

    Call it while the names still have their former authorities.
    """
    if len(group) == 1 and not losers:
        return
    names = {name.id: name for name in group}
    blocks: dict[str, list[str]] = defaultdict(list)
    for name in group:
        blocks[survivor.id if name.id in survivor.members else name.authority or name.id].append(name.id)
    for former, block in blocks.items():
        if former != survivor.id and len(block) > 1:
            session.pending.moved_together.append(Move(former, survivor.id, block))
    first = blocks.get(survivor.id) or next(iter(blocks.values()))
    merging, links = {loser.id for loser in losers}, {}
    for join in joins_in_order(names, first, blocks.values()) if len(blocks) > 1 else ():
        pair = (join.name, join.partner)
        if (origin := names[join.name].authority) in merging:
            if not join.decided:
                links[origin] = pair
        elif is_programs_join(names, join):
            session.pending.regroupings.append(Regrouping("join", {survivor.id: join.present}, join.joining, [pair]))
    asked_for = session.pending.survivors & {survivor.id, *merging}
    if unasked := [loser for loser in losers if loser.id in links or not asked_for]:
        groups = {one.id: blocks.get(one.id) or list(one.members) for one in (survivor, *unasked)}
        session.pending.regroupings.append(Regrouping("merge", groups, [], list(links.values())))


def note_parting(session: Session, former: str, staying: Sequence[Name], leaving: Sequence[Name]) -> None:
    """Note that names have left an authority, unless a cataloguer separated them.

    Call it once they have their new authority.
    """
    moved = [name.id for name in leaving]
    attended = former in session.pending.unmerged or are_parted_by_decision(staying, moved)
    if attended or not any(name.active for name in leaving):
        return
    destination = session.authorities[leaving[0].authority or ""]
    groups = {former: [name.id for name in staying], destination.id: [i for i in destination.members if i not in moved]}
    session.pending.regroupings.append(Regrouping("part", groups, moved, [(moved[0], staying[0].id)]))
