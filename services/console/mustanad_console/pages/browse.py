"""The card catalogue: lists in filing order, their guide cards, and why a heading files where it does."""

import asyncio

from starlette.responses import Response

from mustanad_console.api import ApiError
from mustanad_console.routing import Pages
from mustanad_console.visit import Visit

pages = Pages()

RULE_SETS = ("ar", "nli-fa", "nli-fa-words", "latin", "dewey", "lcc")
ENTRY_TYPES = ("person", "corporate", "meeting", "uniform_title", "series", "title", "subject")
_USUAL_RULES = {"ar": "ar", "fa": "nli-fa", "en": "latin"}
_ROWS = 25
_ROWS_BEFORE = 2
_GUIDES = 16
_LARGEST_DRAWER = 1000


def _rules(visit: Visit) -> str:
    return visit.query("rules") if visit.query("rules") in RULE_SETS else _USUAL_RULES[visit.words.language]


async def _length(visit: Visit) -> int:
    """About how many rows the list has."""
    libraries, statistics = await asyncio.gather(
        visit.api.optional("/v1/libraries"), visit.api.optional("/v1/statistics")
    )
    records = sum(library["holdings"] for library in libraries["results"]) if libraries else 0
    if _rules(visit) in ("dewey", "lcc"):
        return int(records)
    if visit.query("index") == "catalogue":
        return int(6 * records)
    return int(2.5 * sum(statistics["types"].values()) if statistics else records)


@pages.get("/browse")
async def browse(visit: Visit) -> Response:
    rules, start = _rules(visit), visit.query("from")
    which = {"rules": rules, "index": visit.query("index"), "type": visit.query("type")}
    opening = {"from": start, "cursor": visit.query("cursor"), "before": _ROWS_BEFORE if start else 0}
    size = max(_ROWS, await _length(visit) // _GUIDES)
    first_guide = {"cursor": visit.query("guides")}
    if size > _LARGEST_DRAWER:
        # The guide cards cannot span so long a list, so they go on from where it is open.
        size, first_guide = _LARGEST_DRAWER, {"cursor": visit.query("guides", visit.query("cursor")), "from": start}
    try:
        page = await visit.api.get("/v1/browse", limit=_ROWS, language=visit.words.language, **which, **opening)
        guides = await visit.api.get("/v1/browse/guides", size=size, limit=_GUIDES, **which, **first_guide)
    except ApiError as error:
        if error.status == 410 and (visit.query("cursor") or visit.query("guides")):
            return visit.go(visit.here(cursor=None, guides=None, reordered=1))
        raise
    return visit.page(
        "browse/list.html",
        page=page,
        guides=guides,
        later_guides=any(first_guide.values()),
        rules=rules,
        rule_sets=RULE_SETS,
        entry_types=ENTRY_TYPES,
    )


@pages.get("/browse/why")
async def why_here(visit: Visit) -> Response:
    """The heading, with the rows before and after it for comparison."""
    rules, text, kind = _rules(visit), visit.query("text"), visit.query("type", "title")
    beside = [(visit.query(side), visit.query(f"{side}_type", "title")) for side in ("before", "after")]
    rows = {"before": beside[0], "own": (text, kind), "after": beside[1]}
    entries = {place: {"text": row[0], "type": row[1]} for place, row in rows.items() if row[0] or place == "own"}
    wanted = {"entries": list(entries.values()), "rules": rules, "explain": True, "language": visit.words.language}
    keys = dict(zip(entries, (await visit.api.post("/v1/sort-keys", wanted))["results"], strict=True))
    return visit.page("browse/why.html", keys=keys, rules=rules, text=text, kind=kind)


@pages.post("/browse/why", role="editor")
async def override(visit: Visit) -> Response:
    heading, file_as = visit.query("text"), visit.field("file_as")
    if file_as:
        await visit.api.call("PUT", "/v1/filing/overrides", body={"heading": heading, "file_as": file_as})
    else:
        try:
            await visit.api.call("DELETE", "/v1/filing/overrides", params={"heading": heading})
        except ApiError as error:
            if error.status != 404:
                raise
    return visit.go(visit.here(before=None, after=None, saved=1))
