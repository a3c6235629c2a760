"""The sortkey service, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import Service
from mustanad_sortkey.api.routes import dewey, keys, policy
from mustanad_sortkey.audits import AUDITS
from mustanad_sortkey.pipeline.filing_state import FilingState


@asynccontextmanager
async def run(runtime: Runtime) -> AsyncIterator[None]:
    """Start filing."""
    runtime.provide(FilingState(runtime))
    yield


SERVICE = Service("sortkey", [keys.router, policy.router, dewey.router], run, audits=AUDITS)
