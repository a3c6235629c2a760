"""Reviewing merge proposals, one at a time. The address holds the place in the queue and the decisions to undo."""

import asyncio

from starlette.responses import Response

from mustanad_console.api import ApiError, Json, path
from mustanad_console.rendering import address
from mustanad_console.routing import Pages
from mustanad_console.visit import Visit

pages = Pages()

_UNDO_DEPTH = 20
_COMING = 5
_MAX_EMPTY_PAGES = 20
_VERDICTS = {"same": "accept", "different": "reject"}


def _address(visit: Visit, route: str = "/review", **changes: object) -> str:
    kept = {name: visit.query(name) for name in ("type", "library", "cursor")}
    return address(route, **(kept | {"decided": _decided(visit)} | changes))


def _decided(visit: Visit) -> list[str]:
    """Each as CHANGE.PROPOSAL, the latest first."""
    given = visit.request.query_params.getlist("decided")
    return [one for one in given if one.partition(".")[0].isdecimal()][:_UNDO_DEPTH]


async def _queue(visit: Visit, cursor: str | None, limit: int) -> Json:
    """A filtered page may be empty and still have a next one."""
    filters = {name: visit.query(name) for name in ("type", "library")}
    for _ in range(_MAX_EMPTY_PAGES):
        page = await visit.api.get("/v1/proposals", cursor=cursor, limit=limit, **filters)
        if page["results"] or not (cursor := page["next"]):
            break
    return page


async def _optional(visit: Visit, collection: str, id: str) -> Json:
    return await visit.api.optional(path("v1", collection, id)) if id else None


@pages.get("/review")
async def review(visit: Visit) -> Response:
    decided = _decided(visit)
    last_change, _, last_proposal = decided[0].partition(".") if decided else ("", "", "")
    queue, asked_for, done, libraries = await asyncio.gather(
        _queue(visit, visit.query("cursor"), 1),
        _optional(visit, "proposals", visit.query("proposal")),
        _optional(visit, "changes", last_change),
        visit.library_names(),
    )
    first: Json = next(iter(queue["results"]), None)
    proposal = asked_for or first
    if proposal is None and queue["next"]:  # None fits so far, in a very long queue.
        return visit.go(_address(visit, cursor=queue["next"]))
    in_turn = first is not None and first["id"] == proposal["id"]
    coming = (await _queue(visit, queue["next"], _COMING))["results"] if first and queue["next"] else []
    coming = [one for one in (first, *coming) if one and one["id"] != proposal["id"]][:_COMING]
    return visit.page(
        "review/review.html",
        proposal=proposal,
        total=queue["total"],
        coming=[(one, _address(visit, proposal=one["id"])) for one in coming],
        libraries=libraries,
        done=done,
        taken=bool(visit.query("taken") or (visit.query("proposal") and not asked_for)),
        decide=proposal and _address(visit, path("review", proposal["id"])),
        skip=_address(visit, cursor=queue["next"]) if in_turn else _address(visit),
        restart=_address(visit, cursor=None),
        after_undo=_address(visit, decided=decided[1:], proposal=last_proposal, undone=1),
    )


@pages.post("/review/{id}", role="editor")
async def decide(visit: Visit) -> Response:
    id = visit.segment("id")
    if (verdict := _VERDICTS.get(visit.field("verdict"))) is None:
        return visit.go(_address(visit, proposal=id))
    try:
        outcome = await visit.api.post(path("v1", "proposals", id, verdict), {"why": visit.field("reason")})
    except ApiError as error:
        if error.status != 404:
            raise
        return visit.go(_address(visit, taken=1))
    return visit.go(_address(visit, decided=[f"{outcome['change']['id']}.{id}", *_decided(visit)]))
