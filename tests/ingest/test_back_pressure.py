"""A large file waits for the authority service, so that other libraries' records do not wait for the file."""

import asyncio

import pytest

from mustanad_contracts.records import RecordChanged
from mustanad_ingest.pipeline import back_pressure
from mustanad_runtime.backends import open_bus, open_store
from mustanad_runtime.bus import Message
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.settings import Settings
from tests.support.records import book
from tools.harness.catalogue import RunningCatalogue
from tools.harness.servers import wait_until

BATCH = 100


@pytest.mark.long_on_servers
def test_a_large_file_is_never_far_ahead_and_another_librarys_record_overtakes_it(backend, tmp_path):
    with RunningCatalogue(tmp_path, backend, server_batch_size=BATCH, server_backlog_seconds=0) as catalogue:
        size = 15 * BATCH
        catalogue.register("SMALL")
        large = catalogue.send("LARGE", [book(n, r"=100  1\$aProlific, Author") for n in range(size)])

        def stored():
            return catalogue.get(f"/v1/contributions/{large['id']}")["records"]

        wait_until(lambda: stored() >= 4 * BATCH, "four batches", 120)
        assert catalogue.get("/v1/services/authority")["lag"] < 2 * BATCH
        catalogue.send("SMALL", [book(1, r"=100  1\$aZaytuni, Fayiz")])
        wait_until(lambda: catalogue.get("/v1/search", q="Zaytuni")["total"], "the single record", 120)
        assert catalogue.get("/v1/search", q="Prolific")["results"][0]["uses"] < size
        assert catalogue.finished(large)["accepted"] == size
        catalogue.settle()
        assert catalogue.get("/v1/search", q="Prolific")["results"][0]["uses"] == size


@pytest.fixture
async def runtime(tmp_path):
    settings = Settings(data=tmp_path)
    runtime = Runtime("ingest", settings, open_store(settings, "ingest"), open_bus(settings), Metrics())
    yield runtime
    await runtime.stop()
    await runtime.bus.close()
    await runtime.store.close()


async def publish(runtime, count):
    """Put records on the bus, and return the authority service's reader."""
    topic = RecordChanged.topic.name
    await runtime.bus.publish([Message(topic, str(n), {}, b"{}") for n in range(count)])
    return await runtime.bus.subscribe("authority.records", [topic])


async def handle(reader, count):
    await reader.poll(count, 0)
    await reader.commit()


@pytest.mark.anyio
async def test_a_reader_that_has_stalled_holds_nothing_back_until_it_moves_again(runtime, monkeypatch):
    monkeypatch.setattr(back_pressure, "_STALLED_SECONDS", 0.5)
    pressure = back_pressure.BackPressure(runtime, BATCH, 0)
    assert not await pressure.holds_back()
    reader = await publish(runtime, 2 * BATCH)
    assert await pressure.holds_back()
    await asyncio.sleep(0.6)
    assert not await pressure.holds_back()
    for is_held in (True, False):
        await handle(reader, BATCH)
        assert await pressure.holds_back() == is_held


@pytest.mark.anyio
async def test_a_faster_reader_is_given_a_longer_queue(runtime, monkeypatch):
    monkeypatch.setattr(back_pressure, "_PACE_SECONDS", 1000)
    pressure, reader = back_pressure.BackPressure(runtime, BATCH, 500), await publish(runtime, 9 * BATCH)
    for handled, is_held in ((0, True), (5 * BATCH, True), (BATCH, False)):
        await handle(reader, handled)
        assert await pressure.holds_back() == is_held
