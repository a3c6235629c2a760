"""Describing a service, and opening services on the bus and the stores that the settings name."""

from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager, suppress
from dataclasses import dataclass, field

from fastapi import APIRouter

from mustanad_contracts.registry import all_events
from mustanad_runtime.admin.audits import Audit
from mustanad_runtime.admin.migrations import Migration, migrate
from mustanad_runtime.admin.republish import Republisher, start_republishing_loop
from mustanad_runtime.auth import TOKEN_CONSUMER
from mustanad_runtime.backends import open_bus, open_store
from mustanad_runtime.bus import Bus
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.settings import Settings
from mustanad_runtime.store import View


@dataclass(frozen=True, slots=True)
class Service:
    name: str
    routers: Sequence[APIRouter]
    run: Callable[[Runtime], AbstractAsyncContextManager[None]]
    """Starts the consumers and loops and provides what the routes need. It is left after they have stopped."""
    migrations: Sequence[Migration] = ()
    issues_tokens: bool = False
    audits: Mapping[str, Audit] = field(default_factory=dict)
    not_backed_up: Sequence[str] = ()
    """Collections that tell of a replica's own files, which a restored catalogue must not trust."""
    republishers: Sequence[Republisher] = ()
    views: Sequence[View] = ()


@asynccontextmanager
async def running(
    services: Sequence[Service], settings: Settings, metrics: Metrics, bus: Bus | None = None
) -> AsyncIterator[dict[str, Runtime]]:
    """Run services in this process. The caller holds the data folder for them. The bus, even a given one, is closed."""
    async with AsyncExitStack() as stack:
        bus = bus or open_bus(settings)
        stack.push_async_callback(bus.close)
        with suppress(UnavailableError):  # Each topic is checked at its first use too.
            await bus.check(sorted({kind.topic.name for kind in all_events()}))
        runtimes = {}
        for service in services:
            store = open_store(settings, service.name, service.views)
            stack.push_async_callback(store.close)
            runtime = runtimes[service.name] = Runtime(service.name, settings, store, bus, metrics)
            stack.push_async_callback(runtime.stop)
            await migrate(runtime, service.migrations)
            if not service.issues_tokens:
                runtime.consume(TOKEN_CONSUMER)
            await stack.enter_async_context(service.run(runtime))
            stack.push_async_callback(runtime.stop)
            start_republishing_loop(runtime, service.republishers)
            if service.views:
                runtime.repeat("views", store.build_views, every=3600)
        yield runtimes
