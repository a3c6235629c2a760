"""Reviewing many proposals at once, a cluster at a time; and what the cataloguers have done."""

import asyncio

from starlette.responses import Response

from mustanad_console.api import ApiError
from mustanad_console.page_context import PageContext
from mustanad_console.pages.changes import change_just_made
from mustanad_console.pages.review_queue import next_in_queue
from mustanad_console.routing import Pages

pages = Pages()

_CLUSTERS = "/review/clusters"
_PER_PAGE = 10


async def _show(ctx: PageContext, status: int = 200, refusal: str = "") -> Response:
    queue, done, libraries = await asyncio.gather(
        next_in_queue(ctx, "/v1/clusters", ctx.query("cursor"), _PER_PAGE, claim=True),
        change_just_made(ctx),
        ctx.library_names(),
    )
    return ctx.page("review/clusters.html", status, queue=queue, done=done, libraries=libraries, refusal=refusal)


@pages.get(_CLUSTERS)
async def clusters(ctx: PageContext) -> Response:
    """Show the next clusters."""
    return await _show(ctx)


@pages.post(_CLUSTERS, role="editor")
async def decide(ctx: PageContext) -> Response:
    """Accept and reject the marked proposals as one change. If it is refused, the marks stay on the page."""
    verdicts = {id: ctx.field(f"verdict-{id}") or ctx.field("rest") for id in ctx.fields("proposal")}
    accept, reject = ([id for id in verdicts if verdicts[id] == verdict] for verdict in ("same", "different"))
    if not accept and not reject:
        return ctx.go(ctx.here(done=None, undone=None, unmarked=1))
    try:
        body = {"accept": accept, "reject": reject, "why": ctx.field("reason")}
        outcome = await ctx.api.post("/v1/proposals/decide", body)
    except ApiError as error:
        if error.status not in (404, 409, 422):
            raise
        return await _show(ctx, 409, error.detail)
    return ctx.go(ctx.here(done=outcome["change"]["id"], undone=None, unmarked=None))


@pages.get("/review/progress")
async def progress(ctx: PageContext) -> Response:
    """Show what each cataloguer has decided, and what remains."""
    figures, flawed, libraries = await asyncio.gather(
        ctx.api.get("/v1/review-progress"), ctx.api.get("/v1/flawed-headings", limit=1), ctx.library_names()
    )
    return ctx.page("review/progress.html", progress=figures, flawed=flawed["total"], libraries=libraries)
