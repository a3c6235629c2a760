"""The search service, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import Service
from mustanad_runtime.settings import read_settings
from mustanad_search.api.dependencies import Exporter, ReadModels
from mustanad_search.api.oai import verbs as oai
from mustanad_search.api.routes import authorities, browse, component, exports, index, openrefine, search
from mustanad_search.api.sru import routes as sru
from mustanad_search.audits import AUDITS
from mustanad_search.browse.browser import Browser
from mustanad_search.browse.generations import clear_retired
from mustanad_search.browse.index import CONSUMER
from mustanad_search.exports import migrations
from mustanad_search.exports.settings import ExportSettings
from mustanad_search.exports.tracker import RECORD_FOLLOWER, Changes
from mustanad_search.fulltext.index_manager import INDEXES, IndexKeeper
from mustanad_search.storage.authorities import consumer


@asynccontextmanager
async def run(runtime: Runtime) -> AsyncIterator[None]:
    """Start the consumers of the read models, the browse lists and the text index."""
    runtime.provide(ReadModels(runtime), Exporter(runtime, read_settings(ExportSettings)), Browser(runtime))
    runtime.consume(RECORD_FOLLOWER)
    migrations.start(runtime)
    # The journal is written in the same unit of work as the authority, so a datestamp never precedes its record.
    runtime.consume(consumer([Changes(runtime).follow_authorities]))
    runtime.consume(CONSUMER)
    runtime.repeat("browse-clearing", lambda: clear_retired(runtime), every=60)
    keeper = IndexKeeper(runtime)
    runtime.provide(keeper)
    try:
        await keeper.start()
        yield
    finally:
        await keeper.close()


SERVICE = Service(
    "search",
    [module.router for module in (search, authorities, index, component, sru, browse, exports, oai, openrefine)],
    run,
    migrations=[migrations.to_format_2],
    audits=AUDITS,
    not_backed_up=[INDEXES],
)
