"""Events wait in the store, committed with the state that they tell of, until the bus has them."""

import asyncio
from collections import Counter, defaultdict
from collections.abc import Iterable

from mustanad_runtime.bus import Bus, Message, Writer
from mustanad_runtime.store import Store
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_runtime.turns import TurnMeter

OUTBOX = "_outbox"
_BYTES_PER_DOCUMENT = 512 * 1024
#: More than the shards of a scope, so that one commit's events usually go in one transaction.
_DOCUMENTS_AT_A_TIME = 32


def add_to_outbox(work: UnitOfWork, messages: Iterable[Message]) -> None:
    """Store one commit's messages. The keys keep the events of each scope or shard in the order of their commits."""
    by_place: dict[tuple[str, int], list[Message]] = defaultdict(list)
    for message in messages:
        by_place[work.place_of(message.key)].append(message)
    for (scope, revision), own in by_place.items():
        batch: list[tuple[object, ...]] = []
        size = 0
        for number, (topic, key, headers, value) in enumerate(own, 1):
            batch.append((topic, key, headers, value.decode()))
            size += len(value) + 300
            if size > _BYTES_PER_DOCUMENT or number == len(own):
                work.put(OUTBOX, f"{scope} {revision:015} {number:09}", {"messages": batch})
                batch, size = [], 0


class Relay:
    """Sends a service's outbox to the bus, in order.

    One instance relays at a time. An instance that takes over opens a new writer, which fences the last one: that may
    have stalled with old events in hand, and compaction would let them win if they came last.
    """

    def __init__(self, service: str, store: Store, bus: Bus, turns: TurnMeter) -> None:
        self._service, self._store, self._bus, self._turns = service, store, bus, turns
        self._writer: Writer | None = None
        self._revision = 0
        """The outbox's revision as this instance left it."""

    async def send_all(self) -> Counter[str]:
        """Send all that waits, and count it by topic."""
        if not await self._store.count(OUTBOX):
            return Counter()
        async with self._store.lock(OUTBOX) as revision:
            if revision != self._revision and not await self._store.count(OUTBOX):
                return Counter()
            try:
                with self._turns.holding(OUTBOX, other_tasks=True):  # Kafka's client sends from a task of its own.
                    return await self._send(await self._take_over(revision))
            except BaseException:
                await self.close()
                raise

    async def close(self) -> None:
        """Close the writer."""
        writer, self._writer = self._writer, None
        if writer:
            await writer.aclose()

    async def _send(self, writer: Writer) -> Counter[str]:
        sent: Counter[str] = Counter()
        while rows := await self._store.scan(OUTBOX, limit=_DOCUMENTS_AT_A_TIME):
            messages = [
                Message(topic, key, headers, value.encode())
                for _, document in rows
                for topic, key, headers, value in document["messages"]
            ]
            await writer.publish(messages)
            await self._commit({key: None for key, _ in rows})
            sent.update(message.topic for message in messages)
            await asyncio.sleep(0)
        return sent

    async def _take_over(self, revision: int) -> Writer:
        if self._writer is None or revision != self._revision:
            await self.close()
            self._writer, self._revision = await self._bus.writer(self._service), revision
            # The last instance can now delete no rows either, so this one sends again whatever that had in hand.
            await self._commit({})
        return self._writer

    async def _commit(self, rows: dict[str, None]) -> None:
        await self._store.commit(OUTBOX, self._revision, {OUTBOX: rows})
        self._revision += 1
