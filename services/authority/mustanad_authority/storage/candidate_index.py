"""The index from which candidates come, and the spellings that the catalogue's own 880 pairs teach."""

from collections.abc import Iterable, Mapping, Sequence

import mustanad_names as matching
from mustanad_authority.domain import terms
from mustanad_authority.domain.model import Name, add_count
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.storage.session import Session
from mustanad_authority.storage.word_counts import update_word_counts
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

_POSTINGS = "postings"
_SPELLINGS = "spellings"
_MAX_SPELLINGS = 50
_MAX_BY_IDENTIFIER = 20
_LONGEST_KEY = 120


def _identifier_keys(identifiers: Iterable[str]) -> set[str]:
    return {f"={identifier}"[:_LONGEST_KEY] for identifier in identifiers}


def _index_entries(session: Session, name: Name) -> tuple[set[str], set[tuple[str, str]]]:
    if not name.active or name.solitary:
        return set(), set()
    if not is_name(name):
        return terms.index_keys(name) | _identifier_keys(name.identifiers), set()
    return session.memo.call(_entries_of, session.profiles.of(name))


def _entries_of(profile: matching.Profile) -> tuple[set[str], set[tuple[str, str]]]:
    keys = {key[:_LONGEST_KEY] for key in matching.index_keys(profile)}
    return keys | _identifier_keys(profile.name.identifiers), matching.learn_spellings(profile)


def _probe_keys(profile: matching.Profile) -> set[str]:
    return {key[:_LONGEST_KEY] for key in matching.probe_keys(profile)}


async def index_names(session: Session, names: Sequence[Name]) -> None:
    """Update the index for these names. A posting list that is full takes no more: its key is too common to help."""
    entries = [(name, *_index_entries(session, name)) async for name in paced(names)]
    postings = await session.work.get_many(_POSTINGS, {k for name, keys, _ in entries for k in keys ^ set(name.keys)})
    async for name, keys, pairs in paced(entries):
        for key in keys ^ set(name.keys):
            posting = postings.setdefault(key, {"names": []})
            ids = posting["names"]
            if len(ids) >= matching.MAX_POSTING:
                continue
            if name.id in ids:
                ids.remove(name.id)
            if key in keys:
                ids.append(name.id)
            if ids:
                session.work.put(_POSTINGS, key, posting)
            else:
                session.work.delete(_POSTINGS, key)
        taught = set(name.taught)
        for pair in sorted(pairs ^ taught):
            await _count_spelling(session, pair, 1 if pair in pairs else -1)
        name.keys, name.taught = sorted(keys), sorted(pairs)
        session.names.save(name.id)
    await update_word_counts(session, names)


async def _count_spelling(session: Session, pair: tuple[str, str], step: int) -> None:
    for word, other in (pair, pair[::-1]):
        counts = await session.work.get(_SPELLINGS, word) or {}
        if other in counts or len(counts) < _MAX_SPELLINGS:
            add_count(counts, other, step)
        session.work.put(_SPELLINGS, word, counts)
        session.spellings[word] = counts


async def fetch_spellings(session: Session, profiles: Iterable[matching.Profile]) -> None:
    """Read into `session.spellings` the learned spellings of these profiles' words."""
    words: set[str] = set()
    async for profile in paced(profiles):
        words |= session.memo.call(matching.spelling_words, profile)
    session.spellings.update(await session.work.get_many(_SPELLINGS, words))


async def shortlists(work: UnitOfWork, profiles: Sequence[matching.Profile], own: Sequence[str]) -> list[list[str]]:
    """For each profile, the names worth comparing, other than its `own`."""
    probes = [work.memo.call(_probe_keys, profile) async for profile in paced(profiles)]
    cited = [_identifier_keys(profile.name.identifiers) for profile in profiles]
    postings = await _postings(work, set().union(*probes, *cited))
    found = []
    async for profile, id, keys, identifiers in paced(zip(profiles, own, probes, cited, strict=True)):
        lists = {key: postings[key] for key in keys if key in postings}
        found.append([*matching.shortlist(profile, lists, own=id), *_sharing(postings, identifiers, id)])
    return found


async def term_shortlists(reader: Reader, names: Sequence[Name]) -> list[list[str]]:
    """Return, for each subject, place or title record, the others that share a key with it."""
    postings = await _postings(reader, {key for name in names for key in name.keys})
    return [_sharing(postings, name.keys, name.id) for name in names]


async def count_indexed(reader: Reader, keys: Iterable[str]) -> dict[str, int]:
    """Count the names under each key, up to `MAX_POSTING`."""
    return {key: len(ids) for key, ids in (await _postings(reader, keys)).items()}


async def _postings(reader: Reader, keys: Iterable[str]) -> dict[str, list[str]]:
    return {key: posting["names"] for key, posting in (await reader.get_many(_POSTINGS, keys)).items()}


def _sharing(postings: Mapping[str, list[str]], keys: Iterable[str], own: str) -> list[str]:
    return [id for key in keys for id in sorted(postings.get(key, ()))[:_MAX_BY_IDENTIFIER] if id != own]
