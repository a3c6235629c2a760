"""An authority: its forms, dates, references, drawings, works, history and MARC record."""

import asyncio
import re
from typing import Any

from starlette.responses import Response

from mustanad_console import drawings
from mustanad_console.api import ApiError, Json, path
from mustanad_console.page_context import PageContext
from mustanad_console.pages.changes import change_just_made
from mustanad_console.rendering import address
from mustanad_console.routing import Pages
from mustanad_marc.headings import NAME_TYPES
from mustanad_text.dates import split_dates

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
    references, graph, proposals, matches = await asyncio.gather(
        ctx.api.get(_route(id, "references"), language=language),
        ctx.api.get(_route(id, "graph"), language=language),
        ctx.api.optional("/v1/proposals", authority=id),
        ctx.api.optional(_route(id, "matches")),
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
        "matches": matches["results"] if matches else [],
        "searches": _outside_searches(authority),
    }


def _outside_searches(authority: Json) -> list[tuple[str, str]]:
    """Plain links, for a name that has no number in a file. LC's headings are in Latin letters."""
    if authority["type"] not in NAME_TYPES:
        return []
    latin = next((form["text"] for form in authority["forms"] if form["script"] == "Latn"), authority["heading"])
    name, latin = (
        " ".join(re.findall(r"[^\s,،.:()\"\\]+", split_dates(text)[0])) for text in (authority["heading"], latin)
    )
    searches = (
        ("viaf:", "VIAF", address("https://viaf.org/viaf/search", query=f'local.names all "{name}"')),
        ("lccn:", "LC", address("https://id.loc.gov/search/", q=[latin, "cs:http://id.loc.gov/authorities/names"])),
        ("wikidata:", "Wikidata", address("https://www.wikidata.org/w/index.php", search=name)),
    )
    known = [one["value"] for one in authority["identifiers"]]
    return [(title, link) for scheme, title, link in searches if not any(one.startswith(scheme) for one in known)]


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
