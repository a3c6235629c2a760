"""An authority: its forms, dates, references, drawings, works, history and MARC record."""

import asyncio
from typing import Any

from starlette.responses import Response

from mustanad_console import drawings
from mustanad_console.api import ApiError, Json, path
from mustanad_console.page_context import PageContext
from mustanad_console.pages.changes import change_just_made
from mustanad_console.routing import Pages

pages = Pages()

_PAUSES = (0.05, 0.1, 0.15, 0.3, 0.4, 0.5, 0.5)


def _route(id: str, *part: str) -> str:
    return path("v1", "authorities", id, *part)


async def _let_search_catch_up(ctx: PageContext, id: str) -> bool:
    """After a change the cataloguer should see it, and readers' copies follow a moment behind. False if still so."""
    current = await ctx.api.optional(_route(id, "record"))
    if current is None:
        return True
    expected = {"merged": 301, "deleted": 410}.get(current["status"])
    for pause in _PAUSES:
        try:
            if (await ctx.api.get(_route(id)))["revision"] >= current["revision"]:
                return True
        except ApiError as error:
            if error.status == expected:
                return True
        await asyncio.sleep(pause)
    return False


async def _overview(ctx: PageContext, authority: Json) -> dict[str, Any]:
    id, language = authority["id"], ctx.words.language
    references, graph, proposals = await asyncio.gather(
        ctx.api.get(_route(id, "references"), language=language),
        ctx.api.get(_route(id, "graph"), language=language),
        ctx.api.optional("/v1/proposals", authority=id),
    )
    scripts: dict[str, list[Json]] = {}
    for form in authority["forms"]:
        scripts.setdefault(form["script"], []).append(form)
    return {
        "scripts": scripts,
        "references": references,
        "graph": graph,
        "succession": drawings.succession(graph),
        "hierarchy": drawings.hierarchy(graph),
        "proposals": proposals["results"] if proposals else [],
    }


async def _works(ctx: PageContext, authority: Json) -> dict[str, Any]:
    route = _route(authority["id"], "works")
    return {"works": await ctx.api.get(route, library=ctx.query("library"), cursor=ctx.query("cursor"))}


async def _history(ctx: PageContext, authority: Json) -> dict[str, Any]:
    return {"history": await ctx.api.optional(_route(authority["id"], "history"), cursor=ctx.query("cursor"))}


async def _marc(ctx: PageContext, authority: Json) -> dict[str, Any]:
    """Staff see the notes that are kept from readers."""
    whole = await ctx.api.optional(_route(authority["id"], "record")) if ctx.session else None
    return {"record": whole["record"] if whole else (await ctx.api.marc(_route(authority["id"]))).to_data()}


_TABS = {"overview": _overview, "works": _works, "history": _history, "marc": _marc}


@pages.get("/authorities/{id}")
async def show(ctx: PageContext) -> Response:
    """Show one tab of an authority."""
    id, tab = ctx.segment("id"), ctx.query("tab") if ctx.query("tab") in _TABS else "overview"
    done = await change_just_made(ctx)
    behind = done is not None and not await _let_search_catch_up(ctx, id)
    try:
        authority = await ctx.api.get(_route(id))
        parts = await _TABS[tab](ctx, authority)
    except ApiError as error:
        if behind and error.status in (301, 404, 410):
            return ctx.go("/changes", done=ctx.query("done"))
        if error.status == 301:
            return ctx.go(path("authorities", error.problem["replaced_by"][0]), was=id, done=ctx.query("done"))
        if error.status != 410:
            raise
        history = await ctx.api.optional(_route(id, "history"))
        return ctx.page("authority/deleted.html", 410, id=id, gone=error.problem, history=history, done=done)
    return ctx.page(f"authority/{tab}.html", authority=authority, tab=tab, done=done, behind=behind, **parts)
