"""What the review pages share: the filters, and reading the queue through them."""

from mustanad_console.api import Json
from mustanad_console.page_context import PageContext

_FILTERS = ("type", "library", "doubt", "min_score", "max_score")
_MAX_EMPTY_PAGES = 20


def filters(ctx: PageContext) -> dict[str, object]:
    """Return the filters in the page's address."""
    return {name: ctx.query(name) for name in _FILTERS}


async def next_in_queue(ctx: PageContext, route: str, cursor: str | None, limit: int, *, claim: bool = False) -> Json:
    """Read the next page that is not empty. With `claim`, an editor takes it in hand, and no colleague is shown it."""
    for _ in range(_MAX_EMPTY_PAGES):
        query = filters(ctx) | {"cursor": cursor, "limit": limit}
        if claim and ctx.may("editor"):
            page = await ctx.api.call("POST", f"{route}/claim", params=query)
        else:
            page = await ctx.api.get(route, free=ctx.may("editor"), **query)
        if page["results"] or not (cursor := page["next"]):
            break
    return page
