"""An administrator's pages: dead letters, libraries and tokens."""

import asyncio

from starlette.responses import Response

from mustanad_console.api import ApiError, Json, path
from mustanad_console.routing import Pages
from mustanad_console.samples import SERVICES
from mustanad_console.session import ROLES
from mustanad_console.visit import Visit

pages = Pages()

_LETTERS = "/operations/dead-letters"
_MEMBERS = "/operations/members"


async def _letters(visit: Visit, status: int = 200, refusal: str = "") -> Response:
    cursors = {visit.query("service"): visit.query("cursor")}
    found = await asyncio.gather(
        *(visit.api.optional(f"/v1/services/{name}/dead-letters", cursor=cursors.get(name)) for name in SERVICES)
    )
    letters = dict(zip(SERVICES, found, strict=True))
    return visit.page("operations/dead_letters.html", status, letters=letters, refusal=refusal)


@pages.get(_LETTERS, role="admin")
async def dead_letters(visit: Visit) -> Response:
    return await _letters(visit)


@pages.post(_LETTERS, role="admin")
async def replay(visit: Visit) -> Response:
    try:
        await visit.api.post(
            path("v1", "services", visit.field("service"), "dead-letters", visit.field("id"), "replay")
        )
    except ApiError as error:
        if error.status != 409:
            raise
        return await _letters(visit, 409, error.detail)
    return visit.go(_LETTERS, replayed=1)


async def _members(visit: Visit, status: int = 200, refusal: str = "", issued: Json = None) -> Response:
    libraries, tokens = await asyncio.gather(visit.api.get("/v1/libraries"), visit.api.get("/v1/tokens"))
    listed = {"libraries": libraries["results"], "tokens": tokens["results"]}
    return visit.page("operations/members.html", status, roles=ROLES, refusal=refusal, issued=issued, **listed)


@pages.get(_MEMBERS, role="admin")
async def members(visit: Visit) -> Response:
    return await _members(visit)


@pages.post(_MEMBERS, role="admin")
async def change_members(visit: Visit) -> Response:
    api, field = visit.api, visit.field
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
                return await _members(visit, issued=await api.post("/v1/tokens", wanted))
    except ApiError as error:
        if error.status not in (409, 422):
            raise
        return await _members(visit, error.status, refusal=error.detail)
    return visit.go(_MEMBERS, saved=1)
