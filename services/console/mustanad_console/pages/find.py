"""Searching, with suggestions and facets."""

import asyncio
from typing import NamedTuple

from starlette.responses import Response

from mustanad_console.routing import Pages
from mustanad_console.visit import Visit

pages = Pages()

_FACETS = ("type", "library", "script", "status", "century")
_MAX_VALUES = 10


class FacetValue(NamedTuple):
    value: str
    hits: int
    chosen: bool
    address: str
    """The search with this value chosen, or no longer chosen."""


@pages.get("/")
async def home(visit: Visit) -> Response:
    return visit.page("find/home.html", found=await visit.api.optional("/v1/search", limit=9))


@pages.get("/search")
async def search(visit: Visit) -> Response:
    query = visit.query("q")
    filters = {name: visit.request.query_params.getlist(name) for name in _FACETS}
    found, libraries = await asyncio.gather(
        visit.api.get("/v1/search", q=query, cursor=visit.query("cursor"), **filters), visit.library_names()
    )
    facets = {name: _facet(visit, name, found["facets"].get(name, {}), chosen) for name, chosen in filters.items()}
    filtered = any(filters.values())
    return visit.page(
        "find/results.html", query=query, found=found, facets=facets, filtered=filtered, libraries=libraries
    )


def _facet(visit: Visit, name: str, counts: dict[str, int], chosen: list[str]) -> list[FacetValue]:
    """The commonest values, and always the chosen ones, so that a choice with no hits can be taken back."""
    values = list(dict.fromkeys([*list(counts)[:_MAX_VALUES], *chosen]))
    if name == "century":
        values.sort(key=float, reverse=True)
    return [
        FacetValue(
            value,
            counts.get(value, 0),
            value in chosen,
            visit.here(cursor=None, **{name: sorted(set(chosen) ^ {value})}),
        )
        for value in values
    ]


@pages.get("/suggestions")
async def suggestions(visit: Visit) -> Response:
    # A final space says that the last word is whole, so the text is not trimmed.
    typed = visit.request.query_params.get("q", "")
    found = await visit.api.optional("/v1/suggest", q=typed, limit=8) if typed.strip() else None
    return visit.page("find/suggestions.html", found=found["results"] if found else [])
