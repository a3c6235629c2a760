"""What a consumer or a command needs of its service: the store, the bus, and units of work with an outbox."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext, suppress

from mustanad_runtime.bus import Bus
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.loops import Loop
from mustanad_runtime.messaging.cloudevents import to_messages
from mustanad_runtime.messaging.outbox import OUTBOX, Relay, outbox_documents
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.settings import Settings
from mustanad_runtime.store import Store
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_runtime.turns import TurnMeter

_OUTBOX_WAIT_SECONDS = 3


class ServiceContext:
    """One service's store and bus, with the background loop that relays its outbox."""

    def __init__(self, name: str, settings: Settings, store: Store, bus: Bus, metrics: Metrics) -> None:
        self.name, self.settings, self.store, self.bus, self.metrics = name, settings, store, bus, metrics
        self._count_retry = metrics.retries.labels(name).inc
        self.turns = TurnMeter(name, metrics.cpu_seconds)
        self._outbox = Relay(name, store, bus, self.turns)
        self._relay = Loop(f"{name}.outbox", self._relay_step, 2, self._count_retry)

    @asynccontextmanager
    async def unit_of_work(self, scope: str = "main") -> AsyncIterator[UnitOfWork]:
        """Open a unit of work, which is committed with its events when the block ends.

        Units of work in one scope run one after another, across all instances. An exception discards the work.

        Every document and every event key must belong to one scope. Never open a scope inside itself. A name with a
        colon, such as `library:NILE`, is a part of the catalogue. Any other is a catalogue-wide turn.
        """
        async with self.store.lock(scope) as revision:
            with nullcontext() if ":" in scope else self.turns.holding(scope):
                work = UnitOfWork(self.store, revision)
                yield work
                messages = to_messages(work.events, self.name, self.settings.namespace)
                for key, document in outbox_documents(scope, revision, messages):
                    work.put(OUTBOX, key, document)
                if work.writes:
                    await self.store.commit(scope, revision, work.writes)
                for callback in work.callbacks:
                    callback()
        if work.events:
            self._relay.wake()

    async def flush(self) -> None:
        """Return once every committed event is on the bus."""
        for topic, count in (await self._outbox.send_all()).items():
            self.metrics.published.labels(self.name, topic).inc(count)

    async def wait_for_outbox(self) -> None:
        """Wait a moment for the events to reach the bus. If it is down, they go when it is back."""
        self._relay.wake()
        with suppress(TimeoutError, UnavailableError):
            async with asyncio.timeout(_OUTBOX_WAIT_SECONDS):
                while await self.store.count(OUTBOX):
                    await asyncio.sleep(0.01)

    async def _relay_step(self) -> bool:
        await self.flush()
        return False
