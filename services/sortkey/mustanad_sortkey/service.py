"""The sortkey service, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import cast

from mustanad_runtime.admin.republish import by_pages
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import Service
from mustanad_sortkey.api.routes import dewey, keys, policy
from mustanad_sortkey.audits import AUDITS
from mustanad_sortkey.pipeline.filing_state import FilingState
from mustanad_sortkey.pipeline.sources import SOURCES


@asynccontextmanager
async def run(runtime: Runtime) -> AsyncIterator[None]:
    """Start filing."""
    runtime.provide(FilingState(runtime))
    yield


async def _republish(runtime: Runtime, after: str | None) -> str | None:
    filing = cast(FilingState, runtime.provided[FilingState])
    return await by_pages(SOURCES, "main", filing.republish)(runtime, after)


SERVICE = Service("sortkey", [keys.router, policy.router, dewey.router], run, audits=AUDITS, republishers=[_republish])
