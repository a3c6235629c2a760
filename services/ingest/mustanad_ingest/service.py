"""The ingest service, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial

from mustanad_ingest.api.routes import aldoc, contributions, files, harvests, members
from mustanad_ingest.audits import AUDITS
from mustanad_ingest.harvest.harvester import Harvester
from mustanad_ingest.pipeline.republishing import REPUBLISHERS
from mustanad_ingest.pipeline.workers import WorkerPool
from mustanad_ingest.settings import IngestSettings
from mustanad_ingest.storage import uploads
from mustanad_ingest.storage.views import VIEWS
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import Service
from mustanad_runtime.settings import read_settings


@asynccontextmanager
async def run(runtime: Runtime) -> AsyncIterator[None]:
    """Start the workers, the harvester, and the removal of abandoned uploads."""
    jobs = WorkerPool(runtime, read_settings(IngestSettings))
    runtime.provide(jobs, Harvester(jobs))
    runtime.repeat("sweep", partial(uploads.discard_abandoned, runtime), every=3600)
    try:
        yield
    finally:
        await jobs.close()


SERVICE = Service(
    "ingest",
    [contributions.router, files.router, harvests.router, members.router, aldoc.router],
    run,
    issues_tokens=True,
    audits=AUDITS,
    republishers=REPUBLISHERS,
    views=VIEWS,
)
