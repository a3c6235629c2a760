"""The sortkey service, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import Service


@asynccontextmanager
async def run(runtime: Runtime) -> AsyncIterator[None]:
    yield


SERVICE = Service("sortkey", [], run)
