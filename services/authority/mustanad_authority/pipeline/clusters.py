"""Clustering again the names around each change."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

import mustanad_names as matching
from mustanad_authority.domain import terms, trust
from mustanad_authority.domain.model import Name
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.domain.reference_matching import with_variants
from mustanad_authority.domain.rows import Link
from mustanad_authority.pipeline.identity import assign_authorities
from mustanad_authority.pipeline.links import queue_relink
from mustanad_authority.pipeline.step import step
from mustanad_authority.storage import candidate_index, warnings
from mustanad_authority.storage.libraries import trust_by_library
from mustanad_authority.storage.session import Session
from mustanad_marc.headings import display_text
from mustanad_marc.record import Field
from mustanad_runtime.pacing import paced

#: How many links away from a change names are regrouped. Real neighbourhoods end well before.
_MAX_STEPS = 12

_Pairs = list[tuple[str, str]]


@step(
    needs="to_cluster changed_libraries heirs survivors unmerged",
    marks="to_cluster regroupings moved_together to_recompose to_propose",
)
async def update_clusters(session: Session) -> None:
    """Cluster the changed names and their neighbours, and give each cluster its authority."""
    if session.pending.changed_libraries and not all((await trust_by_library(session.work)).values()):
        session.pending.to_cluster |= session.pending.changed_libraries
    names = await _fetch_affected_names(session)
    await candidate_index.fetch_spellings(
        session, (session.profiles.of(n) for n in names.values() if n.edges and is_name(n))
    )
    await session.fetch_entities(id for name in names.values() if name.references and name.edges for id in name.matches)
    async for neighbourhood in paced(_connected_components(session, names)):
        await assign_authorities(session, *_partition(session, neighbourhood))


def _bound_to(session: Session, name: Name) -> Iterator[str]:
    """The names without which it cannot be regrouped."""
    yield from (id for id, decision in name.decisions.items() if decision == "same")
    if name.authority:
        yield from session.authorities[name.authority].members


def _linked_to(name: Name) -> Iterator[str]:
    return (id for id, (_, verdict) in name.edges.items() if verdict == "link")


async def _fetch_affected_names(session: Session) -> dict[str, Name]:
    names: dict[str, Name] = {}
    frontier, steps = set(session.pending.to_cluster), 0
    while frontier:
        found = await session.names.fetch(frontier)
        names.update((name.id, name) for name in found)
        await session.authorities.fetch(name.authority for name in found if name.authority)
        steps += 1
        frontier = {id for name in found for id in _bound_to(session, name)}
        frontier.update(id for name in found if steps <= _MAX_STEPS for id in _linked_to(name))
        frontier -= names.keys()
    return names


def _connected_components(session: Session, names: Mapping[str, Name]) -> list[dict[str, Name]]:
    home = {id: {id: name} for id, name in names.items()}
    ties = [(id, other) for id, name in names.items() for other in (*_bound_to(session, name), *_linked_to(name))]
    for one, other in (*ties, *session.pending.heirs.items()):
        if one in home and other in home and home[one] is not home[other]:
            smaller, larger = sorted((home[one], home[other]), key=len)
            larger.update(smaller)
            home.update(dict.fromkeys(smaller, larger))
    return list({id(home[name]): home[name] for name in sorted(names)}.values())


def _partition(session: Session, names: Mapping[str, Name]) -> tuple[list[list[Name]], set[str]]:
    """Split connected names into groups. Also returns the names that only an untrusted record puts in their group.

    They are clustered twice if an untrusted record asserts a link: first without such links, to see which of them
    would reach another library's headings and must wait for review, and then with the rest.
    """
    if len(names) == 1:
        _note_claims(session, names, [])
        return [list(names.values())], set()
    links = []
    same: list[tuple[str, str]] = []
    different: list[tuple[str, str]] = []
    for id, name in names.items():
        links += [
            Link(id, other, name.edges[other].score) for other in _linked_to(name) if other > id and other in names
        ]
        for other, decision in name.decisions.items():
            if other > id and other in names:
                (same if decision == "same" else different).append((id, other))
    asserted = [
        (link, records)
        for link in links
        if (records := trust.untrusted_sources(names[link.one], names[link.other], session.spellings))
    ]
    untrusted = [name for name in names.values() if trust.is_untrusted(name) and name.active]
    bare = {name.id for name in untrusted if trust.concerns_others(names.values(), name.library)}
    certain = [link for link in links if all(link is not other for other, _ in asserted)]
    without = _cluster(session, names, certain, same, different, bare) if asserted else []
    waiting = list(trust.links_needing_review(names, without, asserted))
    held = {link for link, _ in waiting}
    unvouched = bare - {record.id for _, records in asserted for record in records}
    unvouched |= {record.id for _, records in waiting for record in records}
    groups = _cluster(session, names, [link for link in links if link not in held], same, different, unvouched)
    _note_claims(session, names, waiting)
    same_links = [Link(one, other, 1.0) for one, other in same]
    ordered = [sorted((names[id] for id in group), key=lambda name: name.precedence) for group in groups]
    if not asserted:
        return ordered, set()
    return ordered, {id for group in ordered for id in trust.only_asserted(group, certain + same_links)}


def _cluster(
    session: Session,
    names: Mapping[str, Name],
    links: list[Link],
    same: _Pairs,
    different: _Pairs,
    bare: Collection[str],
) -> list[list[str]]:
    """The variants of the `bare` records do not count."""
    if not all(map(is_name, names.values())):
        return terms.cluster(names, links, same, different)
    profiles = {
        id: trust.heading_alone(name) if id in bare else session.profiles.of(name) for id, name in names.items()
    }
    matched = Counter(entity for name in names.values() if name.references for entity in name.matches)
    for id, name in names.items() if matched else ():
        if tying := [
            session.entities[one] for one in sorted(name.matches) if matched[one] > 1 and one in session.entities
        ]:
            profiles[id] = with_variants(profiles[id], tying)
    return matching.cluster(profiles, links, same, different, session.spellings)


def _note_claims(session: Session, names: Mapping[str, Name], waiting: Sequence[tuple[Link, list[Name]]]) -> None:
    """A link that waits still holds for the record's own library."""
    claims: dict[str, dict[str, str]] = {}
    for (one, other, _), records in sorted(waiting, key=lambda held: (held[0].score, held[0])):
        for record in records:
            name = names[other if record.id == one else one]
            if name.origin == "heading" and record.library in trust.libraries_of(name):
                claims.setdefault(name.id, {})[record.library] = record.id
            if record.id in session.senders and record.forms and name.forms and record.id not in name.decisions:
                old, new = (display_text(Field.from_data(side.forms[0])) for side in (name, record))
                warnings.add_warning(session, session.senders[record.id], "waits-for-review", old=old, new=new)
    for id, name in names.items():
        claimed = sorted(other for other, by in claims.items() if id in by.values())
        claimed += [
            other
            for other in name.claimed
            if other not in claimed and name.decisions.get(other) in ("held", "different")
        ]
        if (claims.get(id, {}), claimed) != (name.claims, name.claimed):
            name.claims, name.claimed = claims.get(id, {}), claimed
            session.names.save(id)
            queue_relink(session, id)
            session.pending.to_recompose.update(filter(None, [name.authority]))
