"""The read model of filed rows.

A source's rows are kept once, in one document. The ordered index holds only a key for each place:

    generation, series, block, place, NUL, source, NUL, row

A reference that the filing rules ask for belongs to no one source. It is kept in the index itself, with a count.

A source's document and places are written in its shard. The counts and the state of the generations take a turn.
"""

import hashlib
from collections import Counter
from collections.abc import Iterator
from functools import cache

from mustanad_contracts.event import Event
from mustanad_contracts.filing import GenerationBegun
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.messaging.handover import Handover
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Document
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_search.browse.filed import Filed, RowsToStore, stored_rows
from mustanad_search.browse.generations import PLACES, SCOPE, SOURCES, Generations, prefix_of

#: The series of rows. A list is one of them, or several merged.
HEADINGS, REFERENCES, ENTRIES = "h", "r", "e"
BLOCK_CODES = {"nli-fa": "f", "nli-fa-words": "w", "ar": "a", "latin": "l", "other": "o", "dewey": "d", "lcc": "c"}
SEPARATOR = "\0"

Claim = tuple[str, Document | None]
"""A shared place that a source now has, with its mark; or with None, one that it has given up."""


def as_text(place: bytes) -> str:
    """Convert a sort key to text that sorts as its bytes do."""
    return place.decode("latin-1")


@cache
def _mark(kind: str | None, letterless: bool) -> Document:
    """Make the value of an index key: what a list is filtered by, so that filtering fetches no row."""
    return {"type": kind, "letterless": True} if letterless else {"type": kind}


def index_rows(filed: Filed) -> Iterator[tuple[str, Document]]:
    """Yield the key and mark of each place that a source's rows have in the ordered index."""
    source, generation = filed.source, prefix_of(filed.generation)
    of_record = "/" in source
    for number, row in enumerate(filed.rows):
        places = row.places
        series = generation + (ENTRIES if of_record else HEADINGS if row.kind == "heading" else REFERENCES)
        mark = _mark(row.type, "ar" in places and "latin" in places)
        owner = f"{SEPARATOR}{source}{SEPARATOR}{number}"
        if row.rule is not None:
            name = hashlib.blake2b(f"{row.heading}\n{row.target}".encode(), digest_size=8).hexdigest()
            mark, owner = mark | {"row": row.to_document()}, f"{SEPARATOR}{SEPARATOR}{name}"
        for block, place in places.items():
            if block in BLOCK_CODES:
                yield f"{series}{BLOCK_CODES[block]}{as_text(bytes.fromhex(place))}{owner}", mark


async def _handle(work: UnitOfWork, events: list[Event]) -> None:
    active = (await Generations.read(work)).number
    # The newest of each generation counts: one that a later generation overtakes may still be needed to end its own.
    arrived: dict[str, RowsToStore] = {}
    for event in events:
        if isinstance(event, GenerationBegun):
            _SHARED.add(work, event.key, {"begun": event.model_dump(mode="json")})
        elif isinstance(event, RowsToStore) and event.part.generation >= active:
            key = prefix_of(event.part.generation) + event.key
            if key not in arrived or arrived[key].version < event.version:
                arrived[key] = event
    stored = await work.get_many(SOURCES, arrived)
    async for key, event in paced(arrived.items()):
        old = stored.get(key)
        if old and old["version"] >= event.version:
            continue
        work.put(SOURCES, key, {"version": event.version, "filed": event.message.decode()})
        before = dict(index_rows(stored_rows(old))) if old else {}
        claims = _move_places(work, before, dict(index_rows(event.part)))
        carried = event.part.generation if event.part.carried and not old else None
        if claims or carried:
            _SHARED.add(work, event.key, {"claims": claims, "carried": carried})


def _move_places(work: UnitOfWork, before: dict[str, Document], after: dict[str, Document]) -> list[Claim]:
    """Write the changes to a source's own places, and return those to the places that it shares."""
    claims: list[Claim] = []
    for place, mark in after.items():
        was = before.pop(place, None)
        if "row" not in mark:
            if was != mark:
                work.put(PLACES, place, mark)
        elif not was:
            claims.append((place, mark))
    for place, mark in before.items():
        if "row" in mark:
            claims.append((place, None))
        else:
            work.delete(PLACES, place)
    return claims


async def _count_shared(work: UnitOfWork, items: list[Document]) -> None:
    if of_generations := [item for item in items if "begun" in item or item["carried"]]:
        await _advance_generations(work, of_generations)
    changes: Counter[str] = Counter()
    marks: dict[str, Document] = {}
    for item in items:
        for place, mark in item.get("claims", ()):
            changes[place] += 1 if mark else -1
            if mark:
                marks[place] = mark
    stored = await work.get_many(PLACES, changes)
    for place, change in changes.items():
        mark = stored.get(place) or marks.get(place, {})
        if (count := mark.get("count", 0) + change) > 0:
            work.put(PLACES, place, mark | {"count": count})
        else:
            work.delete(PLACES, place)


async def _advance_generations(work: UnitOfWork, items: list[Document]) -> None:
    generations = await Generations.read(work)
    for item in items:
        if "begun" in item:
            generations.begin(GenerationBegun.model_validate(item["begun"]))
        else:
            generations.count(item["carried"])
    generations.save(work)


_SHARED = Handover("browse-handover", SCOPE, _count_shared)
BROWSE_CONSUMER = Consumer("browse", (RowsToStore, GenerationBegun), _handle, SCOPE, sharded=True, handover=_SHARED)
