"""What one running service is given: its store, the bus, units of work, consumers and background loops."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from pathlib import Path

from mustanad_runtime.bus import Bus
from mustanad_runtime.consumer import Consumer, Feed
from mustanad_runtime.envelope import count_readers, to_messages
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.loops import Loop
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.outbox import OUTBOX, outbox_documents, relay
from mustanad_runtime.settings import Settings
from mustanad_runtime.store import Store
from mustanad_runtime.work import Work

_HURRY_SECONDS = 3


class Runtime:
    def __init__(self, name: str, settings: Settings, store: Store, bus: Bus, metrics: Metrics) -> None:
        self.name, self.settings, self.store, self.bus, self.metrics = name, settings, store, bus, metrics
        self.feeds: dict[str, Feed] = {}
        self.loops: dict[str, Loop] = {}
        self.provided: dict[type, object] = {}
        self.backlogs: list[Callable[[], Awaitable[int]]] = []
        """Each says how much background work must be done before the service has caught up."""
        self.readiness: list[Callable[[], str | None]] = []
        """Each says why this instance cannot answer yet, if it cannot."""
        self._count_retry = metrics.retries.labels(name).inc
        self._relay = self.repeat("outbox", self._relay_step, every=2)

    @property
    def folder(self) -> Path:
        """For files that belong to this instance alone."""
        return self.settings.data / self.name

    def provide(self, *objects: object) -> None:
        """Make objects available to routes, by their class (see `web.dependencies.provided`)."""
        self.provided.update({type(one): one for one in objects})

    @asynccontextmanager
    async def work(self, scope: str = "main") -> AsyncIterator[Work]:
        """Units of work in one scope run one after another, across all instances. An exception discards the work.

        Every document and every event key must belong to one scope. Never open a scope inside itself.
        """
        async with self.store.turn(scope) as revision:
            work = Work(self.store, revision)
            yield work
            for key, document in outbox_documents(scope, revision, to_messages(work.events, self.name)):
                work.put(OUTBOX, key, document)
            if work.writes:
                await self.store.commit(scope, revision, work.writes)
            for callback in work.callbacks:
                callback()
        if work.events:
            self._relay.wake()

    async def flush(self) -> None:
        """Return once every committed event is on the bus."""
        for topic, count in (await relay(self.store, self.bus)).items():
            self.metrics.published.labels(self.name, topic).inc(count)

    async def hurry(self) -> None:
        """Wait a moment for the events to reach the bus. If it is down, they go when it is back."""
        self._relay.wake()
        with suppress(TimeoutError, UnavailableError):
            async with asyncio.timeout(_HURRY_SECONDS):
                while await self.store.count(OUTBOX):
                    await asyncio.sleep(0.01)

    def consume(self, consumer: Consumer) -> None:
        feed = self.feeds[consumer.name] = Feed(self, consumer)
        count_readers(consumer.events, 1)
        self.loops[consumer.name] = Loop(feed.group, feed.step, 0, self._count_retry, feed.close)

    def repeat(self, name: str, step: Callable[[], Awaitable[bool]], *, every: float) -> Loop:
        """Run `step` in the background: again at once while it returns true, else every so many seconds."""
        loop = self.loops[name] = Loop(f"{self.name}.{name}", step, every, self._count_retry)
        return loop

    async def stop(self, *names: str) -> None:
        """Stop these consumers and loops, or all of them."""
        names = names or tuple(self.loops)
        for name in names:
            if feed := self.feeds.pop(name, None):
                feed.interrupt()
                count_readers(feed.consumer.events, -1)
                with suppress(KeyError):  # Or its last lag would be reported for ever.
                    self.metrics.lag.remove(self.name, name)
        await asyncio.gather(*(self.loops.pop(name).stop() for name in names))

    async def _relay_step(self) -> bool:
        await self.flush()
        return False
