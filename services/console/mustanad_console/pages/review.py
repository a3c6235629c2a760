"""Reviewing merge proposals, one at a time. The address holds the place in the queue and the decisions to undo."""

import asyncio

from starlette.responses import Response

from mustanad_console.api import ApiError, Json, path
from mustanad_console.page_context import PageContext
from mustanad_console.pages.review_queue import filters, next_in_queue
from mustanad_console.rendering import address
from mustanad_console.routing import Pages

pages = Pages()

_UNDO_DEPTH = 20
_COMING = 5
_VERDICTS = {"same": "accept", "different": "reject"}


def _address(ctx: PageContext, route: str = "/review", **changes: object) -> str:
    kept = filters(ctx) | {"cursor": ctx.query("cursor")}
    return address(route, **(kept | {"decided": _decided(ctx)} | changes))


def _decided(ctx: PageContext) -> list[str]:
    """Each as CHANGE.PROPOSAL, the latest first."""
    given = ctx.request.query_params.getlist("decided")
    return [one for one in given if one.partition(".")[0].isdecimal()][:_UNDO_DEPTH]


async def _optional(ctx: PageContext, collection: str, id: str) -> Json:
    return await ctx.api.optional(path("v1", collection, id)) if id else None


@pages.get("/review")
async def review(ctx: PageContext) -> Response:
    """Show the next proposal."""
    decided = _decided(ctx)
    last_change, _, last_proposal = decided[0].partition(".") if decided else ("", "", "")
    queue, asked_for, done, libraries = await asyncio.gather(
        next_in_queue(ctx, "/v1/proposals", ctx.query("cursor"), 1, claim=True),
        _optional(ctx, "proposals", ctx.query("proposal")),
        _optional(ctx, "changes", last_change),
        ctx.library_names(),
    )
    first: Json = next(iter(queue["results"]), None)
    proposal = asked_for or first
    if proposal is None and queue["next"]:  # None fits so far, in a very long queue.
        return ctx.go(_address(ctx, cursor=queue["next"]))
    in_turn = first is not None and first["id"] == proposal["id"]
    following = await next_in_queue(ctx, "/v1/proposals", queue["next"], _COMING) if first and queue["next"] else None
    coming = following["results"] if following else []
    coming = [one for one in (first, *coming) if one and one["id"] != proposal["id"]][:_COMING]
    return ctx.page(
        "review/review.html",
        proposal=proposal,
        total=queue["total"],
        coming=[(one, _address(ctx, proposal=one["id"])) for one in coming],
        libraries=libraries,
        done=done,
        taken=bool(ctx.query("taken") or (ctx.query("proposal") and not asked_for)),
        decide=proposal and _address(ctx, path("review", proposal["id"])),
        skip=_address(ctx, cursor=queue["next"]) if in_turn else _address(ctx),
        restart=_address(ctx, cursor=None),
        after_undo=_address(ctx, decided=decided[1:], proposal=last_proposal, undone=1),
    )


@pages.post("/review/{id}", role="editor")
async def decide(ctx: PageContext) -> Response:
    """Accept or reject a proposal."""
    id = ctx.segment("id")
    if (verdict := _VERDICTS.get(ctx.field("verdict"))) is None:
        return ctx.go(_address(ctx, proposal=id))
    try:
        outcome = await ctx.api.post(path("v1", "proposals", id, verdict), {"why": ctx.field("reason")})
    except ApiError as error:
        if error.status != 404:
            raise
        return ctx.go(_address(ctx, taken=1))
    return ctx.go(_address(ctx, decided=[f"{outcome['change']['id']}.{id}", *_decided(ctx)]))
