"""Giving each cluster of names its id.

An id follows its anchor, which is the authority's first name. It never goes to another entity, and it always resolves.
"""

from collections.abc import Collection, Mapping, Sequence

from mustanad_authority.domain.ids import edit_id, id_number
from mustanad_authority.domain.joins import are_parted_by_decision
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.domain.trust import concerns_others, is_untrusted
from mustanad_authority.pipeline.links import queue_relink
from mustanad_authority.pipeline.regroupings import note_joins, note_parting
from mustanad_authority.storage.change_log import names_before_merge
from mustanad_authority.storage.session import Session

#: Redirects resolve however many there are; this only bounds the list that travels with the survivor.
_MAX_ABSORBED = 500


async def assign_authorities(session: Session, groups: Sequence[list[Name]], asserted: Collection[str] = ()) -> None:
    """Give each cluster an existing, restored or new authority, and retire those that are merged or left empty.

    `groups` partitions one neighbourhood, each with its best name first. `asserted` is as `Name.asserted`.
    """
    living = [group for group in groups if any(name.keeps_authority_alive for name in group)]
    place = {name.id: number for number, group in enumerate(living) for name in group}
    claims: list[list[Authority]] = [[] for _ in living]
    outsiders: set[str] = set()
    partings: list[tuple[str, list[Name], list[Name]]] = []
    for id in sorted({name.authority for group in groups for name in group if name.authority}):
        authority = session.authorities[id]
        if not authority.live:
            continue
        if parts := _names_by_cluster(session, authority, place):
            main, *others = await _first_owner_first(session, authority, parts)
            claims[place[main[0].id]].append(authority)
            outsiders |= {id} if all(name.id in asserted for name in main) else set()
            partings += [(id, main, other) for other in others]
        else:
            retire_authority(session, authority)
    for group, claimants in zip(living, claims, strict=True):
        claimants.sort(key=lambda authority: _precedence(session, authority))
        survivor = next((authority for authority in claimants if authority.id not in outsiders), None)
        own = [name for name in group if name.id not in asserted]
        survivor = survivor or await _restore_former_authority(session, own) or await new_authority(session)
        losers = [authority for authority in claimants if authority is not survivor]
        note_joins(session, group, survivor, losers)
        for loser in losers:
            retire_authority(session, loser, merged_into=survivor)
            for record in filter(is_untrusted, group) if loser.id in outsiders else ():
                session.names.save(record.id).merged_in.append(loser.id)
        _set_members(session, survivor, group)
    for group in groups:
        for name in group:
            if name.id not in place:
                _set_authority(session, name, None)
            if name.asserted != (name.id in asserted):
                session.names.save(name.id).asserted = not name.asserted
    for former, staying, leaving in partings:
        note_parting(session, former, staying, leaving)


def _names_by_cluster(session: Session, authority: Authority, place: Mapping[str, int]) -> list[list[Name]]:
    """Its names by the group that each is now in. The first part keeps the id."""
    heirs = [session.pending.heirs[id] for id in authority.members if id in session.pending.heirs]
    by_place: dict[int, list[Name]] = {}
    for id in [id for id in authority.members if id in place] or [id for id in heirs if id in place][:1]:
        by_place.setdefault(place[id], []).append(session.names[id])
    parts = sorted(by_place.values(), key=lambda part: all(name.asserted for name in part))
    if parts and all(name.asserted for name in parts[0]):
        return []
    # An untrusted record that leaves does not take the id from the other libraries that have it.
    if len(parts) > 1 and is_untrusted(anchor := parts[0][0]) and not concerns_others(parts[0], anchor.library):
        sources = {source.partition("/")[0] for source in (authority.state["sources"] if authority.state else ())}
        if {*authority.libraries, *sources} - {anchor.library}:
            parts.sort(key=lambda part: not concerns_others((n for n in part if not n.asserted), anchor.library))
    return parts


async def _first_owner_first(session: Session, authority: Authority, parts: list[list[Name]]) -> list[list[Name]]:
    """Where a merge comes apart by itself, leave the id with the names that had it before the merge."""
    best, *others = parts
    if not others or are_parted_by_decision(best, (name.id for part in others for name in part)):
        return parts
    for absorbed in (id for name in best for id in name.founded if id in authority.absorbed):
        owners = await names_before_merge(session.work, authority.id, absorbed)
        held = [part for part in parts if any(name.id in owners and name.active and not name.asserted for name in part)]
        if held and held[0] is not best:
            return [held[0], *(part for part in parts if part is not held[0])]
    return parts


def _precedence(session: Session, authority: Authority) -> tuple[object, ...]:
    edited = session.names[authority.members[0]].origin == "cataloguer"
    chosen = authority.id in session.pending.survivors
    return (not chosen, not edited, authority.status != "established", id_number(authority.id))


def retire_authority(session: Session, authority: Authority, merged_into: Authority | None = None) -> None:
    """Mark an authority as merged or deleted. Its anchor remembers the id, so that the id can be restored."""
    authority.status = "merged" if merged_into else "deleted"
    if merged_into:
        authority.replaced_by = [merged_into.id]
        merged_into.absorbed = [*merged_into.absorbed, *authority.absorbed, authority.id][-_MAX_ABSORBED:]
        session.pending.to_recompose.add(merged_into.id)
    anchor = session.names.save(authority.members[0])
    anchor.founded = [*(id for id in anchor.founded if id != authority.id), authority.id]
    session.pending.to_recompose.add(authority.id)


def merge_now(session: Session, survivor: Authority, loser: Authority) -> None:
    """Merge at once, without waiting for the names to be regrouped."""
    retire_authority(session, loser, merged_into=survivor)
    survivor.members = list(dict.fromkeys([*survivor.members, *loser.members]))
    for id in loser.members:
        _set_authority(session, session.names[id], survivor.id)


async def _restore_former_authority(session: Session, group: Sequence[Name]) -> Authority | None:
    ended = await session.authorities.fetch(id for name in group for id in reversed(name.founded))
    ended.sort(key=lambda authority: authority.id not in session.pending.survivors)
    authority = next((one for one in ended if not one.live and one.deleted_because is None), None)
    if authority:
        await restore_authority(session, authority)
    return authority


async def restore_authority(session: Session, authority: Authority) -> None:
    """Make a merged or deleted authority live again, and take its id out of those that had absorbed it."""
    leaving, holder = {authority.id, *authority.absorbed}, authority
    while holder.status == "merged":
        (holder,) = await session.authorities.fetch(holder.replaced_by)
        holder.absorbed = [id for id in holder.absorbed if id not in leaving]
        session.pending.to_recompose.add(holder.id)
    for name in await session.members(authority):
        if authority.id in name.founded:
            session.names.save(name.id).founded.remove(authority.id)
    authority.status, authority.replaced_by, authority.deleted_because = "provisional", [], None
    session.pending.to_recompose.add(authority.id)


async def new_authority(session: Session) -> Authority:
    """Create an empty authority with the next id."""
    id = f"m{await session.next_number('authorities')}"
    session.authorities.add(id, Authority(id))
    return session.authorities[id]


def _set_members(session: Session, authority: Authority, group: Sequence[Name]) -> None:
    own_edit = edit_id(authority.id)
    members = [name.id for name in sorted(group, key=lambda name: not (name.id == own_edit and name.active))]
    if members != authority.members:
        authority.members = members
        session.pending.to_recompose.add(authority.id)
        session.pending.to_propose.update(members)
    for name in group:
        _set_authority(session, name, authority.id)


def _set_authority(session: Session, name: Name, authority: str | None) -> None:
    if name.authority != authority:
        if name.authority and name.uses:
            queue_relink(session, name.id)
        for id in name.claimed:
            queue_relink(session, id)
        name.authority = authority
        session.names.save(name.id)
        session.pending.to_propose.add(name.id)
