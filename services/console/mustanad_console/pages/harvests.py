"""The repositories that are harvested, and why a harvest has failed."""

import asyncio

from starlette.responses import Response

from mustanad_console.api import path
from mustanad_console.page_context import PageContext
from mustanad_console.routing import Pages

pages = Pages()

_HARVESTS = "/operations/harvests"


@pages.get(_HARVESTS, role="contributor")
async def harvests(ctx: PageContext) -> Response:
    """List the harvests that the visitor may see, the failed ones first."""
    found, libraries = await asyncio.gather(ctx.api.get("/v1/harvests"), ctx.library_names())
    listed = sorted(found["results"], key=lambda harvest: harvest["state"] != "failed")
    return ctx.page("operations/harvests.html", harvests=listed, libraries=libraries)


@pages.post(_HARVESTS, role="contributor")
async def run(ctx: PageContext) -> Response:
    """Start one harvest."""
    await ctx.api.post(path("v1", "harvests", ctx.field("library"), ctx.field("name"), "run"))
    return ctx.go(_HARVESTS, started=1)
