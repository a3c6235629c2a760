"""The store in a MongoDB database. This is the only package that imports motor."""

import asyncio
import time
from collections.abc import AsyncGenerator, AsyncIterator, Callable, Iterable, Mapping, Sequence
from contextlib import aclosing, asynccontextmanager, nullcontext, suppress
from functools import partial
from typing import Any
from urllib.parse import parse_qsl

from bson import decode_all
from motor.motor_asyncio import AsyncIOMotorClient, AsyncIOMotorClientSession
from pymongo import DeleteOne, ReplaceOne, UpdateOne, WriteConcern
from pymongo.errors import BulkWriteError, CollectionInvalid, ConfigurationError, OperationFailure, PyMongoError

from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.store import EVERYTHING, Document, Reader, Snapshot, Span, Store, View, Writes
from mustanad_runtime.store.locks import LocalLocks
from mustanad_runtime.store.mongo.errors import first_duplicate, lacks_sessions, reaching_the_server
from mustanad_runtime.store.mongo.leases import LEASES, Leases
from mustanad_runtime.store.mongo.reader import MongoReader, within
from mustanad_runtime.store.mongo.views import VIEW_PROGRESS, build_next

_SCOPES = "_scopes"
_NOT_DATA = {_SCOPES, LEASES, VIEW_PROGRESS, "system.views"}
_NAMESPACE_EXISTS = 48
_ROWS_PER_PAGE = 1000
#: How long a write waits for a majority, unless the URL has `wTimeoutMS`; and how long a readiness probe does.
_MAJORITY_MS, _PING_MS = 10_000, 3000
#: How long a commit is tried again. It outlasts an election.
_COMMIT_SECONDS = 30


class MongoStore(MongoReader, Store):
    """A scope's lock is a lease, which saves wasted work. The revision, checked at commit, keeps the data right."""

    def __init__(self, url: str, database: str, views: Sequence[View] = ()) -> None:
        options: dict[str, Any] = {
            "w": "majority",
            "journal": True,
            "readPreference": "primary",
            "readConcernLevel": "majority",  # Or the relay could send an event that a failover then rolls back.
        }
        if "wtimeoutms" not in dict(parse_qsl(url.partition("?")[2].lower())):
            options["wTimeoutMS"] = _MAJORITY_MS
        self._connect: Callable[[], AsyncIOMotorClient[Document]] = partial(AsyncIOMotorClient, url, **options)
        try:
            self._client = self._connect()
        except (ConfigurationError, ValueError, OSError) as error:
            raise SetupError(f"MUSTANAD_MONGO_URL cannot be used: {error}") from None
        super().__init__(self._client[database])
        self._views = {view.collection: view for view in views}
        self._leases = Leases(lambda: self._database)
        self._locks = LocalLocks()
        self._sessions: dict[str, AsyncIOMotorClientSession] = {}
        """The session that the held leases name, by the first scope of each lock."""
        self._created: set[str] = set()

    async def count(self, collection: str, span: Span = EVERYTHING) -> int:
        with reaching_the_server():
            return await self._database[collection].count_documents(within(span))

    async def collections(self) -> list[str]:
        with reaching_the_server():
            return sorted(set(await self._database.list_collection_names(filter={"type": "collection"})) - _NOT_DATA)

    async def ping(self) -> None:
        leases = self._database[LEASES].with_options(write_concern=WriteConcern("majority", _PING_MS))
        with reaching_the_server():
            await leases.update_one({"_id": "_ping"}, {"$inc": {"count": 1}}, upsert=True)

    async def build_views(self) -> bool:
        with reaching_the_server():
            return await build_next(self._database, list(self._views.values()))

    @asynccontextmanager
    async def lock_all(self, scopes: Iterable[str]) -> AsyncIterator[dict[str, int]]:
        async with (
            self._locks.hold(scopes) as held,
            await self._client.start_session() as session,
            self._leases.hold(held, session),
        ):
            with reaching_the_server():
                found = await self._database[_SCOPES].find({"_id": {"$in": held}}).to_list(None)
            self._sessions[held[0]] = session
            try:
                yield dict.fromkeys(held, 0) | {row["_id"]: row["revision"] for row in found}
            finally:
                del self._sessions[held[0]]

    @asynccontextmanager
    async def try_lock(self, scope: str) -> AsyncIterator[bool]:
        if self._locks.is_held(scope):
            yield False
            return
        async with (
            self._locks.hold([scope]),
            await self._client.start_session() as session,
            self._leases.hold_if_free(scope, session) as is_free,
        ):
            yield is_free

    async def commit_all(self, revisions: Mapping[str, int], writes: Writes) -> None:
        with reaching_the_server():
            for collection in {_SCOPES, *writes} - self._created:
                await self._create(collection)
            async with self._in_session(self._sessions.get(min(revisions))) as session:
                return await self._commit_with_retries(session, revisions, writes)

    @asynccontextmanager
    async def frozen(self, scope: str) -> AsyncIterator[tuple[Reader, int]]:
        """It reads a snapshot, and holds up no writer."""
        async with self._in_session(snapshot=True) as session:
            with reaching_the_server():
                found = await self._database[_SCOPES].find_one({"_id": scope}, session=session)
            yield MongoReader(self._database, session), found["revision"] if found else 0

    @asynccontextmanager
    async def snapshot(self) -> AsyncIterator[Snapshot]:
        async def walk() -> AsyncGenerator[tuple[str, list[tuple[str, Document]]]]:
            for name in names:
                # A reply at a time, which is under 16 MB however large the documents are.
                async for reply in self._database[name].find_raw_batches(session=session, batch_size=_ROWS_PER_PAGE):
                    yield name, [(row["_id"], row["document"]) for row in decode_all(reply)]

        with reaching_the_server():
            while True:
                names = await self.collections()
                async with self._in_session(snapshot=True) as session:
                    scopes = await self._database[_SCOPES].find(session=session).to_list(None)
                    if names == await self.collections():  # The list of collections is no part of a snapshot.
                        async with aclosing(walk()) as pages:
                            yield Snapshot({scope["_id"]: scope["revision"] for scope in scopes}, pages)
                        return

    async def set_revisions(self, revisions: Mapping[str, int]) -> None:
        requests = [ReplaceOne({"_id": scope}, {"revision": n}, upsert=True) for scope, n in revisions.items()]
        with reaching_the_server():
            await self._database[_SCOPES].bulk_write(requests)

    async def close(self) -> None:
        self._client.close()

    @asynccontextmanager
    async def _in_session(
        self, held: AsyncIOMotorClientSession | None = None, *, snapshot: bool = False
    ) -> AsyncIterator[AsyncIOMotorClientSession]:
        """Give the held session, or a new one. A connection that refuses it can be dropped only with its client."""
        client = self._client
        try:
            async with nullcontext(held) if held else await client.start_session(snapshot=snapshot) as session:
                yield session
        except (ConfigurationError, UnavailableError) as error:
            if lacks_sessions(error) and client is self._client:
                self._client = self._connect()
                self._database = self._client[self._database.name]
                await asyncio.to_thread(client.close)
            raise

    async def _commit_with_retries(
        self, session: AsyncIOMotorClientSession, revisions: Mapping[str, int], writes: Writes
    ) -> None:
        """As the driver's `with_transaction` does, which would keep trying for two minutes."""
        deadline, is_written = time.monotonic() + _COMMIT_SECONDS, False
        while True:
            try:
                if not is_written:
                    await self._write(session, revisions, writes)
                    is_written = True
                return await session.commit_transaction()
            except PyMongoError as error:
                if error.has_error_label("TransientTransactionError"):
                    is_written = False
                elif not error.has_error_label("UnknownTransactionCommitResult"):
                    raise
                if time.monotonic() > deadline:
                    raise
                await asyncio.sleep(0.02)

    async def _write(self, session: AsyncIOMotorClientSession, revisions: Mapping[str, int], writes: Writes) -> None:
        """Begin a transaction and make the writes. If one fails, the transaction is aborted."""
        session.start_transaction()
        try:
            await self._raise_revisions(session, revisions)
            for collection, documents in writes.items():
                # Each run of writes of one kind takes a request, so the deletions go together.
                rows = sorted(documents.items(), key=lambda row: row[1] is None)
                if requests := [self._request(collection, key, document) for key, document in rows]:
                    # In order: else the driver goes on after an error, and reports only that the transaction is gone.
                    await self._database[collection].bulk_write(requests, session=session)
        except Exception:
            with suppress(PyMongoError):
                await session.abort_transaction()
            raise

    async def _raise_revisions(self, session: AsyncIOMotorClientSession, revisions: Mapping[str, int]) -> None:
        raised = {"$inc": {"revision": 1}}
        fences = [UpdateOne({"_id": scope, "revision": n}, raised, upsert=True) for scope, n in revisions.items()]
        try:
            await self._database[_SCOPES].bulk_write(fences, session=session)
        except BulkWriteError as error:
            if (moved := first_duplicate(error)) is None:
                raise
            raise UnavailableError(f"another writer changed {list(revisions)[moved]} first") from None

    def _request(self, collection: str, key: str, document: Document | None) -> DeleteOne | ReplaceOne[Document]:
        if document is None:
            return DeleteOne({"_id": key})
        shown = view.fields(document) if (view := self._views.get(collection)) else {}
        return ReplaceOne({"_id": key}, {**shown, "document": document}, upsert=True)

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
