"""The sortkey service, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import cast

from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import Service
from mustanad_sortkey.api.routes import dewey, keys, policy
from mustanad_sortkey.audits import AUDITS
from mustanad_sortkey.pipeline.filing_state import FilingState, to_format_2


@asynccontextmanager
async def run(runtime: Runtime) -> AsyncIterator[None]:
    """Start filing."""
    filing = FilingState(runtime)
    runtime.provide(filing)
    await filing.start()
    yield


async def _republish(runtime: Runtime, after: str | None) -> str | None:
    return await cast(FilingState, runtime.provided[FilingState]).republish(after)


SERVICE = Service(
    "sortkey",
    [keys.router, policy.router, dewey.router],
    run,
    migrations=[to_format_2],
    audits=AUDITS,
    republishers=[_republish],
)
