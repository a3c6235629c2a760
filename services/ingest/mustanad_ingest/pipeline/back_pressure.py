"""Keeping a large file from filling the bus, where every other library's records would wait behind it."""

import asyncio
import time
from collections import deque

from mustanad_contracts.records import RecordChanged
from mustanad_runtime.bus import Offsets, lag_of
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.messaging.outbox import OUTBOX
from mustanad_runtime.runtime import Runtime

#: The slowest reader of the records.
_GROUP = "authority.records"
_PAUSE_SECONDS = 0.1
#: Its pace is taken over this time, which is that of many batches.
_PACE_SECONDS = 10
_ASKING_SECONDS = 2
#: A reader that handles nothing for this long is taken to be down. Loading then goes on, and it catches up later.
_STALLED_SECONDS = 60


class BackPressure:
    """It lets as many records wait as the authority service handles in `seconds`, so more instances get more."""

    def __init__(self, runtime: Runtime, batch_size: int, seconds: float) -> None:
        self._runtime, self._batch_size, self._seconds = runtime, batch_size, seconds
        self._progress: deque[tuple[float, int]] = deque()
        self._positions: Offsets | None = None
        self._waiting_since = 0.0

    async def holds_back(self) -> bool:
        """Tell whether the authority service has enough to work on, and if so pause for a moment."""
        runtime, topics = self._runtime, [RecordChanged.topic.name]
        try:
            async with asyncio.timeout(_ASKING_SECONDS):
                is_unsent = await runtime.store.count(OUTBOX) > 0
                positions, ends = await runtime.bus.positions(_GROUP, topics), await runtime.bus.ends(topics)
        except (UnavailableError, TimeoutError):
            return False  # Events wait in the outbox while the bus is down.
        # On Kafka each partition may end in a transaction marker, which counts as lag.
        allowed = max(len(ends), self._batch_size // 2, self._seconds * self._pace(positions))
        if not is_unsent and lag_of(positions, ends) <= allowed:
            self._positions = None
            return False
        if positions != self._positions:
            self._positions, self._waiting_since = positions, time.monotonic()
        if time.monotonic() - self._waiting_since > _STALLED_SECONDS:
            return False
        await asyncio.sleep(_PAUSE_SECONDS)
        return True

    def _pace(self, positions: Offsets) -> float:
        """Records a second. At the start of a load it errs on the low side."""
        now, handled = time.monotonic(), sum(positions.values())
        self._progress.append((now, handled))
        while self._progress[0][0] < now - _PACE_SECONDS:
            self._progress.popleft()
        return (handled - self._progress[0][1]) / _PACE_SECONDS
