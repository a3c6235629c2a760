"""Nothing grows with an authority's links, or with a consumer's lag."""

import asyncio
import gc
import secrets
import tracemalloc

import pytest
from pymongo import MongoClient

from mustanad import SERVICES
from mustanad_contracts.access import LibraryChanged
from mustanad_runtime.admin.backup import topics_of
from mustanad_runtime.backends import open_bus, open_store
from mustanad_runtime.messaging.cloudevents import to_messages
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.settings import Settings
from tests.faults.trial import on_bus
from tests.support.records import book
from tools.harness.catalogue import RunningCatalogue, checked

#: A list of even 1,000 record keys would pass this.
MOST_BYTES = 12_000
#: These are cut into pieces of a fixed size, or not written above one.
CHUNKED = {"upload_chunks", "verdicts", "_outbox", "_recent_writes"}


def largest_documents(catalogue):
    largest = [{"$group": {"_id": None, "size": {"$max": {"$bsonSize": "$$ROOT"}}}}]
    with MongoClient(catalogue.servers[1].url) as client:
        databases = [client[f"{catalogue.namespace}_{service}"] for service in SERVICES]
        collections = [database[name] for database in databases for name in database.list_collection_names()]
        return {one.full_name: row["size"] for one in collections for row in one.aggregate(largest)}


def largest_message(catalogue):
    async def measure(bus):
        async with bus.snapshot([topic for service in SERVICES for topic in topics_of(service)]) as pages:
            return max([max((len(message.value) for message in page), default=0) async for page in pages])

    return on_bus(catalogue, measure)


@pytest.mark.parametrize("links", [1500, pytest.param(100_000, marks=[pytest.mark.long, pytest.mark.timeout(1800)])])
def test_an_authority_with_many_links_is_merged_and_outgrows_no_message_or_document(servers, tmp_path, links):
    with RunningCatalogue(tmp_path, servers) as catalogue:
        catalogue.load("MANY", [book("other", r"=100  0\$aPen Name")])
        (survivor,) = catalogue.links().values()
        catalogue.load("MANY", (book(n, r"=100  1\$aProlific, Author,$d1900-1999") for n in range(links)))
        prolific = catalogue.get("/v1/search", q="Prolific")["results"][0]
        assert prolific["uses"] == links
        checked(catalogue.admin.post(f"/v1/authorities/{survivor}/merge", json={"ids": [prolific["id"]]}))
        catalogue.settle()
        assert catalogue.get(f"/v1/authorities/{survivor}/record")["libraries"] == {"MANY": links + 1}
        assert list(catalogue.links().values()) == [survivor] * (links + 1)
        assert catalogue.dead_letters() == []
        documents, message = largest_documents(catalogue), largest_message(catalogue)
        print(f"largest message {message}; largest documents {sorted(documents.items(), key=lambda one: -one[1])[:4]}")
        assert message < MOST_BYTES
        assert {name.partition(".")[2] for name, size in documents.items() if size > MOST_BYTES} <= CHUNKED
        assert max(documents.values()) < 3 << 20


@pytest.mark.anyio
@pytest.mark.parametrize("megabytes", [100, pytest.param(500, marks=pytest.mark.long)])
@pytest.mark.long_on_servers
async def test_a_slow_consumer_leaves_its_backlog_on_the_bus_and_not_in_memory(backend, tmp_path, megabytes):
    kafka, mongo = (backend[0].servers, backend[1].url) if backend else (None, None)
    own = {"namespace": "t" + secrets.token_hex(5), "batch_size": 10, "kafka_partitions": 2}
    settings = Settings(data=tmp_path, kafka_servers=kafka, mongo_url=mongo, **own)
    bus, store = open_bus(settings), open_store(settings, "slow")
    runtime, go_on, handled = Runtime("slow", settings, store, bus, Metrics()), asyncio.Event(), set()

    async def handle(work, events):
        await go_on.wait()
        handled.update(event.key for event in events)

    tracemalloc.start()
    try:
        runtime.consume(Consumer("slow", (LibraryChanged,), handle))
        for megabyte in range(megabytes):
            events = [LibraryChanged(version=1, code=f"{megabyte}-{n}", name="x" * 100_000) for n in range(10)]
            await bus.publish(to_messages(events, "ingest"))
            await asyncio.sleep(0.005)
        assert (await runtime.consumers["slow"].status()).lag >= megabytes * 10
        gc.collect()
        assert tracemalloc.get_traced_memory()[0] < 30 << 20
        tracemalloc.stop()
        go_on.set()
        while len(handled) < megabytes * 10:
            await asyncio.sleep(0.05)
    finally:
        tracemalloc.stop()
        go_on.set()
        await runtime.stop()
        await bus.close()
        await store.close()
