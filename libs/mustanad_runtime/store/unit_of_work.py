"""A unit of work: reads that see its own writes, and writes and events that are committed together."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import islice

from mustanad_contracts.event import Event
from mustanad_runtime.memo import NO_MEMO, Memo
from mustanad_runtime.store import EVERYTHING, Document, Reader, Span, Store
from mustanad_runtime.store.shards import shard_of


class UnitOfWork(Reader):
    """A document that was read is shared by later reads. A change to it is saved only by `put`."""

    def __init__(self, store: Reader, revision: int, scope: str = "main", memo: Memo = NO_MEMO) -> None:
        self.scope, self.revision = scope, revision
        """The number of commits in this scope so far. A cache is good while nobody else has raised it."""
        self.memo = memo
        """What both runs of optimistic work share."""
        self.writes: dict[str, dict[str, Document | None]] = defaultdict(dict)
        self.events: list[Event] = []
        self.callbacks: list[Callable[[], object]] = []
        self._store = store
        self._known: dict[str, dict[str, Document | None]] = defaultdict(dict)
        self._ordered_keys: dict[str, list[str]] = defaultdict(list)

    async def get_many(self, collection: str, keys: Iterable[str]) -> dict[str, Document]:
        """Return the documents that exist, with this work's own writes."""
        known, wanted = self._known[collection], list(keys)
        if unknown := {key: None for key in wanted if key not in known}:
            found = await self._store.get_many(collection, unknown)
            known.update(unknown)
            known.update(found)
        return {key: document for key in wanted if (document := known[key]) is not None}

    async def scan(
        self, collection: str, span: Span = EVERYTHING, *, limit: int, reverse: bool = False
    ) -> list[tuple[str, Document]]:
        """Return documents in key order, with this work's own writes."""
        own = self._written_in(collection, span)
        deleted = sum(new is None for new in own.values())
        stored = await self._store.scan(collection, span, limit=limit + deleted, reverse=reverse)
        merged = dict(stored) | own
        rows = [(key, document) for key in sorted(merged, reverse=reverse) if (document := merged[key]) is not None]
        return rows[:limit]

    def _written_in(self, collection: str, span: Span) -> dict[str, Document | None]:
        """A batch may scan once for each of its names, so a scan must not go through all that the batch has written."""
        writes, keys = self.writes.get(collection, {}), self._ordered_keys[collection]
        if len(keys) < len(writes):
            keys += islice(writes, len(keys), None)
            keys.sort()
        return {key: writes[key] for key in keys[bisect_left(keys, span.start) : bisect_left(keys, span.end)]}

    def put(self, collection: str, key: str, document: Document) -> None:
        """Store a document when the work is committed."""
        self.writes[collection][key] = self._known[collection][key] = document

    def delete(self, collection: str, key: str) -> None:
        """Delete a document when the work is committed."""
        self.writes[collection][key] = self._known[collection][key] = None

    def take_reads(self, earlier: "UnitOfWork", written: Mapping[str, Iterable[str]]) -> None:
        """Begin with what a discarded run has read, less what it wrote and what others have `written` since."""
        for collection, documents in earlier._known.items():
            stale = {*earlier.writes.get(collection, ()), *written.get(collection, ())}
            self._known[collection] = {key: document for key, document in documents.items() if key not in stale}

    def forget_all_but(self, collection: str) -> None:
        """Drop all but one collection's writes, in work that will never be committed and would otherwise grow."""
        self.events.clear()
        for held in (self.writes, self._known, self._ordered_keys):
            for other in held.keys() - {collection}:
                del held[other]

    def emit(self, event: Event) -> None:
        """Send an event when the work is committed."""
        self.events.append(event)

    def on_commit(self, callback: Callable[[], object]) -> None:
        """Call this once the work is durable, and not if it fails."""
        self.callbacks.append(callback)

    def place_of(self, key: str) -> tuple[str, int]:
        """Return the scope and revision by which what this work sends about a key is put in order."""
        return self.scope, self.revision


class ShardedWork(UnitOfWork):
    """A unit of work in some of the shards of a scope. Each has a revision of its own."""

    def __init__(self, store: Store, scope: str, revisions: Mapping[str, int]) -> None:
        super().__init__(store, 0, scope)
        self.revisions = revisions

    def place_of(self, key: str) -> tuple[str, int]:
        """Return a key's shard and its revision. It raises `KeyError` if the work does not hold that shard."""
        shard = shard_of(self.scope, key)
        return shard, self.revisions[shard]
