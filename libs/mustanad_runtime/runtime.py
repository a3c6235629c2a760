"""What one running service is given: its store, the bus, units of work, consumers and background loops."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path

from mustanad_runtime.bus import Bus
from mustanad_runtime.data_folder import DataFolder
from mustanad_runtime.errors import SetupError
from mustanad_runtime.loops import Loop
from mustanad_runtime.messaging.consumer import Consumer, ConsumerRunner
from mustanad_runtime.messaging.context import ServiceContext
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.settings import Settings
from mustanad_runtime.store import Store


class Runtime(ServiceContext):
    """One running service: its context, its consumers and its background loops."""

    def __init__(self, name: str, settings: Settings, store: Store, bus: Bus, metrics: Metrics) -> None:
        super().__init__(name, settings, store, bus, metrics)
        self.consumers: dict[str, ConsumerRunner] = {}
        self.loops: dict[str, Loop] = {"outbox": self._relay}
        self.provided: dict[type, object] = {}
        self.backlogs: list[Callable[[], Awaitable[int]]] = []
        """Each says how much background work must be done before the service has caught up."""
        self.readiness: list[Callable[[], str | None]] = []
        """Each says why this instance cannot answer yet, if it cannot."""
        self.faults: dict[str, Callable[[], Awaitable[int]]] = {}
        """Each counts the things of one kind that have failed and need an operator, such as `failed_harvests`."""

    @property
    def folder(self) -> Path:
        """For files that belong to this instance alone."""
        return self.settings.data / self.name

    @property
    def is_served(self) -> bool:
        """False in a command that has the data folder to itself."""
        return self.settings.distributed or DataFolder(self.settings.data).address(self.name) is not None

    def provide(self, *objects: object) -> None:
        """Make objects available to routes, by their class (see `web.dependencies.provided`)."""
        self.provided.update({type(one): one for one in objects})

    def consume(self, consumer: Consumer) -> None:
        """Start a consumer."""
        runner = self.consumers[consumer.name] = ConsumerRunner(self, consumer)
        self.loops[consumer.name] = Loop(runner.group, runner.step, 0, self._count_retry, runner.close)

    def repeat(self, name: str, step: Callable[[], Awaitable[bool]], *, every: float) -> Loop:
        """Run `step` in the background: again at once while it returns true, else every so many seconds."""
        loop = self.loops[name] = Loop(f"{self.name}.{name}", step, every, self._count_retry)
        return loop

    async def stop(self, *names: str) -> None:
        """Stop these consumers and loops, or all of them."""
        names = names or tuple(self.loops)
        for name in names:
            if runner := self.consumers.pop(name, None):
                runner.interrupt()
                with suppress(KeyError):  # Or its last lag would be reported for ever.
                    self.metrics.lag.remove(self.name, name)
        await asyncio.gather(*(self.loops.pop(name).stop() for name in names))
        if not self.loops:
            await self._outbox.close()

    def refusals(self) -> list[str]:
        """Say why loops are failing in a way that only an operator can cure."""
        return sorted({str(loop.failure) for loop in self.loops.values() if isinstance(loop.failure, SetupError)})
