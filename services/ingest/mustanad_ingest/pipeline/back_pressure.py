"""Keeping a large file from filling the bus, where every other library's records would wait behind it."""

import asyncio
import time

from mustanad_contracts.records import RecordChanged
from mustanad_runtime.bus import Offsets, lag_of
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.messaging.outbox import OUTBOX
from mustanad_runtime.runtime import Runtime

#: The slowest reader of the records.
_GROUP = "authority.records"
_PAUSE_SECONDS = 0.05
_ASKING_SECONDS = 2
#: A reader that handles nothing for this long is taken to be down. Loading then goes on, and it catches up later.
_STALLED_SECONDS = 60


class BackPressure:
    def __init__(self, runtime: Runtime, batch_size: int) -> None:
        self._runtime, self._batch_size = runtime, batch_size
        self._positions: Offsets | None = None
        self._waiting_since = 0.0

    async def holds_back(self) -> bool:
        """Tell whether the authority service is still at work on an earlier batch, and if so pause for a moment."""
        runtime, topics = self._runtime, [RecordChanged.topic.name]
        try:
            async with asyncio.timeout(_ASKING_SECONDS):
                is_unsent = await runtime.store.count(OUTBOX) > 0
                positions, ends = await runtime.bus.positions(_GROUP, topics), await runtime.bus.ends(topics)
        except (UnavailableError, TimeoutError):
            return False  # Events wait in the outbox while the bus is down.
        # On Kafka each partition may end in a transaction marker, which counts as lag.
        if not is_unsent and lag_of(positions, ends) <= max(len(ends), self._batch_size // 2):
            self._positions = None
            return False
        if positions != self._positions:
            self._positions, self._waiting_since = positions, time.monotonic()
        if time.monotonic() - self._waiting_since > _STALLED_SECONDS:
            return False
        await asyncio.sleep(_PAUSE_SECONDS)
        return True
