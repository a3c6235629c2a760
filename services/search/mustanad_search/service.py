"""The search service, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import Service
from mustanad_search import authorities, exports


@asynccontextmanager
async def run(runtime: Runtime) -> AsyncIterator[None]:
    runtime.consume(authorities.consumer([exports.start(runtime)]))
    yield


SERVICE = Service("search", [*exports.ROUTERS], run)
