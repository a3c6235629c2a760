"""A lease on each scope, so that one instance at a time works in it.

A lease has a document of its own, which no transaction locks. It names its holder's session. A holder that dies leaves
its transaction open for a minute, so whoever takes over a lease that ran out ends that session.
"""

import asyncio
import random
import time
import uuid
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from motor.motor_asyncio import AsyncIOMotorClientSession, AsyncIOMotorDatabase
from pymongo import WriteConcern
from pymongo.errors import DuplicateKeyError, PyMongoError

from mustanad_runtime.store import Document
from mustanad_runtime.store.mongo.errors import reaching_the_server

LEASES = "_leases"
_LEASE_SECONDS = 8


class Leases:
    def __init__(self, database: AsyncIOMotorDatabase[Document]) -> None:
        self._database = database
        self._leases = database[LEASES]
        # If a renewal or a release is lost, the lease only runs out.
        self._unreplicated = self._leases.with_options(write_concern=WriteConcern(w=1, j=False))
        self._holder = uuid.uuid4().hex

    @asynccontextmanager
    async def hold(self, scope: str, session: AsyncIOMotorClientSession) -> AsyncIterator[None]:
        """Wait for the lease, and renew it until the block ends. The holder's transactions must use `session`."""
        while not await self._take(scope, session):
            await asyncio.sleep(random.uniform(0.005, 0.03))
        renewing = asyncio.create_task(self._renew(scope))
        try:
            yield
        finally:
            renewing.cancel()
            await self._update(scope, until=0, holder=None)

    async def _take(self, scope: str, session: AsyncIOMotorClientSession) -> bool:
        free = {"_id": scope, "$or": [{"until": {"$lt": time.time()}}, {"holder": self._holder}]}
        taken = {"holder": self._holder, "until": time.time() + _LEASE_SECONDS, "session": session.session_id}
        with reaching_the_server(), suppress(DuplicateKeyError):  # The lease exists and another holds it.
            before = await self._leases.find_one_and_update(free, {"$set": taken}, upsert=True)
            if before and before["holder"] not in (None, self._holder):
                await self._database.client.admin.command("killSessions", [before["session"]])
            return True
        return False

    async def _renew(self, scope: str) -> None:
        while True:
            await asyncio.sleep(_LEASE_SECONDS / 4)
            await self._update(scope, until=time.time() + _LEASE_SECONDS)

    async def _update(self, scope: str, **fields: object) -> None:
        with suppress(PyMongoError):
            await self._unreplicated.update_one({"_id": scope, "holder": self._holder}, {"$set": fields})
