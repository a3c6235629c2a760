"""The worklist of flawed headings, and making another form the heading."""

import asyncio

from starlette.responses import Response

from mustanad_console.api import path
from mustanad_console.bidi import read_spelled
from mustanad_console.page_context import PageContext
from mustanad_console.pages.changes import change_just_made, show_outcome
from mustanad_console.routing import Pages
from mustanad_console.session import local_address

pages = Pages()


@pages.get("/review/headings")
async def worklist(ctx: PageContext) -> Response:
    """List the flawed headings, the most used first."""
    listed, done = await asyncio.gather(
        ctx.api.get("/v1/flawed-headings", flaw=ctx.query("flaw"), cursor=ctx.query("cursor")), change_just_made(ctx)
    )
    return ctx.page("review/headings.html", listed=listed, done=done)


@pages.post("/authorities/{id}/heading", role="editor")
async def choose(ctx: PageContext) -> Response:
    """Make a form the heading, or the preferred form in its script."""
    body = {
        "text": read_spelled(ctx.field("heading") or ctx.field("parallel")),
        "parallel": bool(ctx.field("parallel")),
    }
    route = path("v1", "authorities", ctx.segment("id"), "heading")
    outcome = await ctx.api.post(route, body, revision=ctx.field("revision"))
    if back := local_address(ctx.field("back"), ""):
        return ctx.go(f"{back}{'&' if '?' in back else '?'}done={outcome['change']['id']}")
    return show_outcome(ctx, outcome)
