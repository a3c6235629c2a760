"""The bus against Kafka as it really behaves: late writes, added partitions, and topics that an operator set up."""

import asyncio
import secrets
from contextlib import aclosing, asynccontextmanager

import httpx
import pytest
from aiokafka import AIOKafkaConsumer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, NewPartitions, NewTopic
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType

from mustanad.transport import AppTransport
from mustanad_contracts.access import LibraryChanged
from mustanad_runtime.admin.backup import backup_lines
from mustanad_runtime.admin.restore import restore
from mustanad_runtime.admin.status import service_status
from mustanad_runtime.backends import open_bus
from mustanad_runtime.bus import Message
from mustanad_runtime.bus.kafka import writer
from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.service import Service, running
from mustanad_runtime.settings import Settings
from mustanad_runtime.web.app import create_app
from mustanad_search.service import SERVICE as SEARCH
from tests.runtime.test_delivery import caught_up, keep, seen, send, service
from tests.support.proxy import HoldingProxy
from tools.harness.servers import Kafka, free_port

pytestmark = pytest.mark.anyio

LIBRARIES = "libraries.v1"
LARGE = {"cleanup.policy": "compact", "max.message.bytes": "20000000"}


@pytest.fixture(scope="module")
def backend(servers):
    return servers


@pytest.fixture
async def admin(settings):
    client = AIOKafkaAdminClient(bootstrap_servers=settings.kafka_servers)
    await client.start()
    yield client
    await client.close()


async def until(condition):
    async with asyncio.timeout(90):
        while not (value := await condition()):
            await asyncio.sleep(0.05)
    return value


async def create(admin, settings, config):
    name = f"{settings.namespace}.{LIBRARIES}"
    await admin.create_topics([NewTopic(name, 2, 1, topic_configs=config)])

    async def exists():
        return name in await admin.list_topics()

    await until(exists)
    return name


async def versions(settings):
    async with asyncio.timeout(60):
        bus = open_bus(settings)
        try:
            async with bus.snapshot([LIBRARIES]) as pages:
                return [one.headers["ce_id"].partition("/")[2] async for page in pages for one in page]
        finally:
            await bus.close()


async def emit(runtime, version, *codes, name="A library"):
    async with runtime.unit_of_work("sender") as work:
        for code in codes:
            work.emit(LibraryChanged(version=version, code=code, name=name))


@asynccontextmanager
async def idle(_):
    yield


@pytest.fixture(scope="module")
def own_broker(servers, tmp_path_factory):
    """It wants two replicas by default, and has a second listener, which clients reach through a proxy."""
    direct, inner, outer = free_port(), free_port(), free_port()
    extra = f"""
        default.replication.factor=2
        advertised.listeners=PLAINTEXT://127.0.0.1:{direct},FAR://127.0.0.1:{outer}
        listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,FAR:PLAINTEXT
    """
    kafka = Kafka(tmp_path_factory.mktemp("kafka"), direct, extra, {"FAR": inner})
    try:
        kafka.start()
        yield kafka, outer, inner
    finally:
        kafka.kill()


async def test_an_instance_that_was_cut_off_cannot_put_an_old_event_after_a_new_one(settings, own_broker, monkeypatch):
    kafka, outer, inner = own_broker
    near = settings.model_copy(update={"kafka_servers": kafka.servers, "kafka_replication": 1})
    far = near.model_copy(update={"kafka_servers": f"127.0.0.1:{outer}"})
    async with HoldingProxy(outer, inner) as proxy, service(far) as cut_off, service(near) as other:
        for runtime in (cut_off, other):
            await runtime.stop("outbox")
        await emit(cut_off, 1, "A")
        await cut_off.flush()
        proxy.open.clear()
        await emit(cut_off, 2, "A")
        with monkeypatch.context() as patch, pytest.raises(UnavailableError):
            patch.setattr(writer, "WRITE_TIMEOUT_SECONDS", 1)
            await cut_off.flush()
        await emit(other, 3, "A")
        await other.flush()
        assert proxy.held
        await proxy.release()
        assert await versions(near) == ["A@1", "A@2", "A@3"]
        await emit(cut_off, 4, "A")
        await cut_off.flush()
        assert (await versions(near))[-1] == "A@4"


async def test_a_writer_that_only_paused_is_refused_once_another_has_its_name(bus, settings):
    def event(version):
        return [Message(LIBRARIES, "A", {"ce_id": f"{LIBRARIES}/A@{version}"}, b"{}")]

    async with aclosing(await bus.writer("service")) as old:
        await old.publish(event(1))
        async with aclosing(await bus.writer("service")) as new:
            await new.publish(event(3))
            with pytest.raises(UnavailableError):
                await old.publish(event(2))
    assert await versions(settings) == ["A@1", "A@3"]


async def test_replication_follows_the_broker_unless_it_is_set(settings, own_broker):
    bus = open_bus(settings.model_copy(update={"kafka_servers": own_broker[0].servers}))
    try:
        with pytest.raises(UnavailableError, match=r"replication factor of 2|2 time"):
            await bus.ends([LIBRARIES])
    finally:
        await bus.close()


async def test_added_partitions_are_read_counted_and_backed_up_and_a_moved_key_is_restored_at_its_newest(
    settings, admin, tmp_path
):
    codes, topic = [f"L{number}" for number in range(40)], f"{settings.namespace}.{LIBRARIES}"
    producer = Service("ingest", [], idle, issues_tokens=True)
    async with service(settings, keep) as reader:
        async with running([producer], settings, Metrics()) as runtimes:
            await emit(runtimes["ingest"], 1, *codes)
            await runtimes["ingest"].flush()
        await caught_up(reader)
        await admin.create_partitions({topic: NewPartitions(5)})

        async def grown():
            return len(await reader.bus.ends([LIBRARIES])) == 5

        await until(grown)
        async with running([producer], settings, Metrics()) as runtimes:
            await emit(runtimes["ingest"], 2, *codes, "NEW1", "NEW2", "NEW3", "NEW4")
            await runtimes["ingest"].flush()
            lines = [(line, 100) async for page in backup_lines(runtimes["ingest"], ()) for line in page]
        await caught_up(reader)
        assert len(await seen(reader)) == 44
        (consumer,) = (await service_status(reader)).consumers
        assert len(consumer.ends) == 5 and all(consumer.ends.values()) and consumer.positions == consumer.ends
    saved = [line[3]["ce_id"].partition("/")[2] for line, _ in lines if line[0] == "message"]
    assert len(saved) == 84
    assert any(saved.index(f"{code}@2") < saved.index(f"{code}@1") for code in codes)
    restored = Settings(data=tmp_path / "restored")
    await restore(restored, {"ingest": 1}, "checksum", lines)
    assert sorted(await versions(restored)) == sorted(one for one in saved if one.endswith("@2"))


@pytest.mark.parametrize(
    ("config", "cause"),
    [({"max.message.bytes": "20000000"}, "deletes old events"), ({"cleanup.policy": "compact"}, "refuses large")],
)
async def test_a_service_does_not_start_on_a_topic_with_kafkas_defaults(settings, admin, config, cause):
    name = await create(admin, settings, config)
    with pytest.raises(SetupError, match=f"{name} {cause}"):
        async with service(settings):
            pass


async def test_a_refusal_is_told_apart_from_an_outage_and_loses_nothing(settings, admin):
    name = await create(admin, settings, LARGE)

    async def configure(config):
        await admin.alter_configs([ConfigResource(ConfigResourceType.TOPIC, name, config)])
        await asyncio.sleep(0.5)

    app = create_app([Service("test", [], idle, issues_tokens=True)], settings)
    async with (
        app.router.lifespan_context(app),
        httpx.AsyncClient(transport=AppTransport(app), base_url="http://localhost") as http,
    ):

        async def readiness(status):
            return (answer := await http.get("/readyz")).status_code == status and answer

        runtime = app.state.runtimes["test"]
        await send(runtime, "SMALL")
        await configure(LARGE | {"max.message.bytes": "100000"})
        await emit(runtime, 1, "LARGE", name=secrets.token_hex(600_000))
        assert "max.message.bytes" in (await until(lambda: readiness(503))).json()["detail"]
        assert "max.message.bytes" in (await http.get("/v1/services/test")).json()["refusals"][0]
        await configure(LARGE)
        await until(lambda: readiness(200))
    assert sorted(await versions(settings)) == ["LARGE@1", "SMALL@1"]


@pytest.mark.parametrize("codec", ["lz4", "snappy", "zstd"])
async def test_what_the_broker_compresses_is_read(settings, admin, codec):
    await create(admin, settings, LARGE | {"compression.type": codec})
    async with service(settings, keep) as runtime:
        await send(runtime, "A")
        await caught_up(runtime)
        assert await seen(runtime) == ["A"]


async def test_events_are_compressed_and_an_outside_consumer_of_either_kind_reads_them(settings, admin):
    """Uncompressed, the event would not fit the topic."""
    async with service(settings) as runtime:
        await send(runtime, "A")
        name = f"{settings.namespace}.{LIBRARIES}"
        await admin.alter_configs([ConfigResource(ConfigResourceType.TOPIC, name, {"max.message.bytes": "50000"})])
        await asyncio.sleep(0.5)
        await emit(runtime, 2, "A", name="word " * 100_000)
        await runtime.flush()
    for isolation in ("read_committed", "read_uncommitted"):
        options = {"auto_offset_reset": "earliest", "isolation_level": isolation}
        async with AIOKafkaConsumer(bootstrap_servers=settings.kafka_servers, **options) as consumer:
            consumer.assign([TopicPartition(name, number) for number in range(2)])
            async with asyncio.timeout(60):
                events = [LibraryChanged.model_validate_json((await consumer.getone()).value) for _ in range(2)]
        assert [event.version for event in events] == [1, 2]


async def test_the_consumer_group_of_a_retired_text_index_is_deleted(settings, admin):
    async def groups(other_than=None):
        own = [name for name, _ in await admin.list_consumer_groups() if f"{settings.namespace}.search.text-" in name]
        return len(own) == 1 and own[0] != other_than and own[0]

    async with running([SEARCH], settings, Metrics()) as runtimes:
        indexes = next(one for one in runtimes["search"].provided.values() if hasattr(one, "request_rebuild"))
        await runtimes["search"].bus.publish([Message("authorities.v1", "m1", {}, b"")])
        first = await until(groups)
        await indexes.request_rebuild()
        await until(lambda: groups(other_than=first))
