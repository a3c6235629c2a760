"""A worker claims work that is free, however far away MongoDB is, and does not wait for work that another has."""

import asyncio
import secrets
from contextlib import AsyncExitStack

import pytest

from mustanad_ingest.pipeline.claims import JobLocks
from mustanad_runtime.store.mongo import MongoStore
from tests.support.proxy import HoldingProxy
from tools.harness.servers import free_port

pytestmark = pytest.mark.anyio


@pytest.fixture
async def far_url(servers):
    """The address of MongoDB behind a proxy that holds up each request."""
    mongo = servers[1]
    async with HoldingProxy(free_port(), mongo.port, delay=0.25) as proxy:
        yield mongo.url.replace(f":{mongo.port}/", f":{proxy.port}/")


async def test_free_work_is_claimed_from_afar_and_anothers_is_not(servers, far_url):
    database = "t" + secrets.token_hex(5)
    near, far = MongoStore(servers[1].url, database), MongoStore(far_url, database)
    locks = JobLocks(far)

    async def takes(name):
        async with AsyncExitStack() as held:
            return await locks.take(name, held)

    try:
        async with near.lock("jobs:TAKEN"):
            for _ in range(10):
                if await takes("jobs:FREE"):
                    break
            else:
                pytest.fail("the free work was never claimed")
            assert not await takes("jobs:TAKEN")
    finally:
        await near.close()
        await asyncio.to_thread(asyncio.run, far.close())  # It waits for a reply that this loop relays.
