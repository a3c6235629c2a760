"""What a consumer or a command needs of its service: the store, the bus, and units of work with an outbox."""

import asyncio
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Mapping
from contextlib import AbstractContextManager, asynccontextmanager, nullcontext, suppress

from mustanad_runtime.bus import Bus
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.loops import Loop
from mustanad_runtime.memo import Memo
from mustanad_runtime.messaging.cloudevents import to_messages
from mustanad_runtime.messaging.outbox import OUTBOX, add_to_outbox
from mustanad_runtime.messaging.relay import Relay
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.settings import Settings
from mustanad_runtime.store import Store
from mustanad_runtime.store.recent_writes import note_writes, written_between
from mustanad_runtime.store.shards import all_shards, is_catalogue_wide, shard_of
from mustanad_runtime.store.unit_of_work import ShardedWork, UnitOfWork
from mustanad_runtime.turns import TurnMeter

_OUTBOX_WAIT_SECONDS = 3
_RELAY_SECONDS = 2


class ServiceContext:
    """One service's store and bus, with the background loop that relays its outbox."""

    def __init__(self, name: str, settings: Settings, store: Store, bus: Bus, metrics: Metrics) -> None:
        self.name, self.settings, self.store, self.bus, self.metrics = name, settings, store, bus, metrics
        self._count_retry = metrics.retries.labels(name).inc
        self._count_redo = metrics.redone.labels(name).inc
        self.turns = TurnMeter(name, metrics)
        self._outbox = Relay(name, store, bus, self.turns)
        self._look_due = 0.0
        self._relay = Loop(f"{name}.outbox", self._relay_step, _RELAY_SECONDS, self._count_retry)

    @asynccontextmanager
    async def unit_of_work(self, scope: str = "main") -> AsyncIterator[UnitOfWork]:
        """Open a unit of work, which is committed with its events when the block ends.

        Units of work in one scope run one after another, across all instances. An exception discards the work.

        Every document and every event key must belong to one scope. Never open a scope inside itself. A name with a
        colon, such as `library:NILE`, is a part of the catalogue. Any other is a catalogue-wide turn.
        """
        async with self.store.lock(scope) as revision:
            with self._metered(scope):
                work = UnitOfWork(self.store, revision, scope)
                yield work
                await self._commit(work, {scope: revision})

    async def run_optimistically(self, scope: str, action: Callable[[UnitOfWork], Awaitable[None]]) -> None:
        """Do a unit of work without holding its scope, and take that only to commit.

        If another has committed meanwhile, the action runs again in the turn, with the first run's `memo` and those
        of its documents that are still good. So it must change nothing but its unit of work, and `put` what it changes.
        """
        memo, early = Memo(), None
        with suppress(UnavailableError):  # The store may have dropped the snapshot. An outage fails below too.
            async with self.store.frozen(scope) as (reader, revision):
                await action(work := UnitOfWork(reader, revision, scope, memo))
                early = work
        async with self.store.lock(scope) as revision:
            with self._metered(scope):
                if early is None or early.revision != revision:
                    self._count_redo()
                    work = UnitOfWork(self.store, revision, scope, memo)
                    if early and (written := await written_between(self.store, scope, range(early.revision, revision))):
                        work.take_reads(early, written)
                    await action(work)
                note_writes(work)
                await self._commit(work, {scope: revision})

    @asynccontextmanager
    async def sharded_work(self, scope: str, keys: Iterable[str] | None = None) -> AsyncIterator[UnitOfWork]:
        """Open a unit of work in the shards that have these keys, or with none given, in all the scope's shards.

        It may write only what belongs to the shards that it holds. What belongs to the whole scope is written with all
        the shards, so it stands still for the holder of any.
        """
        shards = all_shards(scope) if keys is None else {shard_of(scope, key) for key in keys}
        async with self.store.lock_all(shards) as revisions:
            with self.turns.holding(scope) if keys is None else nullcontext():
                work = ShardedWork(self.store, scope, revisions)
                yield work
                await self._commit(work, revisions)

    async def flush(self) -> None:
        """Return once every event that this instance has committed is on the bus."""
        for topic, count in (await self._outbox.send()).items():
            self.metrics.published.labels(self.name, topic).inc(count)

    async def wait_for_outbox(self) -> None:
        """Wait a moment for the events to reach the bus. If it is down, they go when it is back."""
        self._relay.wake()
        with suppress(TimeoutError, UnavailableError):
            async with asyncio.timeout(_OUTBOX_WAIT_SECONDS):
                while await self.store.count(OUTBOX):
                    await asyncio.sleep(0.01)

    def _metered(self, scope: str) -> AbstractContextManager[None]:
        return self.turns.holding(scope) if is_catalogue_wide(scope) else nullcontext()

    async def _commit(self, work: UnitOfWork, revisions: Mapping[str, int]) -> None:
        sending = add_to_outbox(work, to_messages(work.events, self.name, self.settings.namespace))
        if work.writes:
            await self.store.commit_all(revisions, work.writes)
        self._outbox.note(sending)
        for callback in work.callbacks:
            callback()
        if work.events:
            self._relay.wake()

    async def _relay_step(self) -> bool:
        if time.monotonic() >= self._look_due:
            await self._outbox.look_for_abandoned()
            self._look_due = time.monotonic() + _RELAY_SECONDS
        await self.flush()
        return False
