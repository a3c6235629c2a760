"""Long loops share the event loop with requests, and must let them in."""

import asyncio
import time
from collections.abc import AsyncIterator, Iterable
from typing import TypeVar

T = TypeVar("T")

_slice_seconds = 0.003


def pause_less_often() -> None:
    """Lengthen the slices, in a process that has no readers to answer: frequent switches between tasks cost time."""
    global _slice_seconds
    _slice_seconds = 0.05


async def paced(items: Iterable[T]) -> AsyncIterator[T]:
    """The items, with a pause for other tasks whenever the work on them has held the loop for a few milliseconds."""
    due = time.monotonic() + _slice_seconds
    for item in items:
        yield item
        if time.monotonic() > due:
            await asyncio.sleep(0)
            due = time.monotonic() + _slice_seconds
