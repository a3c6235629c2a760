"""The ingest service, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial

from mustanad_ingest import uploads
from mustanad_ingest.jobs import Jobs
from mustanad_ingest.routes import contributions, members
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import Service


@asynccontextmanager
async def run(runtime: Runtime) -> AsyncIterator[None]:
    jobs = Jobs(runtime)
    runtime.provide(jobs)
    runtime.repeat("sweep", partial(uploads.sweep, runtime), every=3600)
    try:
        yield
    finally:
        await jobs.close()


SERVICE = Service("ingest", [contributions.router, members.router], run, issues_tokens=True)
