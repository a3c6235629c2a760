"""Two instances of ingest share the checking of one large file, on Kafka and MongoDB."""

import asyncio
import secrets
from contextlib import asynccontextmanager

import pytest

from mustanad_contracts.records import RecordChanged
from mustanad_formats import write_records
from mustanad_ingest.domain.reading_settings import ReadingSettings
from mustanad_ingest.pipeline import back_pressure, file_parts
from mustanad_ingest.pipeline.workers import WorkerPool
from mustanad_ingest.service import SERVICE
from mustanad_ingest.storage import contributions
from mustanad_ingest.storage.libraries import library_scope
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.service import running
from mustanad_runtime.settings import Settings
from tests.support.records import book

pytestmark = pytest.mark.anyio

BATCH, PART = 4, 20
#: Each number comes again in other parts, so the versions show the order in which the records were stored.
NUMBERS = 7


@pytest.fixture
def instance(servers, tmp_path, monkeypatch):
    """Starts an instance. The first stores nothing past its first batch until a second has claimed a part."""
    kafka, mongo = servers
    settings = Settings(
        data=tmp_path, namespace="t" + secrets.token_hex(5), kafka_servers=kafka.servers, mongo_url=mongo.url
    )

    is_shared = False

    async def holds_back(pressure):
        nonlocal is_shared
        await asyncio.sleep(0.01)
        is_shared = is_shared or await claimed(pressure._runtime) > PART
        return not is_shared

    @asynccontextmanager
    async def start():
        async with running([SERVICE], settings, Metrics()) as runtimes, asyncio.timeout(120):
            yield runtimes["ingest"]

    monkeypatch.setenv("MUSTANAD_SERVER_BATCH_SIZE", str(BATCH))
    monkeypatch.setattr(back_pressure.BackPressure, "holds_back", holds_back)
    return start


async def claimed(runtime):
    return sum(row.get("claimed", 0) for _, row in await runtime.store.scan(contributions.QUEUE, limit=1))


async def send(runtime, count, ending=b""):
    async def body():
        yield b"".join(write_records((book(n % NUMBERS, f"=245  00$a{n}") for n in range(count)), "marc")) + ending

    contribution = await contributions.store_file(runtime, "A", "books.mrc", "tester", body(), ReadingSettings())
    async with runtime.unit_of_work(library_scope("A")) as work:
        contributions.enqueue(work, contribution)
    runtime.provided[WorkerPool].wake()
    return contribution.id


async def finished(runtime, id):
    while not (contribution := await contributions.find(runtime.store, id)).finished:
        await asyncio.sleep(0.05)
    return contribution


async def assert_stored_in_order(runtime, count):
    subscription, titles = await runtime.bus.subscribe("test", [RecordChanged.topic.name]), {}
    while len(titles) < count:
        for event in (RecordChanged.model_validate_json(one.value) for one in await subscription.poll(100, 1)):
            titles[int(event.record.first("245").first("a"))] = event.version
    await subscription.close()
    assert titles == {n: n // NUMBERS + 1 for n in range(count)}


def accepted_by(runtime):
    return runtime.metrics.registry.get_sample_value("mustanad_records_total", {"library": "A", "outcome": "accepted"})


@pytest.mark.parametrize(
    ("count", "ending"), [(6 * PART, b""), pytest.param(5 * PART + 3, b"00500nam a22", marks=pytest.mark.long)]
)
async def test_each_checks_a_good_part_and_the_file_is_stored_in_its_order(instance, count, ending):
    async with instance() as first, instance() as second:
        contribution = await finished(first, await send(first, count, ending))
        assert (contribution.state, contribution.accepted, contribution.cut_short) == ("done", count, bool(ending))
        await assert_stored_in_order(first, count)
        assert min(accepted_by(first), accepted_by(second)) >= count / 3


@pytest.mark.long
@pytest.mark.parametrize("leaving", ["owner", "other"])
async def test_the_part_of_an_instance_that_leaves_is_stored_by_the_one_that_stays(instance, monkeypatch, leaving):
    monkeypatch.setattr(file_parts, "_STALLED_SECONDS", 2)
    async with instance() as owner:
        id = await send(owner, 6 * PART)
        while not await claimed(owner):
            await asyncio.sleep(0.01)
        async with instance() as other:
            while await claimed(owner) <= PART:
                await asyncio.sleep(0.01)
            gone, staying = (owner, other) if leaving == "owner" else (other, owner)
            await gone.stop(*(name for name in gone.loops if name.startswith("jobs")))
            await gone.provided[WorkerPool].close()
            assert (await finished(staying, id)).accepted == 6 * PART
            await assert_stored_in_order(staying, 6 * PART)
