"""An administrator's pages: dead letters, libraries and tokens."""

import asyncio

from starlette.responses import Response

from mustanad_console.api import ApiError, Json, path
from mustanad_console.page_context import PageContext
from mustanad_console.routing import Pages
from mustanad_console.samples import SERVICES
from mustanad_console.session import ROLES

pages = Pages()

_LETTERS = "/operations/dead-letters"
_MEMBERS = "/operations/members"


async def _letters(ctx: PageContext, status: int = 200, refusal: str = "") -> Response:
    cursors = {ctx.query("service"): ctx.query("cursor")}
    found = await asyncio.gather(
        *(ctx.api.optional(f"/v1/services/{name}/dead-letters", cursor=cursors.get(name)) for name in SERVICES)
    )
    letters = dict(zip(SERVICES, found, strict=True))
    return ctx.page("operations/dead_letters.html", status, letters=letters, refusal=refusal)


@pages.get(_LETTERS, role="admin")
async def dead_letters(ctx: PageContext) -> Response:
    """List the dead letters."""
    return await _letters(ctx)


@pages.post(_LETTERS, role="admin")
async def replay(ctx: PageContext) -> Response:
    """Replay one dead letter."""
    try:
        await ctx.api.post(path("v1", "services", ctx.field("service"), "dead-letters", ctx.field("id"), "replay"))
    except ApiError as error:
        if error.status != 409:
            raise
        return await _letters(ctx, 409, error.detail)
    return ctx.go(_LETTERS, replayed=1)


async def _members(ctx: PageContext, status: int = 200, refusal: str = "", issued: Json = None) -> Response:
    libraries, tokens = await asyncio.gather(ctx.api.get("/v1/libraries"), ctx.api.get("/v1/tokens"))
    listed = {"libraries": libraries["results"], "tokens": tokens["results"]}
    return ctx.page("operations/members.html", status, roles=ROLES, refusal=refusal, issued=issued, **listed)


@pages.get(_MEMBERS, role="admin")
async def members(ctx: PageContext) -> Response:
    """List the libraries and tokens."""
    return await _members(ctx)


@pages.post(_MEMBERS, role="admin")
async def change_members(ctx: PageContext) -> Response:
    """Register or change a library, or issue or revoke a token."""
    api, field = ctx.api, ctx.field
    try:
        match field("do"):
            case "register":
                await api.post("/v1/libraries", {"code": field("code"), "name": field("name")})
            case "rename":
                await api.call("PATCH", path("v1", "libraries", field("library")), body={"name": field("new_name")})
            case "trust" | "distrust" as change:
                await api.call("PATCH", path("v1", "libraries", field("library")), body={"trusted": change == "trust"})
            case "revoke":
                await api.call("DELETE", path("v1", "tokens", field("id")))
            case "issue":
                wanted = {name: field(name) or None for name in ("role", "library", "holder")}
                wanted["expires"] = f"{field('expires')}T00:00:00Z" if field("expires") else None
                # The secret is shown in this one answer, and is never part of an address.
                return await _members(ctx, issued=await api.post("/v1/tokens", wanted))
    except ApiError as error:
        if error.status not in (409, 422):
            raise
        return await _members(ctx, error.status, refusal=error.detail)
    return ctx.go(_MEMBERS, saved=1)
