"""Measuring the work that more instances cannot share: that done in a turn, which one instance has at a time."""

import asyncio
import time
import types
from collections.abc import Awaitable, Generator, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from mustanad_runtime.metrics import Metrics

T = TypeVar("T")

#: For each task that is in `timed`, the CPU time that the event loop has given to other tasks meanwhile.
_others_seconds: WeakKeyDictionary[asyncio.Task[Any], float] = WeakKeyDictionary()


@types.coroutine
def timed(work: Awaitable[T]) -> Generator[Any, None, T]:
    """Await background work so that its turns are not charged with what other tasks do while it waits."""
    task, steps = asyncio.current_task(), work.__await__()
    assert task
    thrown: BaseException | None = None
    while True:
        try:
            awaited = steps.throw(thrown) if thrown else next(steps)
        except StopIteration as end:
            result: T = end.value
            return result
        thrown, paused = None, time.thread_time()
        try:
            yield awaited
        except BaseException as error:
            thrown = error
        _others_seconds[task] = _others_seconds.get(task, 0) + time.thread_time() - paused


class TurnMeter:
    """Counts one service's CPU time under each turn, and that of its whole process."""

    def __init__(self, service: str, metrics: Metrics) -> None:
        self._service, self._metrics = service, metrics
        self._holders: set[asyncio.Task[Any]] = set()
        self._counted = 0.0

    @contextmanager
    def holding(self, turn: str, *, other_tasks: bool = False) -> Iterator[None]:
        """Charge the block to a turn, with all that other threads do meanwhile, since the store's driver uses them.

        `other_tasks` is for work that other tasks carry out. A turn within a turn is charged to the outer one.
        """
        task = asyncio.current_task()
        if task is None or task in self._holders:
            yield
            return

        def clock() -> float:
            return time.process_time() - (0 if other_tasks else _others_seconds.get(task, 0))

        self._holders.add(task)
        start = clock()
        try:
            yield
        finally:
            self._holders.remove(task)
            self._metrics.turn_cpu_seconds.labels(self._service, turn).inc(max(0, clock() - start))

    def count_total(self) -> None:
        """Bring the process's total up to date."""
        before, self._counted = self._counted, time.process_time()
        self._metrics.cpu_seconds.labels(self._service).inc(self._counted - before)
