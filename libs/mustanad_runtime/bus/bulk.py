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

    Where a batch ends thus does not depend on how fast the messages came, unless its bytes cut it short.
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

    async def poll(self, limit: int, wait: float) -> list[Message]:
        size = limit * self._multiple
        while len(self._gathered) < size and sum(len(message.value) for message in self._gathered) < _MAX_BYTES:
            may_end = self._bus.is_draining and bool(self._gathered)
            room = min(limit, size - len(self._gathered))
            if more := await self._source.poll(room, 0 if may_end else min(wait, _LOOK_SECONDS)):
                self._gathered += more
            elif may_end:
                break
            else:
                return []
        batch, self._gathered = self._gathered, []
        self._multiple = min(self._multiple * _GROWTH, _MAX_MULTIPLE)
        return batch

    async def commit(self) -> None:
        assert not self._gathered, "the source's position is past messages that the reader has not had"
        await self._source.commit()

    async def close(self) -> None:
        await self._source.close()
