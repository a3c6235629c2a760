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
    with RunningCatalogue(tmp_path, backend, server_batch_size=BATCH) as catalogue:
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


@pytest.mark.anyio
async def test_a_reader_that_has_stalled_holds_nothing_back_until_it_moves_again(tmp_path, monkeypatch):
    monkeypatch.setattr(back_pressure, "_STALLED_SECONDS", 0.5)
    settings, topic = Settings(data=tmp_path), RecordChanged.topic.name
    bus, store = open_bus(settings), open_store(settings, "ingest")
    runtime = Runtime("ingest", settings, store, bus, Metrics())
    pressure, reader = back_pressure.BackPressure(runtime, BATCH), await bus.subscribe("authority.records", [topic])
    assert not await pressure.holds_back()
    await bus.publish([Message(topic, str(n), {}, b"{}") for n in range(2 * BATCH)])
    assert await pressure.holds_back()
    await asyncio.sleep(0.6)
    assert not await pressure.holds_back()
    for is_held in (True, False):
        await reader.poll(BATCH, 0)
        await reader.commit()
        assert await pressure.holds_back() == is_held
    await runtime.stop()
    await bus.close()
    await store.close()
