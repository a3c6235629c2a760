"""What `mustanad verify` asks of search."""

from collections import Counter
from collections.abc import AsyncIterator
from typing import cast

import msgspec

from mustanad_runtime.admin.audits import Audit, Entry, Fault, Page, fingerprint
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import prefix
from mustanad_search.browse.filed import stored_rows
from mustanad_search.browse.generations import PLACES, SOURCES, Generations, prefix_of
from mustanad_search.browse.index import index_rows
from mustanad_search.fulltext import documents
from mustanad_search.fulltext.index_manager import IndexManager
from mustanad_search.fulltext.query import all_authorities
from mustanad_search.storage.authorities import AUTHORITIES, stored_authority, to_authority
from mustanad_search.storage.libraries import LIBRARIES
from mustanad_search.storage.records import RECORD_STATES, RECORDS, WORKS, linked_ids, split_key, stored_links


async def libraries(runtime: Runtime) -> AsyncIterator[Page]:
    """List each library with its name."""
    async for page in runtime.store.pages(LIBRARIES):
        yield [Entry(key, library["name"]) for key, library in page]


async def records(runtime: Runtime) -> AsyncIterator[Page]:
    """List each record's version, and check that its fields are stored."""
    async for page in runtime.store.pages(RECORD_STATES):
        held = await runtime.store.get_many(RECORDS, (key for key, _ in page))
        rows: Page = []
        for key, state in page:
            if held.get(key, {}).get("version", 0) != (0 if state["withdrawn"] else state["held"]):
                rows.append(Fault(key, "its fields are lost, or of another version"))
            rows.append(Entry(key, f"version {state['held']}"))
        yield rows


async def links(runtime: Runtime) -> AsyncIterator[Page]:
    """List each record's links, and check that it is among the works of each linked authority."""
    async for page in runtime.store.pages(RECORD_STATES):
        wanted = [(id, key) for key, state in page for id in linked_ids(state)]
        works = await runtime.store.get_many(WORKS, (f"{id} {key}" for id, key in wanted))
        yield [Fault(key, f"is not among the works of {id}") for id, key in wanted if f"{id} {key}" not in works]
        yield [
            Entry(key, " ".join(link.authority for link in stored_links(state)) or "no links")
            for key, state in page
            if state["links_version"]
        ]


async def holdings(runtime: Runtime) -> AsyncIterator[Page]:
    """The works of each authority, counted by library."""
    current = ""
    counts: Counter[str] = Counter()
    async for page in runtime.store.pages(WORKS):
        rows: Page = []
        for id, _, record in (key.partition(" ") for key, _ in page):
            if id != current and counts:
                rows.append(Entry(current, str(dict(sorted(counts.items())))))
                counts.clear()
            current = id
            counts[split_key(record)[0]] += 1
        yield rows
    if counts:
        yield [Entry(current, str(dict(sorted(counts.items()))))]


async def authorities(runtime: Runtime) -> AsyncIterator[Page]:
    """List each authority's version and fingerprint."""
    async for page in runtime.store.pages(AUTHORITIES):
        events = (to_authority(stored_authority(document)) for _, document in page)
        yield [Entry(one.id, f"version {one.version}, {fingerprint(one.model_dump(mode='json'))}") for one in events]


async def filings(runtime: Runtime) -> AsyncIterator[Page]:
    """List each filed source, and check that the browse lists hold its rows and no others."""
    store = runtime.store
    generation = (await Generations.read(store)).number
    span, expected, found = prefix(prefix_of(generation)), 0, 0
    async for page in store.pages(SOURCES, span, size=200):
        places = [(key[1:], place) for key, one in page for place in dict(index_rows(stored_rows(one)))]
        present = await store.get_many(PLACES, {place for _, place in places})
        expected += sum(place in present for _, place in places)
        lacking = dict.fromkeys(source for source, place in places if place not in present)
        yield [Fault(source, "has a row that is not in the browse lists") for source in lacking]
        yield [Entry(key[1:], f"version {one['version']} of generation {generation}") for key, one in page]
    async for page in store.pages(PLACES, span, size=5000):
        found += sum(mark.get("count", 1) for _, mark in page)
        yield []
    if found != expected:
        yield [Fault("browse lists", f"have {found} places, and their sources account for {expected}")]


async def text_index(runtime: Runtime) -> AsyncIterator[Page]:
    """Check this replica's text index against the stored authorities."""
    indexes, live = cast(IndexManager, runtime.provided[IndexManager]), 0
    async for page in runtime.store.pages(AUTHORITIES):
        async with indexes.snapshot() as snapshot:
            states = snapshot.states([id for id, _ in page])
        rows: Page = []
        for id, document in page:
            entry = documents.entry_of(msgspec.convert(stored_authority(document), documents.Indexable))
            live += entry is not None
            right = document["version"], documents.fingerprint(entry.to_bytes() if entry else b"")
            if states.get(documents.fingerprint(id.encode())) != right:
                rows.append(Fault(id, "is absent from the text index, or out of date there"))
            rows.append(Entry(id, "indexed"))
        yield rows
    async with indexes.snapshot() as snapshot:
        if (found := snapshot.count(all_authorities())) != live:
            yield [Fault("text index", f"has {found} authorities, and the store has {live} live ones")]


AUDITS: dict[str, Audit] = {
    "libraries": libraries,
    "records": records,
    "authorities": authorities,
    "links": links,
    "holdings": holdings,
    "filings": filings,
    "index-entries": text_index,
}
