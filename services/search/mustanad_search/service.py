"""The search service, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import Service
from mustanad_search import authorities, browse, exports
from mustanad_search.audits import AUDITS
from mustanad_search.exports import upgrading
from mustanad_search.routes import authorities as authority_routes
from mustanad_search.routes import component, index, search, sru
from mustanad_search.routes.dependencies import ReadModels
from mustanad_search.text.keeper import INDEXES, IndexKeeper


@asynccontextmanager
async def run(runtime: Runtime) -> AsyncIterator[None]:
    runtime.consume(authorities.consumer([exports.start(runtime)]))
    browse.start(runtime)
    keeper = IndexKeeper(runtime)
    runtime.provide(keeper, ReadModels(runtime))
    try:
        await keeper.start()
        yield
    finally:
        await keeper.close()


SERVICE = Service(
    "search",
    [
        search.router,
        authority_routes.router,
        index.router,
        component.router,
        sru.router,
        *browse.ROUTERS,
        *exports.ROUTERS,
    ],
    run,
    migrations=[upgrading.to_format_2],
    audits=AUDITS,
    not_backed_up=[INDEXES],
)
