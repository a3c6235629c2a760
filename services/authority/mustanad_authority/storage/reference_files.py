"""The reference files: their entities, the index that finds them, and how far each file's loading has got.

All of this is written in a scope of its own, so that loading a dump holds up no library and no cataloguer.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from mustanad_authority.domain import reference_matching
from mustanad_cataloguing.reference import ReferenceEntity, ReferenceFile, file_of
from mustanad_names import MAX_POSTING
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

SCOPE = "reference"
FILES = "reference_files"
_LONGEST_KEY = 120


class FileState(BaseModel):
    name: ReferenceFile
    state: Literal["loading", "updating", "ready", "removing"] = Field(
        "loading", description="`loading` also after a load that was cut off. `updating` drops what a dump has lost."
    )
    entities: int = 0
    people: int = 0
    loaded: datetime | None = Field(None, description="When a load last finished. Until then the file is not used.")
    dumps: list[str] = Field([], description="The names of the files in that load.")
    load: int = Field(0, description="The number of the latest load.")
    added: int = Field(0, description="How many entities that load brought for the first time.")
    changed: int = 0
    unchanged: int = 0
    absent: int = Field(0, description="How many entities of earlier loads it did not have.")
    dropped: bool = Field(False, description="Whether those are dropped, or kept.")
    cursor: str | None = Field(None, exclude=True)

    @property
    def is_used(self) -> bool:
        return self.loaded is not None and self.state != "removing"


def entities_of(file: str) -> str:
    """Name the collection of a file's entities."""
    return f"reference.{file}"


def postings_of(file: str) -> str:
    """Name the collection of a file's index."""
    return f"reference_postings.{file}"


def bearers_of(file: str) -> str:
    """Name the collection that counts the people of a file who have each word in their names."""
    return f"reference_bearers.{file}"


async def read_bearers(reader: Reader, file: str, words: Iterable[str]) -> dict[str, int]:
    """Read how many people of a file have each word."""
    return {word: row["count"] for word, row in (await reader.get_many(bearers_of(file), words)).items()}


async def read_files(reader: Reader) -> dict[str, FileState]:
    """Read the state of every reference file."""
    return {name: FileState.model_validate(state) for name, state in await reader.scan(FILES, limit=10)}


def save_file(work: UnitOfWork, file: FileState) -> None:
    """Store a file's state."""
    work.put(FILES, file.name, file.model_dump(mode="json") | {"cursor": file.cursor})


async def read_entities(reader: Reader, ids: Iterable[str]) -> dict[str, ReferenceEntity]:
    """Read those of these entities that exist."""
    by_file = defaultdict(list)
    for id in ids:
        by_file[file_of(id)].append(id)
    found: dict[str, ReferenceEntity] = {}
    for file, own in by_file.items():
        documents = await reader.get_many(entities_of(file), own)
        found |= {id: ReferenceEntity.from_data(document) async for id, document in paced(documents.items())}
    return found


def stored_keys(keys: Iterable[str], identifiers: Iterable[str]) -> set[str]:
    """Return the keys of names and of identifiers as the index has them."""
    return {key[:_LONGEST_KEY] for key in (*keys, *(f"={one}" for one in identifiers))}


def _keys_of(entity: ReferenceEntity | None) -> set[str]:
    if entity is None:
        return set()
    return stored_keys(reference_matching.index_keys(entity), (entity.id, *entity.identifiers))


async def read_postings(reader: Reader, file: str, keys: Iterable[str]) -> dict[str, list[str]]:
    """Read the ids of the entities under each key."""
    return {key: posting["ids"] for key, posting in (await reader.get_many(postings_of(file), keys)).items()}


async def store_entities(work: UnitOfWork, file: FileState, entities: Sequence[ReferenceEntity]) -> None:
    """Store entities as part of the file's latest load, and count them. Sending them again changes nothing."""
    new = {entity.id: entity for entity in entities}
    documents = await work.get_many(entities_of(file.name), new)
    changes: dict[str, tuple[ReferenceEntity | None, ReferenceEntity | None]] = {}
    async for id, entity in paced(new.items()):
        old = ReferenceEntity.from_data(documents[id]) if id in documents else None
        work.put(entities_of(file.name), id, entity.to_data() | {"load": file.load})
        if old != entity:
            changes[id] = old, entity
        if old is None:
            file.added += 1
        elif documents[id]["load"] != file.load:
            file.changed += old != entity
            file.unchanged += old == entity
    await _reindex(work, file, changes)


async def drop_entities(work: UnitOfWork, file: FileState, entities: Sequence[ReferenceEntity]) -> None:
    """Delete entities, and take them out of the index."""
    for entity in entities:
        work.delete(entities_of(file.name), entity.id)
    await _reindex(work, file, {entity.id: (entity, None) for entity in entities})


async def _reindex(
    work: UnitOfWork, file: FileState, changes: Mapping[str, tuple[ReferenceEntity | None, ReferenceEntity | None]]
) -> None:
    """A posting list that is full takes no more: its key is too common to help."""
    moves: dict[str, dict[str, bool]] = defaultdict(dict)
    bearers: Counter[str] = Counter()
    async for id, (old, new) in paced(changes.items()):
        before, after = _keys_of(old), _keys_of(new)
        for key in before ^ after:
            moves[key][id] = key in after
        for entity, step in ((old, -1), (new, 1)):
            if entity:
                file.entities += step
                file.people += step * (entity.type == "person")
                bearers.update(dict.fromkeys(reference_matching.counted_words(entity), step))
    bearers.update(await read_bearers(work, file.name, bearers))
    for word, count in bearers.items():
        work.put(bearers_of(file.name), word, {"count": count})
    postings = await read_postings(work, file.name, moves)
    async for key, moved in paced(moves.items()):
        if len(ids := postings.get(key, [])) < MAX_POSTING:
            if ids := [id for id in ids if id not in moved] + [id for id, comes in moved.items() if comes]:
                work.put(postings_of(file.name), key, {"ids": ids[:MAX_POSTING]})
            else:
                work.delete(postings_of(file.name), key)
