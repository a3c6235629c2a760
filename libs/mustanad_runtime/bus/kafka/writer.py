"""Writing to Kafka. A writer sends each batch as a transaction, so that its successor can fence it."""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Sequence
from typing import Any

from aiokafka import AIOKafkaProducer

from mustanad_runtime.bus import Message, Writer
from mustanad_runtime.bus.kafka.clients import MAX_REQUEST_BYTES, WRITE_TIMEOUT_SECONDS, reaching_the_broker

_BATCH_BYTES = 1 << 19


class KafkaWriter(Writer):
    """`prepare` is given the topics of each batch before it is sent."""

    def __init__(
        self, prefix: str, name: str, prepare: Callable[[Collection[str]], Awaitable[None]], **options: Any
    ) -> None:
        self._prefix, self._prepare = prefix, prepare
        self._producer = AIOKafkaProducer(
            enable_idempotence=True,
            transactional_id=prefix + name,
            max_request_size=MAX_REQUEST_BYTES,
            max_batch_size=_BATCH_BYTES,
            **options,
        )

    async def start(self) -> None:
        """Connect. The broker then refuses all that an earlier writer of this name may yet send."""
        try:
            with reaching_the_broker():
                async with asyncio.timeout(WRITE_TIMEOUT_SECONDS):
                    await self._producer.start()
        except BaseException:
            await self.aclose()
            raise

    async def publish(self, messages: Sequence[Message]) -> None:
        producer = self._producer
        with reaching_the_broker():
            await self._prepare({message.topic for message in messages})
            # An idempotent producer never gives up by itself.
            async with asyncio.timeout(WRITE_TIMEOUT_SECONDS):
                await producer.begin_transaction()
                sent = []
                for topic, key, headers, value in messages:
                    encoded = [(name, text.encode()) for name, text in headers.items()]
                    sent.append(await producer.send(self._prefix + topic, value, key.encode(), headers=encoded))
                for result in await asyncio.shield(asyncio.gather(*sent, return_exceptions=True)):
                    if isinstance(result, BaseException):
                        raise result
                await producer.commit_transaction()

    async def aclose(self) -> None:
        # aiokafka's own stop() first delivers what is queued, however late that is. So its sender is ended first.
        # The first cancellation makes the sender wait for its requests, and the next cancels the one that it waits for.
        sender = self._producer._sender.sender_task
        while sender and not sender.done():
            sender.cancel()
            await asyncio.wait([sender], timeout=0.05)
        self._producer._closed = True
        await self._producer.client.close()
