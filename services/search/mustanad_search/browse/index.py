"""The read model of filed rows.

A source's rows are kept once, in one document. The ordered index holds only a key for each place:

    generation, series, block, place, NUL, source, NUL, row

A reference that the filing rules ask for belongs to no one source. It is kept in the index itself, with a count.
"""

import hashlib
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Any

import orjson

from mustanad_contracts.event import Event
from mustanad_contracts.filing import EntriesFiled, GenerationBegun
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Document
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_search.browse.generations import PLACES, SCOPE, SOURCES, Generations, prefix_of

#: The series of rows. A list is one of them, or several merged.
HEADINGS, REFERENCES, ENTRIES = "h", "r", "e"
BLOCK_CODES = {"nli-fa": "f", "nli-fa-words": "w", "ar": "a", "latin": "l", "other": "o", "dewey": "d", "lcc": "c"}
SEPARATOR = "\0"

Filed = dict[str, Any]
"""An `EntriesFiled` as JSON, without the members that have their default."""


def as_text(place: bytes) -> str:
    """Convert a sort key to text that sorts as its bytes do."""
    return place.decode("latin-1")


@cache
def _mark(kind: str | None, letterless: bool) -> Document:
    """Make the value of an index key: what a list is filtered by, so that filtering fetches no row."""
    return {"type": kind, "letterless": True} if letterless else {"type": kind}


def index_rows(filed: Filed) -> Iterator[tuple[str, Document]]:
    """Yield the key and mark of each place that a source's rows have in the ordered index."""
    source, generation = filed["source"], prefix_of(filed["generation"])
    of_record = "/" in source
    for number, row in enumerate(filed.get("rows", ())):
        places = row["places"]
        series = generation + (ENTRIES if of_record else HEADINGS if row["kind"] == "heading" else REFERENCES)
        mark = _mark(row.get("type"), "ar" in places and "latin" in places)
        owner = f"{SEPARATOR}{source}{SEPARATOR}{number}"
        if "rule" in row:
            name = hashlib.blake2b(f"{row['heading']}\n{row.get('target')}".encode(), digest_size=8).hexdigest()
            mark, owner = mark | {"row": row}, f"{SEPARATOR}{SEPARATOR}{name}"
        for block, place in places.items():
            if block in BLOCK_CODES:
                yield f"{series}{BLOCK_CODES[block]}{as_text(bytes.fromhex(place))}{owner}", mark


async def _handle(work: UnitOfWork, events: list[Event]) -> None:
    generations = await Generations.read(work)
    # The newest of each generation counts: one that a later generation overtakes may still be needed to end its own.
    arrived: dict[str, EntriesFiled] = {}
    for event in events:
        if isinstance(event, GenerationBegun):
            generations.begin(event)
        elif isinstance(event, EntriesFiled) and event.generation >= generations.number:
            key = prefix_of(event.generation) + event.source
            if key not in arrived or arrived[key].version < event.version:
                arrived[key] = event
    stored = await work.get_many(SOURCES, arrived)
    shared: dict[str, Document] = {}
    claims: Counter[str] = Counter()
    async for key, event in paced(arrived.items()):
        old = stored.get(key)
        if old and old["version"] >= event.version:
            continue
        if event.carried and not old:
            generations.count(event.generation)
        text = event.model_dump_json(exclude_defaults=True)
        work.put(SOURCES, key, {"version": event.version, "filed": text})
        before = dict(index_rows(orjson.loads(old["filed"]))) if old else {}
        for place, mark in dict(index_rows(orjson.loads(text))).items():
            was = before.pop(place, None)
            if was == mark or (was and "row" in mark):
                continue
            if "row" in mark:
                shared[place] = mark
                claims[place] += 1
            else:
                work.put(PLACES, place, mark)
        for place, mark in before.items():
            if "row" in mark:
                claims[place] -= 1
            else:
                work.delete(PLACES, place)
    await _count_shared(work, claims, shared)
    generations.save(work)


async def _count_shared(work: UnitOfWork, claims: Counter[str], marks: dict[str, Document]) -> None:
    stored = await work.get_many(PLACES, claims)
    for place, change in claims.items():
        mark = stored.get(place) or marks.get(place, {})
        if (count := mark.get("count", 0) + change) > 0:
            work.put(PLACES, place, mark | {"count": count})
        else:
            work.delete(PLACES, place)


BROWSE_CONSUMER = Consumer("browse", (EntriesFiled, GenerationBegun), _handle, SCOPE)
