"""Feeding a handler from the bus: state and events first, the offset last, and what cannot be handled set aside."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass

from pydantic import BaseModel, Field

from mustanad_contracts.event import Event
from mustanad_runtime.bus import Message, Subscription, lag_of
from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.garbage_collection import gc_paused
from mustanad_runtime.loops import back_off
from mustanad_runtime.messaging.cloudevents import UnreadableEventError, to_event
from mustanad_runtime.messaging.context import ServiceContext
from mustanad_runtime.messaging.dead_letters import send_to_dead_letters
from mustanad_runtime.messaging.handover import Handover
from mustanad_runtime.pacing import paced
from mustanad_runtime.store.unit_of_work import UnitOfWork

log = logging.getLogger(__name__)

_ATTEMPTS = 3
_POLL_SECONDS = 0.5


@dataclass(frozen=True, slots=True)
class Consumer:
    name: str
    """Instances of a service that use one name share the events. A new name starts from the first event."""
    events: tuple[type[Event], ...]
    handle: Callable[[UnitOfWork, list[Event]], Awaitable[None]]
    """It must give the same result for an event that is repeated, and ignore one that is stale."""
    scope: str = "main"
    sharded: bool = False
    """Whether a batch takes only the shards of its events' keys, and not the whole scope."""
    handover: Handover | None = None
    """Where the handler leaves what needs a turn. It is drained before the offset is committed."""
    optimistic: bool = False
    """Whether instances handle a batch before they take the scope (see `run_optimistically`)."""

    @property
    def topics(self) -> list[str]:
        return sorted({kind.topic.name for kind in self.events})

    async def deliver(self, service: ServiceContext, events: list[Event]) -> None:
        """Pass events to the handler, in one unit of work."""
        if events and self.optimistic and service.settings.distributed:
            await service.run_optimistically(self.scope, lambda work: self.handle(work, events))
        elif events:
            keys = (event.key for event in events)
            opening = service.sharded_work(self.scope, keys) if self.sharded else service.unit_of_work(self.scope)
            async with opening as work:
                await self.handle(work, events)

    async def finish(self, service: ServiceContext) -> None:
        """Do what the handler has left for a turn."""
        if self.handover:
            await self.handover.drain(service)


class ConsumerStatus(BaseModel):
    name: str
    lag: int = Field(description="Offsets still to pass. Compaction can make the events fewer.")
    positions: dict[str, int] = Field(description="The next offset to handle, for each topic/partition.")
    ends: dict[str, int]


class ConsumerRunner:
    """One consumer at work."""

    def __init__(self, service: ServiceContext, consumer: Consumer) -> None:
        self.consumer = consumer
        self.group = f"{service.name}.{consumer.name}"
        self._service = service
        self._kinds = {kind.event_type: kind for kind in consumer.events}
        self._subscription: Subscription | None = None
        self._batch: list[Message] = []
        self._polling: asyncio.Task[list[Message]] | None = None
        self._interrupted = False

    async def step(self) -> bool:
        """Handle one batch. After a failure the same batch is tried again, so memory holds one at most."""
        service = self._service
        if self._subscription is None:
            self._subscription = await service.bus.subscribe(self.group, self.consumer.topics)
        if not self._batch and not self._interrupted:
            self._batch = await self._poll(self._subscription)
        if self._batch:
            with service.metrics.batch_seconds.labels(service.name, self.consumer.name).time(), gc_paused():
                await self._handle_or_dead_letter(self._batch)
                await self.consumer.finish(service)
            await service.flush()
            await self._subscription.commit()
            service.metrics.handled.labels(service.name, self.consumer.name).inc(len(self._batch))
            self._batch = []
        return True

    async def handle(self, messages: Sequence[Message]) -> None:
        """Decode messages and pass them to the handler, in one unit of work."""
        # An empty value is a tombstone, which tells compaction to forget a key and tells a reader nothing.
        events = [to_event(message, self._kinds) async for message in paced(messages) if message.value]
        await self.consumer.deliver(self._service, events)

    async def status(self) -> ConsumerStatus:
        """Ask the bus how far behind the consumer is, and update its lag gauge."""
        service = self._service
        ends = await service.bus.ends(self.consumer.topics)
        positions = await service.bus.positions(self.group, self.consumer.topics)
        lag = lag_of(positions, ends)
        service.metrics.lag.labels(service.name, self.consumer.name).set(lag)
        return ConsumerStatus(name=self.consumer.name, lag=lag, positions=positions, ends=ends)

    def interrupt(self) -> None:
        """Stop waiting for messages."""
        self._interrupted = True
        if self._polling:
            self._polling.cancel()

    async def close(self) -> None:
        """Close the subscription."""
        subscription, self._subscription = self._subscription, None
        if subscription:
            await subscription.close()

    async def _poll(self, subscription: Subscription) -> list[Message]:
        polling = self._polling = asyncio.create_task(
            subscription.poll(self._service.settings.batch_size, _POLL_SECONDS)
        )
        await asyncio.wait([polling])
        try:
            return [] if polling.cancelled() else polling.result()
        except (UnavailableError, SetupError):
            await self.close()
            raise

    async def _handle_or_dead_letter(self, messages: Sequence[Message]) -> None:
        """A batch that fails is halved until the message at fault stands alone."""
        for attempt in range(1, _ATTEMPTS + 1):
            try:
                return await self.handle(messages)
            except (UnavailableError, OSError, MemoryError):
                raise
            except Exception as error:
                if len(messages) > 1:
                    break
                if attempt == _ATTEMPTS or isinstance(error, UnreadableEventError):
                    log.exception("event set aside", extra={"consumer": self.group, "key": messages[0].key})
                    return await send_to_dead_letters(self._service, self.consumer.name, messages[0], error)
                self._service.metrics.retries.labels(self._service.name).inc()
                await asyncio.sleep(back_off(attempt))
        middle = len(messages) // 2
        await self._handle_or_dead_letter(messages[:middle])
        return await self._handle_or_dead_letter(messages[middle:])
