"""The store: named collections of JSON documents, ordered by key. An index is a collection with composed keys."""

import asyncio
from collections.abc import AsyncGenerator, AsyncIterator, Callable, Iterable, Mapping
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from typing import Any, NamedTuple, Protocol

Document = dict[str, Any]
Writes = Mapping[str, Mapping[str, Document | None]]
"""Documents by collection and key. None deletes."""

LAST_CHARACTER = "\U0010ffff"


class Span(NamedTuple):
    """The keys from `start` up to but not including `end`, in the order of their code points."""

    start: str = ""
    end: str = LAST_CHARACTER

    def after(self, key: str | None) -> "Span":
        """The part that follows a key: the next page."""
        return self if key is None else Span(max(self.start, key + "\0"), self.end)

    def before(self, key: str | None) -> "Span":
        """The part that comes before a key: the next page backwards."""
        return self if key is None else Span(self.start, min(self.end, key))


EVERYTHING = Span()


def prefix(text: str) -> Span:
    """The keys that begin with a text."""
    return Span(text, text + LAST_CHARACTER)


class Reader(Protocol):
    """What a store and a unit of work can both answer."""

    async def get_many(self, collection: str, keys: Iterable[str]) -> dict[str, Document]:
        """The documents that exist, by key."""

    async def get(self, collection: str, key: str) -> Document | None:
        """Return one document, or None."""
        return (await self.get_many(collection, [key])).get(key)

    async def scan(
        self, collection: str, span: Span = EVERYTHING, *, limit: int, reverse: bool = False
    ) -> list[tuple[str, Document]]:
        """Up to `limit` documents in key order, from the start of the span, or backwards from its end."""

    async def pages(
        self, collection: str, span: Span = EVERYTHING, *, size: int = 500
    ) -> AsyncIterator[list[tuple[str, Document]]]:
        """The whole span, a page at a time."""
        while page := await self.scan(collection, span, limit=size):
            yield page
            if len(page) < size:
                return
            span = span.after(page[-1][0])
            await asyncio.sleep(0)


class Snapshot(NamedTuple):
    """A whole store as it was at one moment."""

    revisions: dict[str, int]
    pages: AsyncGenerator[tuple[str, list[tuple[str, Document]]]]
    """Each is a collection's name and some of its documents."""


class View(NamedTuple):
    """A collection in a stable, documented shape, for an operator's own queries on MongoDB."""

    name: str
    collection: str
    fields: Callable[[Document], Document]
    """What a document shows. A date is a `datetime`."""
    indexes: tuple[tuple[str, ...], ...]


class Store(Reader, Protocol):
    """One service's storage. Any operation may raise `UnavailableError`."""

    async def count(self, collection: str, span: Span = EVERYTHING) -> int:
        """Count the documents in a span.

        It walks the span, so keep a counter for anything large that is asked often.
        """

    async def collections(self) -> list[str]:
        """List the collections."""

    async def ping(self) -> None:
        """Raise `UnavailableError` unless the store answers and, if it is replicated, has a majority for a write."""

    async def build_views(self) -> bool:
        """Take the next step towards having the store's views, if it offers any. Returns whether more remains."""

    def lock_all(self, scopes: Iterable[str]) -> AbstractAsyncContextManager[dict[str, int]]:
        """Wait until no one else is writing in any of these scopes, and give the revision of each.

        They are taken in the order of their names, so two writers never wait for each other.
        """

    def try_lock(self, scope: str) -> AbstractAsyncContextManager[bool]:
        """Lock a scope if no one has it, and give whether it was free. It does not wait for a holder.

        It is for claiming a piece of background work. The claim ends with the block, or soon after the process dies.
        """

    async def commit_all(self, revisions: Mapping[str, int], writes: Writes) -> None:
        """Write all or nothing, durably, and raise each scope's revision by one. It fails if any has moved."""

    @asynccontextmanager
    async def lock(self, scope: str) -> AsyncIterator[int]:
        """Lock one scope, and give its revision."""
        async with self.lock_all([scope]) as revisions:
            yield revisions[scope]

    async def commit(self, scope: str, revision: int, writes: Writes) -> None:
        """Commit in one scope."""
        await self.commit_all({scope: revision}, writes)

    def frozen(self, scope: str) -> AbstractAsyncContextManager[tuple[Reader, int]]:
        """Give a reader to whom a scope stands still, and the scope's revision then. Do not lock it inside."""

    def snapshot(self) -> AbstractAsyncContextManager[Snapshot]:
        """Give the whole store as it is now, for a backup. It holds up no writer."""

    async def set_revisions(self, revisions: Mapping[str, int]) -> None:
        """Set each scope's revision, for a restore. Nobody else may be writing."""

    async def close(self) -> None:
        """Close the connection."""
