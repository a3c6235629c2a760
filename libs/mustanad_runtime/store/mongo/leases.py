"""A lease on each scope, so that one instance at a time works in it.

A lease has a document of its own, which no transaction locks. It names its holder's session. A holder that dies leaves
its transaction open for a minute, so whoever takes over a lease that ran out ends that session.
"""

import asyncio
import random
import time
import uuid
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, suppress

from motor.motor_asyncio import AsyncIOMotorClientSession, AsyncIOMotorDatabase
from pymongo import UpdateOne, WriteConcern
from pymongo.errors import BulkWriteError, DuplicateKeyError, PyMongoError

from mustanad_runtime.store import Document
from mustanad_runtime.store.mongo.errors import first_duplicate, reaching_the_server

LEASES = "_leases"
_LEASE_SECONDS = 8
_FIRST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS = 0.02, 0.1
#: If a renewal or a release is lost, the lease only runs out.
_UNREPLICATED = WriteConcern(w=1, j=False)


class Leases:
    def __init__(self, database: Callable[[], AsyncIOMotorDatabase[Document]]) -> None:
        self._database = database
        """A function, since the store may change its client while a lease is held."""
        self._holder = uuid.uuid4().hex

    @asynccontextmanager
    async def hold(self, scopes: Sequence[str], session: AsyncIOMotorClientSession) -> AsyncIterator[None]:
        """Wait for the leases in order, and renew them until the block ends. Transactions must use `session`."""
        async with self._keeping(scopes):
            waiting = scopes
            while waiting := waiting[await self._take_released(waiting, session) :]:
                pause = _FIRST_PAUSE_SECONDS
                while not await self._take(waiting[0], session):
                    await asyncio.sleep(pause * random.uniform(0.5, 1))
                    pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)
                waiting = waiting[1:]
            yield

    @asynccontextmanager
    async def hold_if_free(self, scope: str, session: AsyncIOMotorClientSession) -> AsyncIterator[bool]:
        """Take a lease unless another has it, and give whether it was taken."""
        async with self._keeping([scope]):
            yield await self._take(scope, session)

    @asynccontextmanager
    async def _keeping(self, scopes: Sequence[str]) -> AsyncIterator[None]:
        """Renew whichever of these leases are ours, and release them when the block ends."""
        renewing = asyncio.create_task(self._renew(scopes))
        try:
            yield
        finally:
            renewing.cancel()
            await self._update(scopes, until=0, holder=None)

    def _taken(self, session: AsyncIOMotorClientSession) -> Document:
        return {"$set": {"holder": self._holder, "until": time.time() + _LEASE_SECONDS, "session": session.session_id}}

    async def _take_released(self, scopes: Sequence[str], session: AsyncIOMotorClientSession) -> int:
        """Take several leases in one request, up to the first that has a holder. Returns how many."""
        if len(scopes) < 2:
            return 0
        taken = self._taken(session)
        with reaching_the_server():
            try:
                await self._database()[LEASES].bulk_write(
                    [UpdateOne({"_id": s, "holder": None}, taken, upsert=True) for s in scopes]
                )
            except BulkWriteError as error:
                if (held := first_duplicate(error)) is None:
                    raise
                return held
        return len(scopes)

    async def _take(self, scope: str, session: AsyncIOMotorClientSession) -> bool:
        free = {"_id": scope, "$or": [{"until": {"$lt": time.time()}}, {"holder": self._holder}]}
        with reaching_the_server(), suppress(DuplicateKeyError):  # The lease exists and another holds it.
            before = await self._database()[LEASES].find_one_and_update(free, self._taken(session), upsert=True)
            if before and before["holder"] not in (None, self._holder):
                await self._database().client.admin.command("killSessions", [before["session"]])
            return True
        return False

    async def _renew(self, scopes: Sequence[str]) -> None:
        while True:
            await asyncio.sleep(_LEASE_SECONDS / 4)
            await self._update(scopes, until=time.time() + _LEASE_SECONDS)

    async def _update(self, scopes: Sequence[str], **fields: object) -> None:
        leases = self._database().get_collection(LEASES, write_concern=_UNREPLICATED)
        with suppress(PyMongoError):
            await leases.update_many({"_id": {"$in": scopes}, "holder": self._holder}, {"$set": fields})
