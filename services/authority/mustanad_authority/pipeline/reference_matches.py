"""Seeking each changed name in the reference files."""

from collections.abc import Collection, Iterable, Mapping, Sequence

import mustanad_names as matching
from mustanad_authority.domain import reference_matching, trust
from mustanad_authority.domain.model import Name
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.domain.reference_matching import Found
from mustanad_authority.pipeline.step import step
from mustanad_authority.storage import candidate_index, reference_files
from mustanad_authority.storage.reference_files import FileState
from mustanad_authority.storage.session import Session
from mustanad_cataloguing.reference import file_of
from mustanad_runtime.pacing import paced

_MATCHED = "reference_matches"
"""An entity, and the names that surely are it."""
_MAX_MATCHED = 50
_MAX_BY_IDENTIFIER = 6


@step(needs="changed_names changed_contexts to_match", marks="changed_names to_recompose")
async def match_references(session: Session) -> None:
    """Note on each changed name the reference entities that it fits. If that changes, it is compared again."""
    pending = session.pending
    files = {name: file for name, file in (await reference_files.read_files(session.work)).items() if file.is_used}
    sought = pending.changed_names | pending.to_match
    names = await session.names.fetch(sorted(sought | pending.changed_contexts))
    names = [name for name in names if name.references or (files and name.id in sought)]
    profiles = {
        name.id: trust.heading_alone(name) if trust.is_untrusted(name) else session.profiles.of(name)
        async for name in paced(names)
        if name.active and not name.solitary and is_name(name)
    }
    # A new title can only raise an entity that the name fits already.
    candidates = {name.id: [id for id in name.references if file_of(id) in files] for name in names}
    for file in files:
        for id, ids in (
            await _shortlists(session, file, {id: profiles[id] for id in sought & profiles.keys()})
        ).items():
            candidates[id] += ids
    await session.fetch_entities(id for own in profiles for id in candidates[own])
    counts = await fetch_evidence(session, files.values(), profiles.values())
    async for name in paced(names):
        profile = profiles.get(name.id)
        found = _weigh(session, name, profile, candidates[name.id], counts) if profile else Found({})
        await _note(session, name, found)
        if name.matches and name.authority and name.id in pending.to_match:
            pending.to_recompose.add(name.authority)  # The entity itself may have changed.


async def _shortlists(session: Session, file: str, profiles: Mapping[str, matching.Profile]) -> dict[str, list[str]]:
    probes = {
        id: reference_files.stored_keys(reference_matching.probe_keys(profile), ())
        async for id, profile in paced(profiles.items())
    }
    cited = {id: reference_files.stored_keys((), profile.name.identifiers) for id, profile in profiles.items()}
    postings = await reference_files.read_postings(session.work, file, set().union(*probes.values(), *cited.values()))
    found = {}
    async for id, profile in paced(profiles.items()):
        lists = {key: postings[key] for key in probes[id] if key in postings}
        found[id] = reference_matching.shortlist(profile, lists)
        found[id] += (entity for key in cited[id] for entity in postings.get(key, ())[:_MAX_BY_IDENTIFIER])
    return found


async def fetch_evidence(
    session: Session, files: Iterable[FileState], profiles: Collection[matching.Profile]
) -> dict[str, matching.Census]:
    """Fetch the learned spellings of these names, and return how common their words are in each file.

    The larger a file, and the commoner a name in it, the likelier that an entity is only a namesake.
    """
    await candidate_index.fetch_spellings(session, profiles)
    words = {key async for profile in paced(profiles) for key in matching.counted_keys(profile)}
    return {
        file.name: matching.Census(file.people, await reference_files.read_bearers(session.work, file.name, words))
        for file in files
    }


def _weigh(
    session: Session, name: Name, profile: matching.Profile, ids: Iterable[str], counts: Mapping[str, matching.Census]
) -> Found:
    entities = {session.entities[id] for id in ids if id in session.entities and id not in name.rejected}
    compared = {one: reference_matching.compare(profile, one, session.spellings, counts[one.file]) for one in entities}
    return reference_matching.weigh(profile, {entity: found for entity, found in compared.items() if found})


async def _note(session: Session, name: Name, found: Found) -> None:
    if found == (name.references, name.namesakes, name.matched_dates):
        return
    matched, rest = name.matches, (name.namesakes, name.matched_dates)
    name.references, name.namesakes, name.matched_dates = found
    session.names.save(name.id)
    if matched != name.matches or rest != found[1:]:
        session.pending.changed_names.add(name.id)
    for entity in matched ^ name.matches:
        others = [id for id in (await session.work.get(_MATCHED, entity) or {"names": []})["names"] if id != name.id]
        if names := [*others, *[name.id] * (entity in name.matches)][:_MAX_MATCHED]:
            session.work.put(_MATCHED, entity, {"names": names})
        else:
            session.work.delete(_MATCHED, entity)


async def tied_names(session: Session, names: Sequence[Name]) -> list[tuple[str, str]]:
    """Pair each of these names with the others that match one of its entities."""
    matches = [(name.id, entity) for name in names if name.references for entity in name.matches]
    matched = await session.work.get_many(_MATCHED, {entity for _, entity in matches})
    return [(id, other) for id, entity in matches for other in matched[entity]["names"] if other != id]
