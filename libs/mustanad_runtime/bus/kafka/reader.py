"""Reading from Kafka.

A transaction's marker takes an offset and is no message. So a reader goes by the consumer's position, and not by the
last message that it saw. It reads uncommitted messages too: an aborted one came from an outbox, so it is true, and it
will only come again.
"""

import asyncio
import time
from collections.abc import AsyncGenerator, Mapping
from contextlib import suppress
from typing import Any

from aiokafka import AIOKafkaConsumer, TopicPartition
from aiokafka.errors import CommitFailedError, IllegalStateError

from mustanad_runtime.bus import Message, Subscription
from mustanad_runtime.bus.kafka.clients import WRITE_TIMEOUT_SECONDS, reaching_the_broker, start, stop

#: A marker follows its messages within moments, and wakes no reader. For a second, a reader looks this often.
_MARKER_POLL_SECONDS = 0.02


class KafkaReader(Subscription):
    def __init__(self, consumer: AIOKafkaConsumer, prefix: str) -> None:
        self._consumer, self._prefix = consumer, prefix
        self._reached: dict[TopicPartition, int] = {}
        self._committed: dict[TopicPartition, int] = {}
        self._has_unhandled = False
        self._marker_due = 0.0

    async def poll(self, limit: int, wait: float) -> list[Message]:
        consumer, deadline = self._consumer, time.monotonic() + wait
        while True:
            now = time.monotonic()
            pause = min(deadline - now, _MARKER_POLL_SECONDS) if now < self._marker_due else deadline - now
            with reaching_the_broker():
                batches = await consumer.getmany(timeout_ms=max(0, int(pause * 1000)), max_records=limit)
                fetched = [part for part in consumer.assignment() if consumer.highwater(part)]
                with suppress(IllegalStateError):  # A rebalance has begun.
                    self._reached = {part: await consumer.position(part) for part in fetched}
            if messages := [_message(record, self._prefix) for records in batches.values() for record in records]:
                self._has_unhandled = True
                return messages
            if not self._has_unhandled and not self._reached.items() <= self._committed.items():
                await self._commit()
            if time.monotonic() >= deadline:
                return []

    async def commit(self) -> None:
        await self._commit()
        self._has_unhandled, self._marker_due = False, time.monotonic() + 1

    async def close(self) -> None:
        await stop(self._consumer)

    async def _commit(self) -> None:
        assigned = self._consumer.assignment()
        offsets = {partition: offset for partition, offset in self._reached.items() if partition in assigned}
        # After a rebalance the messages are delivered again, to whoever has their partition.
        with reaching_the_broker(), suppress(CommitFailedError, IllegalStateError):
            async with asyncio.timeout(WRITE_TIMEOUT_SECONDS):
                if offsets:
                    await self._consumer.commit(offsets)
            self._committed = offsets


async def read_up_to(
    ends: Mapping[TopicPartition, int], prefix: str, options: Mapping[str, Any]
) -> AsyncGenerator[list[Message]]:
    """Yield pages of each partition's messages before its end."""
    if not ends:
        return
    with reaching_the_broker():
        consumer = AIOKafkaConsumer(auto_offset_reset="earliest", fetch_max_wait_ms=20, **options)
        await start(consumer)
        try:
            for partition, end in ends.items():
                consumer.assign([partition])
                reached = 0
                while reached < end:
                    async with asyncio.timeout(WRITE_TIMEOUT_SECONDS):
                        before = reached
                        while reached == before:
                            records = (await consumer.getmany(timeout_ms=100)).get(partition, [])
                            reached = await consumer.position(partition)
                    yield [_message(one, prefix) for one in records if one.offset < end]
        finally:
            await stop(consumer)


def _message(record: Any, prefix: str) -> Message:
    return Message(
        record.topic.removeprefix(prefix),
        (record.key or b"").decode(errors="replace"),
        {name: (value or b"").decode(errors="replace") for name, value in record.headers},
        record.value or b"",
    )
