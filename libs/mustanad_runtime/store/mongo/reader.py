"""Reading documents from MongoDB."""

from collections.abc import Iterable

from motor.motor_asyncio import AsyncIOMotorClientSession, AsyncIOMotorDatabase

from mustanad_runtime.store import EVERYTHING, Document, Reader, Span
from mustanad_runtime.store.mongo.errors import reaching_the_server

_KEYS_PER_QUERY = 5000


class MongoReader(Reader):
    """With a snapshot session it reads that snapshot, and otherwise the newest that a majority has."""

    def __init__(
        self, database: AsyncIOMotorDatabase[Document], session: AsyncIOMotorClientSession | None = None
    ) -> None:
        self._database, self._session = database, session

    async def get_many(self, collection: str, keys: Iterable[str]) -> dict[str, Document]:
        wanted = list(keys)
        found: dict[str, Document] = {}
        for start in range(0, len(wanted), _KEYS_PER_QUERY):
            some = wanted[start : start + _KEYS_PER_QUERY]
            found.update(await self._find(collection, {"_id": {"$in": some}}, len(some)))
        return found

    async def scan(
        self, collection: str, span: Span = EVERYTHING, *, limit: int, reverse: bool = False
    ) -> list[tuple[str, Document]]:
        return await self._find(collection, within(span), limit, [("_id", -1 if reverse else 1)]) if limit > 0 else []

    async def _find(
        self, collection: str, query: Document, limit: int, sort: list[tuple[str, int]] | None = None
    ) -> list[tuple[str, Document]]:
        """Without a batch size, the first reply would have only 101 documents."""
        with reaching_the_server():
            cursor = self._database[collection].find(
                query, sort=sort, limit=limit, batch_size=limit, session=self._session
            )
            return [(row["_id"], row["document"]) for row in await cursor.to_list(None)]


def within(span: Span) -> Document:
    """Return the query for a span of keys."""
    return {"_id": {"$gte": span.start, "$lt": span.end}}
