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
from mustanad_search.browse.index import BROWSE_CONSUMER
from mustanad_search.exports import migrations
from mustanad_search.exports.pruning import prune_journal
from mustanad_search.exports.settings import ExportSettings
from mustanad_search.exports.tracker import RECORD_CONSUMER, ChangeTracker
from mustanad_search.fulltext.index_manager import INDEXES, IndexManager


@asynccontextmanager
async def run(runtime: Runtime) -> AsyncIterator[None]:
    """Start the consumers of the read models, the browse lists and the text index."""
    settings = read_settings(ExportSettings)
    runtime.provide(ReadModels(runtime), Exporter(runtime, settings), Browser(runtime))
    runtime.repeat("journal-pruning", lambda: prune_journal(runtime, settings.feed_days), every=3600)
    runtime.consume(RECORD_CONSUMER)
    migrations.start(runtime)
    runtime.consume(ChangeTracker(runtime).consumer)
    runtime.consume(BROWSE_CONSUMER)
    runtime.repeat("browse-clearing", lambda: clear_retired(runtime), every=60)
    indexes = IndexManager(runtime)
    runtime.provide(indexes)
    try:
        await indexes.start()
        yield
    finally:
        await indexes.close()


SERVICE = Service(
    "search",
    [module.router for module in (search, authorities, index, component, sru, browse, exports, oai, openrefine)],
    run,
    migrations=[migrations.to_format_2],
    audits=AUDITS,
    not_backed_up=[INDEXES],
)
