"""Giving each group of names its id. An id follows its anchor, never goes to another entity, and always resolves."""

from collections.abc import Collection, Mapping, Sequence

from mustanad_authority.domain.model import Authority, Name, edit_id, id_number
from mustanad_authority.domain.trust import concerns_others, is_untrusted
from mustanad_authority.pipeline.links import link_again
from mustanad_authority.pipeline.regroupings import note_joins, note_parting
from mustanad_authority.storage.session import Desk

#: Redirects resolve however many there are; this only bounds the list that travels with the survivor.
_MAX_ABSORBED = 500


async def assign_authorities(desk: Desk, groups: Sequence[list[Name]], asserted: Collection[str] = ()) -> None:
    """`groups` partitions one neighbourhood, each with its best name first. `asserted` is as `Name.asserted`."""
    living = [group for group in groups if any(name.sustains for name in group)]
    place = {name.id: number for number, group in enumerate(living) for name in group}
    claims: list[list[Authority]] = [[] for _ in living]
    outsiders: set[str] = set()
    partings: list[tuple[str, list[Name], list[Name]]] = []
    for id in sorted({name.authority for group in groups for name in group if name.authority}):
        authority = desk.authorities[id]
        if not authority.live:
            continue
        if parts := _parts(desk, authority, place):
            main, *others = parts
            claims[place[main[0].id]].append(authority)
            outsiders |= {id} if all(name.id in asserted for name in main) else set()
            partings += [(id, main, other) for other in others]
        else:
            end(desk, authority)
    for group, claimants in zip(living, claims, strict=True):
        claimants.sort(key=lambda authority: _precedence(desk, authority))
        survivor = next((authority for authority in claimants if authority.id not in outsiders), None)
        own = [name for name in group if name.id not in asserted]
        survivor = survivor or await _revived(desk, own) or await new_authority(desk)
        losers = [authority for authority in claimants if authority is not survivor]
        note_joins(desk, group, survivor, losers)
        for loser in losers:
            end(desk, loser, merged_into=survivor)
            for record in filter(is_untrusted, group) if loser.id in outsiders else ():
                desk.names.keep(record.id).merged_in.append(loser.id)
        _house(desk, survivor, group)
    for group in groups:
        for name in group:
            if name.id not in place:
                _move(desk, name, None)
            if name.asserted != (name.id in asserted):
                desk.names.keep(name.id).asserted = not name.asserted
    for former, staying, leaving in partings:
        note_parting(desk, former, staying, leaving)


def _parts(desk: Desk, authority: Authority, place: Mapping[str, int]) -> list[list[Name]]:
    """Its names by the group that each is now in. The first part keeps the id."""
    heirs = [desk.agenda.heirs[id] for id in authority.members if id in desk.agenda.heirs]
    by_place: dict[int, list[Name]] = {}
    for id in [id for id in authority.members if id in place] or [id for id in heirs if id in place][:1]:
        by_place.setdefault(place[id], []).append(desk.names[id])
    parts = sorted(by_place.values(), key=lambda part: all(name.asserted for name in part))
    if parts and all(name.asserted for name in parts[0]):
        return []
    # An untrusted record that leaves does not take the id from the other libraries that have it.
    if len(parts) > 1 and is_untrusted(anchor := parts[0][0]) and not concerns_others(parts[0], anchor.library):
        sources = {source.partition("/")[0] for source in authority.state.get("sources", ())}
        if {*authority.libraries, *sources} - {anchor.library}:
            parts.sort(key=lambda part: not concerns_others((n for n in part if not n.asserted), anchor.library))
    return parts


def _precedence(desk: Desk, authority: Authority) -> tuple[object, ...]:
    edited = desk.names[authority.members[0]].origin == "cataloguer"
    chosen = authority.id in desk.agenda.survivors
    return (not chosen, not edited, authority.status != "established", id_number(authority.id))


def end(desk: Desk, authority: Authority, merged_into: Authority | None = None) -> None:
    authority.status = "merged" if merged_into else "deleted"
    if merged_into:
        authority.replaced_by = [merged_into.id]
        merged_into.absorbed = [*merged_into.absorbed, *authority.absorbed, authority.id][-_MAX_ABSORBED:]
        desk.agenda.describe.add(merged_into.id)
    anchor = desk.names.keep(authority.members[0])
    anchor.founded = [*(id for id in anchor.founded if id != authority.id), authority.id]
    desk.agenda.describe.add(authority.id)


def absorb(desk: Desk, survivor: Authority, loser: Authority) -> None:
    """Merge at once, without waiting for the names to be regrouped."""
    end(desk, loser, merged_into=survivor)
    survivor.members = list(dict.fromkeys([*survivor.members, *loser.members]))
    for id in loser.members:
        _move(desk, desk.names[id], survivor.id)


async def _revived(desk: Desk, group: Sequence[Name]) -> Authority | None:
    ended = await desk.authorities.fetch(id for name in group for id in reversed(name.founded))
    ended.sort(key=lambda authority: authority.id not in desk.agenda.survivors)
    authority = next((one for one in ended if not one.live and one.deleted_because is None), None)
    if authority:
        await revive(desk, authority)
    return authority


async def revive(desk: Desk, authority: Authority) -> None:
    leaving, holder = {authority.id, *authority.absorbed}, authority
    while holder.status == "merged":
        (holder,) = await desk.authorities.fetch(holder.replaced_by)
        holder.absorbed = [id for id in holder.absorbed if id not in leaving]
        desk.agenda.describe.add(holder.id)
    for name in await desk.members(authority):
        if authority.id in name.founded:
            desk.names.keep(name.id).founded.remove(authority.id)
    authority.status, authority.replaced_by, authority.deleted_because = "provisional", [], None
    desk.agenda.describe.add(authority.id)


async def new_authority(desk: Desk) -> Authority:
    id = f"m{await desk.next_number('authorities')}"
    desk.authorities[id] = Authority(id)
    return desk.authorities[id]


def _house(desk: Desk, authority: Authority, group: Sequence[Name]) -> None:
    own_edit = edit_id(authority.id)
    members = [name.id for name in sorted(group, key=lambda name: not (name.id == own_edit and name.active))]
    if members != authority.members:
        authority.members = members
        desk.agenda.describe.add(authority.id)
        desk.agenda.propose.update(members)
    for name in group:
        _move(desk, name, authority.id)


def _move(desk: Desk, name: Name, authority: str | None) -> None:
    if name.authority != authority:
        if name.authority and name.uses:
            link_again(desk, name.id)
        for id in name.claimed:
            link_again(desk, id)
        name.authority = authority
        desk.names.keep(name.id)
        desk.agenda.propose.add(name.id)
