"""The store against MongoDB as it really behaves: a dead holder, a lost majority, too large a transaction."""

import asyncio
import secrets
import subprocess
import sys
from contextlib import suppress

import httpx
import pytest
from pymongo import MongoClient

from mustanad.transport import AppTransport
from mustanad_runtime.backends import open_store
from mustanad_runtime.errors import TooLargeError, UnavailableError
from mustanad_runtime.service import Service
from mustanad_runtime.store import mongo
from mustanad_runtime.web.app import create_app
from tests.runtime.test_kafka import idle
from tools.harness.clusters import replica_set
from tools.harness.servers import Mongo, wait_until

pytestmark = pytest.mark.anyio

DIES_IN_A_TRANSACTION = """
import asyncio, os, sys
from pymongo import monitoring
from mustanad_runtime.store.mongo import MongoStore

class Killer(monitoring.CommandListener):
    def started(self, event):
        if event.command_name == "commitTransaction":
            os._exit(9)
    succeeded = failed = lambda self, event: None

async def main():
    store = MongoStore(*sys.argv[1:])
    async with store.lock_all(["a", "main", "z"]) as revisions:
        await store.commit_all(revisions, {"things": {"a": {"by": "the dead"}}})

monitoring.register(Killer())
asyncio.run(main())
"""


@pytest.fixture(scope="module")
def backend(servers):
    return servers


@pytest.fixture(scope="module")
def pair(servers, tmp_path_factory):
    """A primary and a secondary, each with the smallest cache."""
    with replica_set(tmp_path_factory.mktemp("pair"), 2, cache_gigabytes=0.25) as members:
        yield members


@pytest.fixture
def on_pair(settings, pair):
    return type(settings)(**settings.model_dump() | {"mongo_url": pair.url + "&wTimeoutMS=500"})


async def write(store, documents):
    async with store.lock("main") as revision:
        await store.commit("main", revision, {"things": documents})


async def test_the_transaction_of_a_dead_holder_does_not_outlast_its_lease(settings, store):
    url = settings.mongo_url.get_secret_value()
    with MongoClient(url) as client:
        # So that MongoDB's own limit cannot end it first.
        client.admin.command("setParameter", transactionLifetimeLimitSeconds=3600)
        try:
            dying = [sys.executable, "-c", DIES_IN_A_TRANSACTION, url, f"{settings.namespace}_test"]
            assert subprocess.run(dying).returncode == 9
            async with asyncio.timeout(100):
                async with store.lock_all(["b", "main", "y", "z"]) as revisions:
                    await store.commit_all(revisions, {"things": {"a": {"by": "the living"}}})
        finally:
            client.admin.command("setParameter", transactionLifetimeLimitSeconds=60)
    assert await store.get("things", "a") == {"by": "the living"}


async def test_with_no_majority_a_write_fails_and_the_service_is_not_ready(on_pair, pair):
    app = create_app([Service("test", [], idle, issues_tokens=True)], on_pair)
    async with (
        app.router.lifespan_context(app),
        httpx.AsyncClient(transport=AppTransport(app), base_url="http://localhost") as http,
    ):
        store = app.state.runtimes["test"].store
        await write(store, {"a": {}})
        (secondary,) = (member for member in pair.members if member is not pair.primary())
        with MongoClient(secondary.url) as client:
            client.admin.command("fsync", lock=True)  # It still votes, so the primary stays.
            try:
                async with asyncio.timeout(100):
                    with pytest.raises(UnavailableError, match="replication"):
                        await write(store, {"b": {}})
                    assert (await http.get("/readyz")).status_code == 503
            finally:
                client.admin.command("fsyncUnlock")
        assert (await http.get("/readyz")).status_code == 200
        await write(store, {"b": {}})


async def test_a_transaction_that_is_too_large_is_no_outage(on_pair):
    store = open_store(on_pair, "test")
    try:
        with pytest.raises(TooLargeError, match="too large"):
            await write(store, {str(number): {"text": secrets.token_hex(50_000)} for number in range(2500)})
        assert await store.count("things") == 0
    finally:
        await store.close()


@pytest.mark.parametrize(("option", "least", "most"), [("", 20, 60), ("&serverSelectionTimeoutMS=7000", 7, 7)])
async def test_the_wait_for_a_primary_outlasts_an_election_and_the_url_may_set_it(pair, option, least, most):
    store = mongo.MongoStore(pair.url + option, "test")
    assert least <= store._client.options.server_selection_timeout <= most
    await store.close()


async def test_a_store_that_connected_while_the_server_was_starting_works_once_that_is_primary(servers, tmp_path):
    starting = Mongo(tmp_path, cache_gigabytes=0.25)
    starting.launch()
    store = mongo.MongoStore(starting.url, "test")
    try:
        wait_until(starting.answers, "MongoDB's port")
        with pytest.raises(UnavailableError):
            await store.count("things")
        starting.wait()
        with suppress(UnavailableError):
            await write(store, {"a": {"try": 1}})
        await write(store, {"a": {"try": 2}})
        assert await store.get("things", "a") == {"try": 2}
    finally:
        await store.close()
        starting.kill()
