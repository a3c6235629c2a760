"""The store in a MongoDB database. This is the only module that imports motor."""

import asyncio
import random
import time
import uuid
from collections import defaultdict
from collections.abc import AsyncGenerator, AsyncIterator, Iterable, Iterator, Mapping
from contextlib import aclosing, asynccontextmanager, contextmanager, suppress

from bson import decode_all
from motor.motor_asyncio import AsyncIOMotorClient, AsyncIOMotorClientSession
from pymongo import DeleteOne, ReplaceOne, ReturnDocument
from pymongo.errors import CollectionInvalid, ConfigurationError, DuplicateKeyError, OperationFailure, PyMongoError

from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.store import EVERYTHING, Document, Snapshot, Span, Store, Writes

_SCOPES = "_scopes"
_KEYS_PER_QUERY = 5000
_LEASE_SECONDS = 8
_NAMESPACE_EXISTS = 48
_SNAPSHOT_TOO_OLD = 239
_ROWS_PER_PAGE = 1000
_TOO_LARGE = {10334, 17419, 17420}


@contextmanager
def _reaching_the_server() -> Iterator[None]:
    try:
        yield
    except PyMongoError as error:
        if isinstance(error, OperationFailure) and error.code in _TOO_LARGE:
            raise ValueError(f"a document is too large for MongoDB: {error}") from error
        if isinstance(error, OperationFailure) and error.code == _SNAPSHOT_TOO_OLD:
            advice = "raise minSnapshotHistoryWindowInSeconds on the servers above the time that a backup takes"
            raise UnavailableError(f"MongoDB no longer has the snapshot: {advice}") from error
        raise UnavailableError(f"MongoDB: {str(error)[:300]}") from error


class MongoStore(Store):
    """A turn is a lease, which saves instances from wasted work. The revision, checked at commit, keeps data right."""

    def __init__(self, url: str, database: str) -> None:
        try:
            self._client: AsyncIOMotorClient[Document] = AsyncIOMotorClient(
                url,
                serverSelectionTimeoutMS=5000,
                w="majority",
                journal=True,
                readPreference="primary",
                readConcernLevel="majority",  # Or the relay could send an event that a failover then rolls back.
            )
        except (ConfigurationError, ValueError, OSError) as error:
            raise SetupError(f"MUSTANAD_MONGO_URL cannot be used: {error}") from None
        self._database = self._client[database]
        self._holder = uuid.uuid4().hex
        self._locks: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._created: set[str] = set()

    async def get_many(self, collection: str, keys: Iterable[str]) -> dict[str, Document]:
        wanted, found = list(keys), {}
        with _reaching_the_server():
            for start in range(0, len(wanted), _KEYS_PER_QUERY):
                some = wanted[start : start + _KEYS_PER_QUERY]
                rows = await self._database[collection].find({"_id": {"$in": some}}).to_list(None)
                found.update({row["_id"]: row["document"] for row in rows})
        return found

    async def scan(
        self, collection: str, span: Span = EVERYTHING, *, limit: int, reverse: bool = False
    ) -> list[tuple[str, Document]]:
        if limit <= 0:
            return []
        with _reaching_the_server():
            cursor = self._database[collection].find(_within(span), sort=[("_id", -1 if reverse else 1)], limit=limit)
            return [(row["_id"], row["document"]) for row in await cursor.to_list(None)]

    async def count(self, collection: str, span: Span = EVERYTHING) -> int:
        with _reaching_the_server():
            return await self._database[collection].count_documents(_within(span))

    async def collections(self) -> list[str]:
        with _reaching_the_server():
            return sorted(set(await self._database.list_collection_names()) - {_SCOPES})

    @asynccontextmanager
    async def lock(self, scope: str) -> AsyncIterator[int]:
        async with self._locks[scope]:
            while (revision := await self._lease(scope)) is None:
                await asyncio.sleep(random.uniform(0.005, 0.03))
            renewing = asyncio.create_task(self._renew(scope))
            try:
                yield revision
            finally:
                renewing.cancel()
                with suppress(PyMongoError):  # Failing that, the lease runs out.
                    await self._database[_SCOPES].update_one(self._held(scope), {"$set": {"until": 0, "holder": None}})

    async def commit(self, scope: str, revision: int, writes: Writes) -> None:
        async def write(session: AsyncIOMotorClientSession) -> None:
            fence = {"_id": scope, "revision": revision}
            moved = await self._database[_SCOPES].update_one(fence, {"$inc": {"revision": 1}}, session=session)
            if not moved.matched_count:
                raise UnavailableError(f"another writer changed {scope} first")
            for collection, documents in writes.items():
                if documents:
                    requests = [_request(key, document) for key, document in documents.items()]
                    await self._database[collection].bulk_write(requests, ordered=False, session=session)

        with _reaching_the_server():
            for collection in writes.keys() - self._created:
                await self._create(collection)
            async with await self._client.start_session() as session:
                await session.with_transaction(write)

    @asynccontextmanager
    async def snapshot(self) -> AsyncIterator[Snapshot]:
        async def walk() -> AsyncGenerator[tuple[str, list[tuple[str, Document]]]]:
            for name in names:
                # A reply at a time, which is under 16 MB however large the documents are.
                async for reply in self._database[name].find_raw_batches(session=session, batch_size=_ROWS_PER_PAGE):
                    yield name, [(row["_id"], row["document"]) for row in decode_all(reply)]

        with _reaching_the_server():
            while True:
                names = await self.collections()
                async with await self._client.start_session(snapshot=True) as session:
                    scopes = await self._database[_SCOPES].find(session=session).to_list(None)
                    if names == await self.collections():  # The list of collections is no part of a snapshot.
                        async with aclosing(walk()) as pages:
                            yield Snapshot({scope["_id"]: scope["revision"] for scope in scopes}, pages)
                        return

    async def set_revisions(self, revisions: Mapping[str, int]) -> None:
        free = {"until": 0, "holder": None}
        requests = [ReplaceOne({"_id": scope}, {"revision": n, **free}, upsert=True) for scope, n in revisions.items()]
        with _reaching_the_server():
            await self._database[_SCOPES].bulk_write(requests)

    async def close(self) -> None:
        self._client.close()

    def _held(self, scope: str) -> Document:
        return {"_id": scope, "holder": self._holder}

    async def _lease(self, scope: str) -> int | None:
        free = {"_id": scope, "$or": [{"until": {"$lt": time.time()}}, {"holder": self._holder}]}
        take = {
            "$set": {"holder": self._holder, "until": time.time() + _LEASE_SECONDS},
            "$setOnInsert": {"revision": 0},
        }
        with _reaching_the_server(), suppress(DuplicateKeyError):  # The scope exists and another holds it.
            row = await self._database[_SCOPES].find_one_and_update(
                free, take, upsert=True, return_document=ReturnDocument.AFTER
            )
            return int(row["revision"])
        return None

    async def _renew(self, scope: str) -> None:
        while True:
            await asyncio.sleep(_LEASE_SECONDS / 4)
            with suppress(PyMongoError):
                until = time.time() + _LEASE_SECONDS
                await self._database[_SCOPES].update_one(self._held(scope), {"$set": {"until": until}})

    async def _create(self, collection: str) -> None:
        """Outside the transaction, where two instances that make one collection do not abort each other."""
        try:
            await self._database.create_collection(collection)
        except CollectionInvalid:
            pass
        except OperationFailure as error:
            if error.code != _NAMESPACE_EXISTS:
                raise
        self._created.add(collection)


def _within(span: Span) -> Document:
    return {"_id": {"$gte": span.start, "$lt": span.end}}


def _request(key: str, document: Document | None) -> DeleteOne | ReplaceOne[Document]:
    if document is None:
        return DeleteOne({"_id": key})
    return ReplaceOne({"_id": key}, {"document": document}, upsert=True)
