"""Passing the serial end of a sharded consumer's work to a short turn."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass

from mustanad_runtime.errors import TooLargeError
from mustanad_runtime.messaging.context import ServiceContext
from mustanad_runtime.store import Document
from mustanad_runtime.store.shards import SHARDS
from mustanad_runtime.store.unit_of_work import UnitOfWork

_DOCUMENTS_AT_A_TIME = 2 * SHARDS


@dataclass(frozen=True, slots=True)
class Handover:
    """A queue in the store. Items are committed with their shard's work, and deleted with the turn's.

    So each is handled exactly once, and those of one key in order.
    """

    collection: str
    scope: str
    handle: Callable[[UnitOfWork, list[Document]], Awaitable[None]]

    def add(self, work: UnitOfWork, key: str, item: Document) -> None:
        """Queue an item about a message key whose shard the work holds."""
        shard, revision = work.place_of(key)
        name = f"{shard} {revision:015}"
        document = work.writes[self.collection].get(name) or {"items": []}
        document["items"].append(item)
        work.put(self.collection, name, document)

    async def drain(self, service: ServiceContext) -> None:
        """Return once all that was queued before now has been handled, by this instance or another."""
        limit, has_more = _DOCUMENTS_AT_A_TIME, bool(await service.store.scan(self.collection, limit=1))
        while has_more:
            try:
                has_more = await self._take_turn(service, limit) == limit
            except TooLargeError:
                if not (limit := limit // 2):
                    raise

    async def _take_turn(self, service: ServiceContext, limit: int) -> int:
        async with service.unit_of_work(self.scope) as work:
            if rows := await work.scan(self.collection, limit=limit):
                await self.handle(work, [item for _, document in rows for item in document["items"]])
            for name, _ in rows:
                work.delete(self.collection, name)
        return len(rows)
