"""Merging and splitting. Each shows its outcome before anything changes."""

import asyncio
import re
from collections.abc import Iterable
from typing import Any
from urllib.parse import unquote

from starlette.responses import Response

from mustanad_console.api import ApiError, Json, path
from mustanad_console.pages.changes import show_outcome
from mustanad_console.routing import Pages
from mustanad_console.visit import Visit

pages = Pages()

_BODIES = ["corporate", "meeting"]
_MAX_CANDIDATES = 20


def _route(id: str, part: str) -> str:
    return path("v1", "authorities", id, part)


async def _preview(visit: Visit, route: str, body: Json) -> dict[str, Any]:
    try:
        return {"outcome": (await visit.api.post(route, body, preview=True))["authorities"], "refusal": ""}
    except ApiError as error:
        if error.status not in (409, 422):
            raise
        return {"outcome": [], "refusal": error.detail}


async def candidates(visit: Visit, heading: str, kind: str, but: str | None) -> list[Json]:
    """What the search finds for the words typed; before any are, for the name and then for its first element."""
    name, entry_element = (re.split(ends, heading)[0] for ends in (r"[\d(]", r"[,،.(]"))
    hits: dict[str, Json] = {}
    for query in [visit.query("q")] if visit.query("q") else filter(None, (name, entry_element)):
        found = await visit.api.get("/v1/search", q=query, type=_BODIES if kind in _BODIES else kind, facets=False)
        hits |= {hit["id"]: hit for hit in found["results"] if hit["id"] != but}
    return list(hits.values())[:_MAX_CANDIDATES]


@pages.get("/authorities/{id}/merge", role="editor")
async def merge_form(visit: Visit) -> Response:
    id, other_id = visit.segment("id"), visit.query("other")
    authority = await visit.api.get(_route(id, "record"))
    if not other_id:
        found = await candidates(visit, authority["heading"], authority["type"], but=id)
        return visit.page("edit/choose.html", authority=authority, candidates=found)
    other = await visit.api.get(_route(other_id, "record"))
    preview = await _preview(visit, _route(id, "merge"), {"ids": [other_id]})
    names = await asyncio.gather(*(visit.api.get(_route(one, "names")) for one in (id, other_id)))
    works = [[work for name in side["results"] for work in name["works"]] for side in names]
    return visit.page("edit/merge.html", authority=authority, other=other, works=works, **preview)


@pages.post("/authorities/{id}/merge", role="editor")
async def merge(visit: Visit) -> Response:
    id, other, why = visit.segment("id"), visit.field("other"), visit.field("reason")
    if visit.field("apart"):
        return show_outcome(visit, await visit.api.post(_route(id, "keep-apart"), {"id": other, "why": why}))
    again = visit.go(path("authorities", id, "merge"), other=other, changed=1)
    if str((await visit.api.get(_route(other, "record")))["revision"]) != visit.field("other_revision"):
        return again
    return await _commit(visit, _route(id, "merge"), {"ids": [other], "why": why}) or again


async def _commit(visit: Visit, route: str, body: Json) -> Response | None:
    """None if the record is no longer the one that was previewed."""
    try:
        return show_outcome(visit, await visit.api.post(route, body, revision=visit.field("revision")))
    except ApiError as error:
        if error.status != 412:
            raise
        return None


def _parts(moves: Iterable[str]) -> list[list[str]]:
    """Each move is PART.NAME, with the name's id percent-encoded."""
    parts: dict[str, list[str]] = {}
    for part, _, name in sorted(move.partition(".") for move in moves):
        if name:
            parts.setdefault(part, []).append(unquote(name))
    return list(parts.values())


@pages.get("/authorities/{id}/split", role="editor")
async def split_form(visit: Visit) -> Response:
    id, moves = visit.segment("id"), [move for move in visit.request.query_params.getlist("move") if move]
    authority, names = await asyncio.gather(visit.api.get(_route(id, "record")), visit.api.get(_route(id, "names")))
    preview: dict[str, Any] = {"outcome": [], "refusal": ""}
    if moves:
        preview = await _preview(visit, _route(id, "split"), {"parts": _parts(moves)})
    return visit.page("edit/split.html", authority=authority, names=names["results"], moves=moves, **preview)


@pages.post("/authorities/{id}/split", role="editor")
async def split(visit: Visit) -> Response:
    id, moves = visit.segment("id"), visit.fields("move")
    done = await _commit(visit, _route(id, "split"), {"parts": _parts(moves), "why": visit.field("reason")})
    return done or visit.go(path("authorities", id, "split"), move=moves, changed=1)
