"""Events wait in the store, committed with the state that they tell of, until the bus has them."""

import asyncio
from collections import Counter
from collections.abc import Iterator, Sequence

from mustanad_runtime.bus import Bus, Message
from mustanad_runtime.store import Document, Store

OUTBOX = "_outbox"
_BYTES_PER_DOCUMENT = 2 * 1024 * 1024


def outbox_documents(scope: str, revision: int, messages: Sequence[Message]) -> Iterator[tuple[str, Document]]:
    """Yield the outbox documents that hold one commit's messages.

    The keys keep each scope's events in the order of their commits.
    """
    batch: list[tuple[object, ...]] = []
    size = 0
    for number, (topic, key, headers, value) in enumerate(messages, 1):
        batch.append((topic, key, headers, value.decode()))
        size += len(value) + 300
        if size > _BYTES_PER_DOCUMENT or number == len(messages):
            yield f"{scope} {revision:015} {number:09}", {"messages": batch}
            batch, size = [], 0


async def relay(store: Store, bus: Bus) -> Counter[str]:
    """Send all that waits, and count it by topic. One instance relays at a time, so no event overtakes another."""
    sent: Counter[str] = Counter()
    if await store.count(OUTBOX):
        async with store.lock(OUTBOX) as revision:
            while rows := await store.scan(OUTBOX, limit=8):
                messages = [
                    Message(topic, key, headers, value.encode())
                    for _, document in rows
                    for topic, key, headers, value in document["messages"]
                ]
                await bus.publish(messages)
                await store.commit(OUTBOX, revision, {OUTBOX: {key: None for key, _ in rows}})
                revision += 1
                sent.update(message.topic for message in messages)
                await asyncio.sleep(0)
    return sent
