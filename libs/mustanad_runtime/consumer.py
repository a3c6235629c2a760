"""Feeding a handler from the bus: state and events first, the offset last, and what cannot be handled set aside."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mustanad_contracts.event import Event
from mustanad_runtime.bus import Message, Subscription
from mustanad_runtime.collecting import uncollected
from mustanad_runtime.dead_letters import set_aside
from mustanad_runtime.envelope import UnreadableEventError, to_event
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.loops import back_off
from mustanad_runtime.pacing import paced
from mustanad_runtime.work import Work

if TYPE_CHECKING:
    from mustanad_runtime.runtime import Runtime

log = logging.getLogger(__name__)

_ATTEMPTS = 3
_POLL_SECONDS = 0.5


@dataclass(frozen=True, slots=True)
class Consumer:
    name: str
    """Instances of a service that use one name share the events. A new name starts from the first event."""
    events: tuple[type[Event], ...]
    handle: Callable[[Work, list[Event]], Awaitable[None]]
    """It must give the same result for an event that is repeated, and ignore one that is stale."""
    scope: str = "main"

    @property
    def topics(self) -> list[str]:
        return sorted({kind.topic.name for kind in self.events})


class Feed:
    """One consumer at work."""

    def __init__(self, runtime: "Runtime", consumer: Consumer) -> None:
        self.consumer = consumer
        self.group = f"{runtime.name}.{consumer.name}"
        self._runtime = runtime
        self._kinds = {kind.event_type: kind for kind in consumer.events}
        self._subscription: Subscription | None = None
        self._in_hand: list[Message] = []
        self._polling: asyncio.Task[list[Message]] | None = None
        self._interrupted = False

    async def step(self) -> bool:
        """Handle one batch. After a failure the same batch is tried again, so memory holds one at most."""
        runtime = self._runtime
        if self._subscription is None:
            self._subscription = await runtime.bus.subscribe(self.group, self.consumer.topics)
        if not self._in_hand and not self._interrupted:
            self._in_hand = await self._poll(self._subscription)
        if self._in_hand:
            with runtime.metrics.batch_seconds.labels(runtime.name, self.consumer.name).time(), uncollected():
                await self._handle_or_set_aside(self._in_hand)
            await runtime.flush()
            await self._subscription.commit()
            runtime.metrics.handled.labels(runtime.name, self.consumer.name).inc(len(self._in_hand))
            self._in_hand = []
        return True

    async def handle(self, messages: Sequence[Message]) -> None:
        # An empty value is a tombstone, which tells compaction to forget a key and tells a reader nothing.
        events = [to_event(message, self._kinds) async for message in paced(messages) if message.value]
        async with self._runtime.work(self.consumer.scope) as work:
            await self.consumer.handle(work, events)

    def interrupt(self) -> None:
        """Stop waiting for messages."""
        self._interrupted = True
        if self._polling:
            self._polling.cancel()

    async def close(self) -> None:
        subscription, self._subscription = self._subscription, None
        if subscription:
            await subscription.close()

    async def _poll(self, subscription: Subscription) -> list[Message]:
        polling = self._polling = asyncio.create_task(
            subscription.poll(self._runtime.settings.batch_size, _POLL_SECONDS)
        )
        await asyncio.wait([polling])
        try:
            return [] if polling.cancelled() else polling.result()
        except UnavailableError:
            await self.close()
            raise

    async def _handle_or_set_aside(self, messages: Sequence[Message]) -> None:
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
                    return await set_aside(self._runtime, self.consumer.name, messages[0], error)
                self._runtime.metrics.retries.labels(self._runtime.name).inc()
                await asyncio.sleep(back_off(attempt))
        middle = len(messages) // 2
        await self._handle_or_set_aside(messages[:middle])
        return await self._handle_or_set_aside(messages[middle:])
