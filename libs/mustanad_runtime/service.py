"""Describing a service, and opening services on the bus and the stores that the settings name."""

from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager
from dataclasses import dataclass, field

from fastapi import APIRouter

from mustanad_runtime.access import TOKEN_COPIER
from mustanad_runtime.audits import Audit
from mustanad_runtime.bus import Bus
from mustanad_runtime.bus.embedded import SqliteBus
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.migrations import Migration, open_format
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.settings import Settings
from mustanad_runtime.store import Store
from mustanad_runtime.store.embedded import SqliteStore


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


def open_bus(settings: Settings) -> Bus:
    if not settings.distributed:
        return SqliteBus(settings.data / "bus.sqlite3")
    from mustanad_runtime.bus.kafka import KafkaBus  # Slow to import, and of no use to an embedded catalogue.

    return KafkaBus(settings)


def open_store(settings: Settings, service: str) -> Store:
    if settings.mongo_url is None:
        return SqliteStore(settings.data / service / "store.sqlite3")
    from mustanad_runtime.store.mongo import MongoStore

    return MongoStore(settings.mongo_url.get_secret_value(), f"{settings.namespace}_{service}")


@asynccontextmanager
async def running(
    services: Sequence[Service], settings: Settings, metrics: Metrics
) -> AsyncIterator[dict[str, Runtime]]:
    """Run services in this process. The caller holds the data folder for them."""
    async with AsyncExitStack() as stack:
        bus = open_bus(settings)
        stack.push_async_callback(bus.close)
        runtimes = {}
        for service in services:
            store = open_store(settings, service.name)
            stack.push_async_callback(store.close)
            runtime = runtimes[service.name] = Runtime(service.name, settings, store, bus, metrics)
            stack.push_async_callback(runtime.stop)
            await open_format(runtime, service.migrations)
            if not service.issues_tokens:
                runtime.consume(TOKEN_COPIER)
            await stack.enter_async_context(service.run(runtime))
            stack.push_async_callback(runtime.stop)
        yield runtimes
