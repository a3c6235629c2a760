"""The bus on Apache Kafka."""

import asyncio
from collections.abc import AsyncGenerator, AsyncIterator, Iterator, Sequence
from contextlib import aclosing, asynccontextmanager, contextmanager, suppress
from typing import Any

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, NewTopic
from aiokafka.errors import CommitFailedError, IllegalStateError, KafkaError, TopicAlreadyExistsError, for_code
from aiokafka.helpers import create_ssl_context

from mustanad_runtime.bus import MAX_MESSAGE_BYTES, Bus, Message, Offsets, Subscription
from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.settings import Settings

#: A dead letter wraps a whole message, so the broker's limit is well above ours.
_MAX_REQUEST_BYTES = 2 * MAX_MESSAGE_BYTES
_WRITE_TIMEOUT_SECONDS = 20
_READ_TIMEOUT_SECONDS = 5
#: Compaction spares a message for so long, so that a backup finds what was there when it began.
_UNCOMPACTED_SECONDS = 24 * 3600


@contextmanager
def _reaching_the_broker() -> Iterator[None]:
    try:
        yield
    except (KafkaError, OSError) as error:  # TimeoutError is an OSError.
        raise UnavailableError(f"Kafka: {error!r}") from error


def connection_options(settings: Settings) -> dict[str, Any]:
    """Return aiokafka's options for the brokers, TLS and SASL that the settings name."""
    options: dict[str, Any] = {
        "bootstrap_servers": settings.kafka_servers,
        "security_protocol": settings.kafka_security,
    }
    files = (settings.kafka_ca_file, settings.kafka_cert_file, settings.kafka_key_file)
    for given, needed in ((any(files), "SSL"), (settings.kafka_password, "SASL")):
        if given and needed not in settings.kafka_security:
            raise SetupError(f"Kafka has {needed} settings that MUSTANAD_KAFKA_SECURITY would leave unused")
    if settings.kafka_security.endswith("SSL"):
        cafile, certfile, keyfile = (str(path) if path else None for path in files)
        try:
            options["ssl_context"] = create_ssl_context(cafile=cafile, certfile=certfile, keyfile=keyfile)
        except OSError as error:
            raise SetupError(f"the TLS files for Kafka cannot be read: {error}") from error
    if settings.kafka_security.startswith("SASL"):
        if not settings.kafka_username or not settings.kafka_password:
            raise SetupError("SASL needs MUSTANAD_KAFKA_USERNAME and MUSTANAD_KAFKA_PASSWORD")
        options["sasl_mechanism"] = settings.kafka_sasl_mechanism
        options["sasl_plain_username"] = settings.kafka_username
        options["sasl_plain_password"] = settings.kafka_password.get_secret_value()
    return options


class KafkaBus(Bus):
    """Clients connect on first use, so a service starts, and serves what it has, while the broker is down."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._prefix = settings.namespace + "."
        self._options = connection_options(settings)
        self._clients: dict[type, Any] = {}
        self._connecting = asyncio.Lock()
        self._partitions: dict[str, list[TopicPartition]] = {}

    async def publish(self, messages: Sequence[Message]) -> None:
        with _reaching_the_broker():
            await self._ensure_topics({message.topic for message in messages})
            producer = await self._client(
                AIOKafkaProducer, enable_idempotence=True, max_request_size=_MAX_REQUEST_BYTES, max_batch_size=1 << 19
            )
            try:
                # An idempotent producer never gives up by itself.
                async with asyncio.timeout(_WRITE_TIMEOUT_SECONDS):
                    sent = [
                        await producer.send(
                            self._prefix + topic,
                            value,
                            key.encode(),
                            headers=[(n, v.encode()) for n, v in head.items()],
                        )
                        for topic, key, head, value in messages
                    ]
                    await asyncio.gather(*map(asyncio.shield, sent))
            except KafkaError:
                await _stop(self._clients.pop(AIOKafkaProducer, None))
                raise

    async def subscribe(self, group: str, topics: Sequence[str]) -> Subscription:
        with _reaching_the_broker():
            await self._ensure_topics(set(topics))
            consumer = AIOKafkaConsumer(
                *(self._prefix + topic for topic in topics),
                group_id=self._prefix + group,
                enable_auto_commit=False,
                auto_offset_reset="earliest",
                fetch_max_bytes=16 << 20,
                fetch_max_wait_ms=100,
                heartbeat_interval_ms=1000,
                **self._options,
            )
            await _start(consumer)
        return _Reader(consumer, self._prefix)

    async def ends(self, topics: Sequence[str]) -> Offsets:
        with _reaching_the_broker():
            async with asyncio.timeout(_READ_TIMEOUT_SECONDS):
                partitions = await self._ensure_topics(set(topics))
                ends = await (await self._client(AIOKafkaConsumer)).end_offsets(partitions)
        return {self._name(partition): offset for partition, offset in ends.items()}

    async def positions(self, group: str, topics: Sequence[str]) -> Offsets:
        with _reaching_the_broker():
            async with asyncio.timeout(_READ_TIMEOUT_SECONDS):
                partitions = await self._ensure_topics(set(topics))
                admin = await self._client(AIOKafkaAdminClient)
                found = await admin.list_consumer_group_offsets(self._prefix + group, partitions=partitions)
        return {self._name(partition): place.offset for partition, place in found.items() if place.offset >= 0}

    @asynccontextmanager
    async def snapshot(self, topics: Sequence[str]) -> AsyncIterator[AsyncIterator[list[Message]]]:
        ends = await self.ends(topics) if topics else {}
        goals = {part: ends[self._name(part)] for topic in topics for part in self._partitions[topic]}
        async with aclosing(self._read_up_to({part: end for part, end in goals.items() if end})) as pages:
            yield pages

    async def _read_up_to(self, ends: dict[TopicPartition, int]) -> AsyncGenerator[list[Message]]:
        if not ends:
            return
        with _reaching_the_broker():
            consumer = AIOKafkaConsumer(auto_offset_reset="earliest", **self._options)
            await _start(consumer)
            try:
                for partition, end in ends.items():
                    consumer.assign([partition])
                    reached = 0
                    while reached < end:
                        async with asyncio.timeout(_WRITE_TIMEOUT_SECONDS):
                            while not (batches := await consumer.getmany(timeout_ms=1000)):
                                pass
                        reached = batches[partition][-1].offset + 1
                        yield [_message(one, self._prefix) for one in batches[partition] if one.offset < end]
            finally:
                await _stop(consumer)

    async def close(self) -> None:
        while self._clients:
            await _stop(self._clients.popitem()[1])

    def _name(self, partition: TopicPartition) -> str:
        return f"{partition.topic.removeprefix(self._prefix)}/{partition.partition}"

    async def _client(self, kind: type, **options: Any) -> Any:
        async with self._connecting:
            if kind not in self._clients:
                client = kind(**self._options, **options)
                await _start(client)
                self._clients[kind] = client
            return self._clients[kind]

    async def _ensure_topics(self, topics: set[str]) -> list[TopicPartition]:
        """Create the topics that are missing, as compacted ones, and give the partitions of all."""
        if missing := sorted(topics - self._partitions.keys()):
            admin = await self._client(AIOKafkaAdminClient)
            names = [self._prefix + topic for topic in missing]
            if absent := set(names) - set(await admin.list_topics()):
                await self._create_topics(admin, absent)
            async with asyncio.timeout(_WRITE_TIMEOUT_SECONDS):
                while not all(map(_has_leaders, described := await admin.describe_topics(names))):
                    await asyncio.sleep(0.05)
            for topic in described:
                partitions = [TopicPartition(topic["topic"], part["partition"]) for part in topic["partitions"]]
                self._partitions[topic["topic"].removeprefix(self._prefix)] = partitions
        return [partition for topic in topics for partition in self._partitions[topic]]

    async def _create_topics(self, admin: Any, names: set[str]) -> None:
        config = {
            "cleanup.policy": "compact",
            "max.message.bytes": str(_MAX_REQUEST_BYTES),
            "min.compaction.lag.ms": str(_UNCOMPACTED_SECONDS * 1000),
        }
        shape = (self._settings.kafka_partitions, self._settings.kafka_replication)
        response = await admin.create_topics([NewTopic(name, *shape, topic_configs=config) for name in names])
        for name, code, *detail in response.topic_errors:
            if code not in (0, TopicAlreadyExistsError.errno):
                raise for_code(code)(f"cannot create topic {name}: {detail}")


def _message(record: Any, prefix: str) -> Message:
    return Message(
        record.topic.removeprefix(prefix),
        (record.key or b"").decode(errors="replace"),
        {name: (value or b"").decode(errors="replace") for name, value in record.headers},
        record.value or b"",
    )


def _has_leaders(topic: dict[str, Any]) -> bool:
    return not topic["error_code"] and all(part["leader"] >= 0 for part in topic["partitions"])


async def _start(client: Any) -> None:
    try:
        await client.start()
    except BaseException:
        await _stop(client)
        raise


async def _stop(client: Any) -> None:
    """Stopping waits for the broker, which may be gone."""
    if client is not None:
        stopping = asyncio.ensure_future(client.close() if isinstance(client, AIOKafkaAdminClient) else client.stop())
        await asyncio.wait([stopping], timeout=_READ_TIMEOUT_SECONDS)
        stopping.cancel()
        stopping.add_done_callback(lambda done: done.cancelled() or done.exception())


class _Reader(Subscription):
    def __init__(self, consumer: AIOKafkaConsumer, prefix: str) -> None:
        self._consumer, self._prefix = consumer, prefix
        self._polled: dict[TopicPartition, int] = {}

    async def poll(self, limit: int, wait: float) -> list[Message]:
        with _reaching_the_broker():
            batches = await self._consumer.getmany(timeout_ms=int(wait * 1000), max_records=limit)
        self._polled.update({partition: records[-1].offset + 1 for partition, records in batches.items() if records})
        return [_message(record, self._prefix) for records in batches.values() for record in records]

    async def commit(self) -> None:
        assigned = self._consumer.assignment()
        offsets = {partition: offset for partition, offset in self._polled.items() if partition in assigned}
        # After a rebalance the messages are delivered again, to whoever has their partition.
        with _reaching_the_broker(), suppress(CommitFailedError, IllegalStateError):
            async with asyncio.timeout(_WRITE_TIMEOUT_SECONDS):
                if offsets:
                    await self._consumer.commit(offsets)
        self._polled.clear()

    async def close(self) -> None:
        await _stop(self._consumer)
