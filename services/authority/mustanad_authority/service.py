"""The authority service, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from mustanad_authority.api import openrefine
from mustanad_authority.api.routes import (
    checks,
    decisions,
    drafts,
    history,
    match,
    records,
    reference_files,
    review,
    thesaurus,
    warnings,
    worklist,
)
from mustanad_authority.audits import AUDITS
from mustanad_authority.pipeline import backfill, migrations, reference_upkeep
from mustanad_authority.pipeline.authority_file import AuthorityFile
from mustanad_authority.pipeline.republishing import REPUBLISHERS
from mustanad_authority.pipeline.views import VIEWS
from mustanad_contracts.records import RecordChanged
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import Service
from mustanad_runtime.settings import StaffFieldSettings, read_settings


@asynccontextmanager
async def run(runtime: Runtime) -> AsyncIterator[None]:
    """Start the consumers and the background loops."""
    file = AuthorityFile(runtime)
    runtime.provide(file, read_settings(StaffFieldSettings))
    runtime.consume(Consumer("records", (RecordChanged,), file.on_records, optimistic=True))
    await migrations.start(file)
    await backfill.start(file)
    reference_upkeep.start(runtime)
    yield


SERVICE = Service(
    "authority",
    [
        match.router,
        records.router,
        decisions.router,
        review.router,
        reference_files.router,
        worklist.router,
        history.router,
        checks.router,
        drafts.router,
        thesaurus.router,
        warnings.router,
        *openrefine.ROUTERS,
    ],
    run,
    migrations=[migrations.to_format_2],
    audits=AUDITS,
    republishers=REPUBLISHERS,
    views=VIEWS,
)
