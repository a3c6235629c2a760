"""The routes of browse."""

from typing import Annotated

from fastapi import APIRouter, Depends, Query

from mustanad_filing import EntryType, RuleSet
from mustanad_marc.findings import Language
from mustanad_runtime.web.dependencies import provided
from mustanad_search.browse.browser import Browser, BrowseRequest
from mustanad_search.browse.cursor import ListName
from mustanad_search.browse.schemas import BrowsePage, Drawers

router = APIRouter(prefix="/v1/browse", tags=["browse"])

#: One request walks no more rows than this; `next` goes on from there.
_MAX_ROWS_WALKED = 50_000


async def _opening(
    text: Annotated[
        str, Query(alias="from", max_length=500, examples=["حافظ"], description="Any text, or a call number.")
    ] = "",
    rules: Annotated[
        RuleSet | None, Query(description="nli-fa, unless a cursor says otherwise. dewey and lcc give a shelf list.")
    ] = None,
    index: Annotated[
        ListName, Query(description="Authorised headings, or the dictionary catalogue of the records.")
    ] = "headings",
    type: Annotated[EntryType | None, Query(description="Only rows of this type.")] = None,
    cursor: Annotated[
        str | None, Query(max_length=4000, description="From an earlier answer; it replaces `from`.")
    ] = None,
) -> BrowseRequest:
    return BrowseRequest(text, rules, index, type, cursor)


Opened = Annotated[BrowseRequest, Depends(_opening)]
Lists = Annotated[Browser, provided(Browser)]


@router.get("")
async def browse(
    browser: Lists,
    opening: Opened,
    limit: Annotated[int, Query(ge=1, le=1000)] = 20,
    before: Annotated[int, Query(ge=0, le=1000, description="How many of the rows come before `from`.")] = 0,
    language: Language = "en",
) -> BrowsePage:
    """A page of a list in filing order, with its references."""
    return await browser.page(opening, limit, before, language)


@router.get("/guides")
async def guide_ranges(
    browser: Lists,
    opening: Opened,
    size: Annotated[int, Query(ge=1, le=10_000, description="Rows in a drawer.")] = 500,
    limit: Annotated[int, Query(ge=1, le=200, description="Drawers.")] = 50,
) -> Drawers:
    """The list cut into drawers, labelled with the shortest ranges that leave no gap."""
    return await browser.drawers(opening, size, min(limit, _MAX_ROWS_WALKED // size))
