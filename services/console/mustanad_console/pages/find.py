"""Searching, with suggestions and facets."""

import asyncio
from typing import NamedTuple

from starlette.responses import Response

from mustanad_console.page_context import PageContext
from mustanad_console.routing import Pages

pages = Pages()

_FACETS = ("type", "library", "script", "status", "century")
_MAX_VALUES = 10
_MOST_USED = 9


class FacetValue(NamedTuple):
    value: str
    hits: int
    chosen: bool
    address: str
    """The search with this value chosen, or no longer chosen."""


@pages.get("/")
async def home(ctx: PageContext) -> Response:
    """Show the search box and the most used persons. The most used body is often a holding library."""
    found, persons = await asyncio.gather(
        ctx.api.optional("/v1/search", limit=_MOST_USED),
        ctx.api.optional("/v1/search", limit=_MOST_USED, type="person"),
    )
    return ctx.page("find/home.html", found=found, persons=persons["results"] if persons else [])


@pages.get("/search")
async def search(ctx: PageContext) -> Response:
    """Show a page of results with their facets."""
    query = ctx.query("q")
    filters = {name: ctx.request.query_params.getlist(name) for name in _FACETS}
    found, libraries = await asyncio.gather(
        ctx.api.get("/v1/search", q=query, cursor=ctx.query("cursor"), **filters), ctx.library_names()
    )
    facets = {name: _facet(ctx, name, found["facets"].get(name, {}), chosen) for name, chosen in filters.items()}
    filtered = any(filters.values())
    return ctx.page(
        "find/results.html", query=query, found=found, facets=facets, filtered=filtered, libraries=libraries
    )


def _facet(ctx: PageContext, name: str, counts: dict[str, int], chosen: list[str]) -> list[FacetValue]:
    """The commonest values, and always the chosen ones, so that a choice with no hits can be taken back."""
    values = list(dict.fromkeys([*list(counts)[:_MAX_VALUES], *chosen]))
    if name == "century":
        values.sort(key=float, reverse=True)
    return [
        FacetValue(
            value,
            counts.get(value, 0),
            value in chosen,
            ctx.here(cursor=None, **{name: sorted(set(chosen) ^ {value})}),
        )
        for value in values
    ]


@pages.get("/suggestions")
async def suggestions(ctx: PageContext) -> Response:
    """Show the suggestions for what has been typed."""
    # A final space says that the last word is whole, so the text is not trimmed.
    typed = ctx.request.query_params.get("q", "")
    found = await ctx.api.optional("/v1/suggest", q=typed, limit=8) if typed.strip() else None
    return ctx.page("find/suggestions.html", found=found["results"] if found else [])
