"""The card catalogue: lists in filing order, their guide cards, and why a heading files where it does."""

import asyncio

from starlette.responses import Response

from mustanad_console.api import ApiError
from mustanad_console.page_context import PageContext
from mustanad_console.routing import Pages

pages = Pages()

RULE_SETS = ("ar", "nli-fa", "nli-fa-words", "latin", "dewey", "lcc")
ENTRY_TYPES = ("person", "corporate", "meeting", "uniform_title", "series", "title", "subject")
_USUAL_RULES = {"ar": "ar", "fa": "nli-fa", "en": "latin"}
_ROWS = 25
_ROWS_BEFORE = 2
_GUIDES = 16
_LARGEST_DRAWER = 1000


def _rules(ctx: PageContext) -> str:
    return ctx.query("rules") if ctx.query("rules") in RULE_SETS else _USUAL_RULES[ctx.words.language]


async def _length(ctx: PageContext) -> int:
    """About how many rows the list has."""
    libraries, statistics = await asyncio.gather(ctx.api.optional("/v1/libraries"), ctx.api.optional("/v1/statistics"))
    records = sum(library["holdings"] for library in libraries["results"]) if libraries else 0
    if _rules(ctx) in ("dewey", "lcc"):
        return int(records)
    if ctx.query("index") == "catalogue":
        return int(6 * records)
    return int(2.5 * sum(statistics["types"].values()) if statistics else records)


@pages.get("/browse")
async def browse(ctx: PageContext) -> Response:
    """Show a page of a browse list."""
    rules, start = _rules(ctx), ctx.query("from")
    which = {"rules": rules, "index": ctx.query("index"), "type": ctx.query("type")}
    opening = {"from": start, "cursor": ctx.query("cursor"), "before": _ROWS_BEFORE if start else 0}
    size = max(_ROWS, await _length(ctx) // _GUIDES)
    first_guide = {"cursor": ctx.query("guides")}
    if size > _LARGEST_DRAWER:
        # The guide cards cannot span so long a list, so they go on from where it is open.
        size, first_guide = _LARGEST_DRAWER, {"cursor": ctx.query("guides", ctx.query("cursor")), "from": start}
    try:
        page = await ctx.api.get("/v1/browse", limit=_ROWS, language=ctx.words.language, **which, **opening)
        guides = await ctx.api.get("/v1/browse/guides", size=size, limit=_GUIDES, **which, **first_guide)
    except ApiError as error:
        if error.status == 410 and (ctx.query("cursor") or ctx.query("guides")):
            return ctx.go(ctx.here(cursor=None, guides=None, reordered=1))
        raise
    return ctx.page(
        "browse/list.html",
        page=page,
        guides=guides,
        later_guides=any(first_guide.values()),
        rules=rules,
        rule_sets=RULE_SETS,
        entry_types=ENTRY_TYPES,
    )


@pages.get("/browse/why")
async def why_here(ctx: PageContext) -> Response:
    """Explain where a heading files, with the rows before and after it for comparison."""
    rules, text, kind = _rules(ctx), ctx.query("text"), ctx.query("type", "title")
    beside = [(ctx.query(side), ctx.query(f"{side}_type", "title")) for side in ("before", "after")]
    rows = {"before": beside[0], "own": (text, kind), "after": beside[1]}
    entries = {place: {"text": row[0], "type": row[1]} for place, row in rows.items() if row[0] or place == "own"}
    wanted = {"entries": list(entries.values()), "rules": rules, "explain": True, "language": ctx.words.language}
    keys = dict(zip(entries, (await ctx.api.post("/v1/sort-keys", wanted))["results"], strict=True))
    return ctx.page("browse/why.html", keys=keys, rules=rules, text=text, kind=kind)


@pages.post("/browse/why", role="editor")
async def override(ctx: PageContext) -> Response:
    """Set or remove the form under which a heading files."""
    heading, file_as = ctx.query("text"), ctx.field("file_as")
    if file_as:
        await ctx.api.call("PUT", "/v1/filing/overrides", body={"heading": heading, "file_as": file_as})
    else:
        try:
            await ctx.api.call("DELETE", "/v1/filing/overrides", params={"heading": heading})
        except ApiError as error:
            if error.status != 404:
                raise
    return ctx.go(ctx.here(before=None, after=None, saved=1))
