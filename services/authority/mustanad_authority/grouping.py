"""Grouping afresh the names round each change."""

from collections.abc import Iterator, Mapping

import mustanad_names as matching
from mustanad_authority import candidates, terms
from mustanad_authority.desk import Desk
from mustanad_authority.identity import assign_authorities
from mustanad_authority.model import Name
from mustanad_authority.profiles import is_name
from mustanad_runtime.pacing import paced

#: How many links away from a change names are regrouped. Real neighbourhoods end well before.
_MOST_STEPS = 12


async def regroup(desk: Desk) -> None:
    names = await _surroundings(desk)
    await candidates.fetch_spellings(desk, (desk.profiles.of(n) for n in names.values() if n.edges and is_name(n)))
    async for neighbourhood in paced(_neighbourhoods(desk, names)):
        await assign_authorities(desk, _partition(desk, neighbourhood))


def _bound_to(desk: Desk, name: Name) -> Iterator[str]:
    """The names without which it cannot be regrouped."""
    yield from (id for id, decision in name.decisions.items() if decision == "same")
    if name.authority:
        yield from desk.authorities[name.authority].members


def _linked_to(name: Name) -> Iterator[str]:
    return (id for id, (_, verdict) in name.edges.items() if verdict == "link")


async def _surroundings(desk: Desk) -> dict[str, Name]:
    names: dict[str, Name] = {}
    frontier, steps = set(desk.agenda.regroup), 0
    while frontier:
        found = await desk.names.fetch(frontier)
        names.update((name.id, name) for name in found)
        await desk.authorities.fetch(name.authority for name in found if name.authority)
        steps += 1
        frontier = {id for name in found for id in _bound_to(desk, name)}
        frontier.update(id for name in found if steps <= _MOST_STEPS for id in _linked_to(name))
        frontier -= names.keys()
    return names


def _neighbourhoods(desk: Desk, names: Mapping[str, Name]) -> list[dict[str, Name]]:
    home = {id: {id: name} for id, name in names.items()}
    ties = [(id, other) for id, name in names.items() for other in (*_bound_to(desk, name), *_linked_to(name))]
    for one, other in (*ties, *desk.agenda.heirs.items()):
        if one in home and other in home and home[one] is not home[other]:
            smaller, larger = sorted((home[one], home[other]), key=len)
            larger.update(smaller)
            home.update(dict.fromkeys(smaller, larger))
    return list({id(home[name]): home[name] for name in sorted(names)}.values())


def _partition(desk: Desk, names: Mapping[str, Name]) -> list[list[Name]]:
    if len(names) == 1:
        return [list(names.values())]
    links = []
    same: list[tuple[str, str]] = []
    different: list[tuple[str, str]] = []
    for id, name in names.items():
        links += [(id, other, name.edges[other][0]) for other in _linked_to(name) if other > id and other in names]
        for other, decision in name.decisions.items():
            if other > id and other in names:
                (same if decision == "same" else different).append((id, other))
    if all(map(is_name, names.values())):
        profiles = {id: desk.profiles.of(name) for id, name in names.items()}
        groups = matching.cluster(profiles, links, same, different, desk.spellings)
    else:
        groups = terms.cluster(names, links, same, different)
    return [sorted((names[id] for id in group), key=lambda name: name.standing) for group in groups]
