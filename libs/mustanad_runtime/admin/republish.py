"""Writing a service's state to its topics again, to repair a topic that was damaged or lost.

Each event goes through the outbox, from the scope that owns it and with the version that it had. So it cannot overtake
a newer one, and a consumer that has seen it ignores it.
"""

from collections.abc import Awaitable, Callable, Sequence
from functools import partial

from mustanad_contracts.dead_letters import DeadLetter
from mustanad_contracts.event import Event
from mustanad_runtime.messaging.dead_letters import DEAD_LETTERS
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING, Document
from mustanad_runtime.store.unit_of_work import UnitOfWork

Republisher = Callable[[Runtime, str | None], Awaitable[str | None]]
"""Sends the next part of one kind of state, after a cursor. Returns the next cursor, or None at the end."""
Page = list[tuple[str, Document]]

_PROGRESS = "_republish"
_PAGE_SIZE = 500


def by_pages(collection: str, scope: str, emit: Callable[[UnitOfWork, Page], Awaitable[None]]) -> Republisher:
    """Make a republisher that passes each page of a collection to `emit`."""

    async def next_page(runtime: Runtime, after: str | None) -> str | None:
        async with runtime.unit_of_work(scope) as work:
            page = await work.scan(collection, EVERYTHING.after(after), limit=_PAGE_SIZE)
            await emit(work, page)
        return page[-1][0] if len(page) == _PAGE_SIZE else None

    return next_page


def by_documents(collection: str, scope: str, to_event: Callable[[Document], Event | None]) -> Republisher:
    """Make a republisher for a collection in which each document gives at most one event."""

    async def emit(work: UnitOfWork, page: Page) -> None:
        for event in filter(None, (to_event(document) for _, document in page)):
            work.emit(event)

    return by_pages(collection, scope, emit)


def start_republishing_loop(runtime: Runtime, republishers: Sequence[Republisher]) -> None:
    """Start the loop that carries out a request, also one that a restart interrupted."""
    letters = by_documents(DEAD_LETTERS, DEAD_LETTERS, DeadLetter.model_validate)
    runtime.repeat(_PROGRESS, partial(_step, runtime, [*republishers, letters]), every=10)
    runtime.backlogs.append(lambda: runtime.store.count(_PROGRESS))


async def begin_republishing(runtime: Runtime) -> None:
    """Ask for all the service's state to be sent again, from the start."""
    async with runtime.unit_of_work(_PROGRESS) as work:
        work.put(_PROGRESS, _PROGRESS, {"part": 0, "after": None})
    runtime.loops[_PROGRESS].wake()


async def _step(runtime: Runtime, republishers: Sequence[Republisher]) -> bool:
    if await runtime.store.get(_PROGRESS, _PROGRESS) is None:
        return False
    async with runtime.unit_of_work(_PROGRESS) as work:
        if progress := await work.get(_PROGRESS, _PROGRESS):
            after = await republishers[progress["part"]](runtime, progress["after"])
            await runtime.flush()
            part = progress["part"] + (after is None)
            if part < len(republishers):
                work.put(_PROGRESS, _PROGRESS, {"part": part, "after": after})
            else:
                work.delete(_PROGRESS, _PROGRESS)
    return True
