"""The embedded bus for a bulk load, where nobody waits for a single record.

An authority is composed, filed and indexed again for each batch that touches it, so larger batches are less work.
"""

from collections.abc import Sequence
from pathlib import Path

from mustanad_runtime.bus import Message, Subscription
from mustanad_runtime.bus.embedded import SqliteBus

#: The first batch has the usual size, so that work starts soon. Ingest is about this many times as fast as its reader.
_GROWTH = 3
#: The largest batch, in usual ones. The services that come next cannot start on a batch until it is committed.
_MAX_MULTIPLE = 4
_MAX_BYTES = 32 << 20
_LOOK_SECONDS = 0.05


class BulkBus(SqliteBus):
    """It gives the reader of one topic growing batches, each when it is full.

    Where a batch ends thus depends on the messages alone, and not on how fast they came.
    """

    def __init__(self, path: Path, topic: str) -> None:
        super().__init__(path)
        self._topic = topic
        self.is_draining = False
        """Set it when no more messages will come. A batch is then given though it is not full."""

    async def subscribe(self, group: str, topics: Sequence[str]) -> Subscription:
        """Subscribe. Other topics are read as usual."""
        subscription = await super().subscribe(group, topics)
        return _FullBatches(self, subscription) if self._topic in topics else subscription


class _FullBatches(Subscription):
    def __init__(self, bus: BulkBus, source: Subscription) -> None:
        self._bus, self._source = bus, source
        self._multiple = 1
        self._gathered: list[Message] = []
        self._bytes = 0

    async def poll(self, limit: int, wait: float) -> list[Message]:
        size = limit * self._multiple
        while len(self._gathered) < size and self._bytes < _MAX_BYTES:
            is_draining = self._bus.is_draining
            room = min(limit, size - len(self._gathered))
            more = await self._source.poll(room, 0 if is_draining and self._gathered else min(wait, _LOOK_SECONDS))
            if not more and is_draining and self._gathered:
                break
            if not more:
                return []
            self._gathered += more
            self._bytes += sum(len(message.value) for message in more)
        batch, self._gathered, self._bytes = self._gathered, [], 0
        self._multiple = min(self._multiple * _GROWTH, _MAX_MULTIPLE)
        return batch

    async def commit(self) -> None:
        assert not self._gathered, "the source's position is past messages that the reader has not had"
        await self._source.commit()

    async def close(self) -> None:
        await self._source.close()
