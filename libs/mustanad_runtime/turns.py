"""Measuring the work that more instances cannot share: that done in a turn, which one instance has at a time."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from prometheus_client import Counter

NO_TURN = "none"


class TurnMeter:
    """Divides the process's CPU time among the turns that one service holds, and `none`.

    All that the process does meanwhile is counted, since other instances wait for that too. Of two turns that are held
    at once, the earlier is charged.
    """

    def __init__(self, service: str, seconds: Counter) -> None:
        self._service, self._seconds = service, seconds
        self._held: list[str] = []
        self._counted = time.process_time()

    @contextmanager
    def holding(self, turn: str) -> Iterator[None]:
        """Charge the block to a turn."""
        self.count()
        self._held.append(turn)
        try:
            yield
        finally:
            self.count()
            self._held.remove(turn)

    def count(self) -> None:
        """Bring the counter up to date."""
        before, self._counted = self._counted, time.process_time()
        self._seconds.labels(self._service, self._held[0] if self._held else NO_TURN).inc(self._counted - before)
