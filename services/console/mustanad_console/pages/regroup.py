"""Merging and splitting. Each shows its outcome before anything changes."""

import asyncio
import re
from collections.abc import Iterable
from typing import Any
from urllib.parse import unquote

from starlette.responses import Response

from mustanad_console.api import ApiError, Json, path
from mustanad_console.page_context import PageContext
from mustanad_console.pages.changes import show_outcome
from mustanad_console.routing import Pages

pages = Pages()

_BODIES = ["corporate", "meeting"]
_MAX_CANDIDATES = 20


def _route(id: str, part: str) -> str:
    return path("v1", "authorities", id, part)


async def _preview(ctx: PageContext, route: str, body: Json) -> dict[str, Any]:
    try:
        return {"outcome": (await ctx.api.post(route, body, preview=True))["authorities"], "refusal": ""}
    except ApiError as error:
        if error.status not in (409, 422):
            raise
        return {"outcome": [], "refusal": error.detail}


async def candidates(ctx: PageContext, heading: str, kind: str, but: str | None) -> list[Json]:
    """What the search finds for the words typed; before any are, for the name and then for its first element."""
    name, entry_element = (re.split(ends, heading)[0] for ends in (r"[\d(]", r"[,،.(]"))
    hits: dict[str, Json] = {}
    for query in [ctx.query("q")] if ctx.query("q") else filter(None, (name, entry_element)):
        found = await ctx.api.get("/v1/search", q=query, type=_BODIES if kind in _BODIES else kind, facets=False)
        hits |= {hit["id"]: hit for hit in found["results"] if hit["id"] != but}
    return list(hits.values())[:_MAX_CANDIDATES]


@pages.get("/authorities/{id}/merge", role="editor")
async def merge_form(ctx: PageContext) -> Response:
    """Offer authorities to merge, or preview a merge."""
    id, other_id = ctx.segment("id"), ctx.query("other")
    authority = await ctx.api.get(_route(id, "record"))
    if not other_id:
        found = await candidates(ctx, authority["heading"], authority["type"], but=id)
        return ctx.page("edit/choose.html", authority=authority, candidates=found)
    other = await ctx.api.get(_route(other_id, "record"))
    preview = await _preview(ctx, _route(id, "merge"), {"ids": [other_id]})
    names = await asyncio.gather(*(ctx.api.get(_route(one, "names")) for one in (id, other_id)))
    works = [[work for name in side["results"] for work in name["works"]] for side in names]
    return ctx.page("edit/merge.html", authority=authority, other=other, works=works, **preview)


@pages.post("/authorities/{id}/merge", role="editor")
async def merge(ctx: PageContext) -> Response:
    """Merge two authorities, or keep them apart."""
    id, other, why = ctx.segment("id"), ctx.field("other"), ctx.field("reason")
    if ctx.field("apart"):
        return show_outcome(ctx, await ctx.api.post(_route(id, "keep-apart"), {"id": other, "why": why}))
    again = ctx.go(path("authorities", id, "merge"), other=other, changed=1)
    if str((await ctx.api.get(_route(other, "record")))["revision"]) != ctx.field("other_revision"):
        return again
    return await _commit(ctx, _route(id, "merge"), {"ids": [other], "why": why}) or again


async def _commit(ctx: PageContext, route: str, body: Json) -> Response | None:
    """None if the record is no longer the one that was previewed."""
    try:
        return show_outcome(ctx, await ctx.api.post(route, body, revision=ctx.field("revision")))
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
async def split_form(ctx: PageContext) -> Response:
    """Offer the names to move, and preview the split."""
    id, moves = ctx.segment("id"), [move for move in ctx.request.query_params.getlist("move") if move]
    authority, names = await asyncio.gather(ctx.api.get(_route(id, "record")), ctx.api.get(_route(id, "names")))
    preview: dict[str, Any] = {"outcome": [], "refusal": ""}
    if moves:
        preview = await _preview(ctx, _route(id, "split"), {"parts": _parts(moves)})
    return ctx.page("edit/split.html", authority=authority, names=names["results"], moves=moves, **preview)


@pages.post("/authorities/{id}/split", role="editor")
async def split(ctx: PageContext) -> Response:
    """Split an authority."""
    id, moves = ctx.segment("id"), ctx.fields("move")
    done = await _commit(ctx, _route(id, "split"), {"parts": _parts(moves), "why": ctx.field("reason")})
    return done or ctx.go(path("authorities", id, "split"), move=moves, changed=1)
