"""Keeping the cycle collector out of a batch."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

#: More objects than a batch makes. Cycles that requests leave meanwhile are still collected when they reach it.
_OBJECTS = 4_000_000

_batches: list[tuple[int, int, int]] = []


@contextmanager
def gc_paused() -> Iterator[None]:
    """Pause the cycle collector for a batch.

    A batch frees its millions of objects as it ends, and to walk them before then takes much of its time.

    Batches overlap, and the usual threshold returns when the last has ended.
    """
    usual = _batches[0] if _batches else gc.get_threshold()
    _batches.append(usual)
    gc.set_threshold(usual[0] and max(usual[0], _OBJECTS), *usual[1:])
    try:
        yield
    finally:
        _batches.pop()
        if not _batches:
            gc.set_threshold(*usual)


def collect_less_often(*, bulk: bool = False) -> None:
    """Raise the cycle collector's thresholds for this process.

    Batches make many small objects and few cycles, so the default collections take much time and find nothing.
    """
    gc.set_threshold(10_000_000 if bulk else 100_000, 20, 50)
