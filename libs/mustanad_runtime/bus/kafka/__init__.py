"""The bus on Apache Kafka. This is the only package that imports aiokafka."""

import asyncio
from collections.abc import AsyncIterator, Collection, Sequence
from contextlib import aclosing, asynccontextmanager
from typing import Any

from aiokafka import AIOKafkaConsumer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient
from aiokafka.coordinator.assignors.range import RangePartitionAssignor
from aiokafka.coordinator.assignors.roundrobin import RoundRobinPartitionAssignor
from aiokafka.errors import GroupIdNotFound, for_code
from aiokafka.protocol.admin import DeleteGroupsRequest

from mustanad_runtime.bus import Bus, Message, Offsets, Subscription, Writer
from mustanad_runtime.bus.kafka.clients import (
    READ_TIMEOUT_SECONDS,
    WRITE_TIMEOUT_SECONDS,
    connection_options,
    reaching_the_broker,
    start,
    stop,
)
from mustanad_runtime.bus.kafka.reader import KafkaReader, read_up_to
from mustanad_runtime.bus.kafka.topics import Topics
from mustanad_runtime.bus.kafka.writer import KafkaWriter
from mustanad_runtime.settings import Settings


class KafkaBus(Bus):
    """Clients connect on first use, so a service starts, and serves what it has, while the broker is down."""

    def __init__(self, settings: Settings) -> None:
        self._prefix = settings.namespace + "."
        self._options = connection_options(settings)
        self._compression = None if settings.kafka_compression == "none" else settings.kafka_compression
        self._topics = Topics(settings)
        self._clients: dict[type, Any] = {}
        self._connecting = asyncio.Lock()

    async def check(self, topics: Sequence[str]) -> None:
        with reaching_the_broker():
            async with asyncio.timeout(READ_TIMEOUT_SECONDS):
                await self._topics.check(await self._admin(), self._full_names(topics))

    async def writer(self, name: str) -> Writer:
        self._topics.forget()  # The last writer may have failed because a topic was deleted or changed.
        writer = KafkaWriter(self._prefix, name, self._ensure, compression_type=self._compression, **self._options)
        await writer.start()
        return writer

    async def subscribe(self, group: str, topics: Sequence[str]) -> Subscription:
        with reaching_the_broker():
            await self._ensure(topics)
            consumer = AIOKafkaConsumer(
                *self._full_names(topics),
                group_id=self._prefix + group,
                enable_auto_commit=False,
                auto_offset_reset="earliest",
                fetch_max_bytes=16 << 20,
                fetch_max_wait_ms=100,
                heartbeat_interval_ms=1000,
                # Ranges give an instance the same partitions of each topic, and so the same shards. The second is
                # for a group that still has a member of format 1.
                partition_assignment_strategy=(RangePartitionAssignor, RoundRobinPartitionAssignor),
                **self._options,
            )
            await start(consumer)
        return KafkaReader(consumer, self._prefix)

    async def delete_group(self, group: str) -> None:
        with reaching_the_broker():
            async with asyncio.timeout(READ_TIMEOUT_SECONDS):
                admin, name = await self._admin(), self._prefix + group
                # aiokafka has the request, but no method that sends it.
                response = await admin._send_request(DeleteGroupsRequest([name]), await admin.find_coordinator(name))
            for _, code in response.results:
                if code not in (0, GroupIdNotFound.errno):
                    raise for_code(code)(f"cannot delete the group {name}")

    async def ends(self, topics: Sequence[str]) -> Offsets:
        return {self._name(partition): offset for partition, offset in (await self._ends(topics)).items()}

    async def positions(self, group: str, topics: Sequence[str]) -> Offsets:
        with reaching_the_broker():
            async with asyncio.timeout(READ_TIMEOUT_SECONDS):
                admin = await self._admin()
                partitions = await self._topics.partitions(admin, self._full_names(topics))
                found = await admin.list_consumer_group_offsets(self._prefix + group, partitions=partitions)
        return {self._name(partition): place.offset for partition, place in found.items() if place.offset >= 0}

    @asynccontextmanager
    async def snapshot(self, topics: Sequence[str]) -> AsyncIterator[AsyncIterator[list[Message]]]:
        ends = {part: end for part, end in sorted((await self._ends(topics)).items()) if end} if topics else {}
        async with aclosing(read_up_to(ends, self._prefix, self._options)) as pages:
            yield pages

    async def close(self) -> None:
        while self._clients:
            await stop(self._clients.popitem()[1])

    def _full_names(self, topics: Collection[str]) -> list[str]:
        return [self._prefix + topic for topic in topics]

    def _name(self, partition: TopicPartition) -> str:
        return f"{partition.topic.removeprefix(self._prefix)}/{partition.partition}"

    async def _ensure(self, topics: Collection[str]) -> None:
        async with asyncio.timeout(WRITE_TIMEOUT_SECONDS):
            await self._topics.ensure(await self._admin(), self._full_names(topics))

    async def _ends(self, topics: Sequence[str]) -> dict[TopicPartition, int]:
        with reaching_the_broker():
            async with asyncio.timeout(READ_TIMEOUT_SECONDS):
                partitions = await self._topics.partitions(await self._admin(), self._full_names(topics))
                return dict(await (await self._client(AIOKafkaConsumer)).end_offsets(partitions))

    async def _admin(self) -> Any:
        return await self._client(AIOKafkaAdminClient)

    async def _client(self, kind: type) -> Any:
        async with self._connecting:
            if kind not in self._clients:
                client = kind(**self._options)
                await start(client)
                self._clients[kind] = client
            return self._clients[kind]
