"""A member's bibliographic record, and linking one of its headings to another authority."""

from starlette.responses import Response

from mustanad_console.api import ApiError, path
from mustanad_console.page_context import PageContext
from mustanad_console.pages.changes import show_outcome
from mustanad_console.pages.regroup import candidates
from mustanad_console.routing import Pages
from mustanad_marc.headings import NAME_TYPES, Heading, display_text, find_headings
from mustanad_marc.identifiers import own_id
from mustanad_marc.record import Record
from mustanad_runtime import agency

pages = Pages()


async def _record(ctx: PageContext) -> Record:
    """With links only, every heading stands as it was sent and where it was sent."""
    route = path("v1", "exports", "records", ctx.query("library"), ctx.query("number"))
    return await ctx.api.marc(route, flip=False)


def _linked_to(heading: Heading) -> str | None:
    return own_id(agency.incoming(Record("", (), heading.forms[:1])).fields[0])


@pages.get("/record")
async def show(ctx: PageContext) -> Response:
    """Show a bibliographic record with its links."""
    record = await _record(ctx)
    headings = [(one, display_text(one.forms[0]), _linked_to(one)) for one in find_headings(record)]
    library, number = ctx.query("library"), ctx.query("number")
    return ctx.page("find/record.html", record=record.to_data(), headings=headings, library=library, number=number)


async def _heading(ctx: PageContext) -> Heading:
    place = (ctx.query("tag"), ctx.whole_number("occurrence"))
    for heading in find_headings(await _record(ctx)):
        if (heading.tag, heading.occurrence) == place:
            return heading
    raise ApiError(404)


@pages.get("/record/relink", role="editor")
async def relink_form(ctx: PageContext) -> Response:
    """Offer the authorities that a heading could be linked to."""
    heading = await _heading(ctx)
    text, linked = display_text(heading.forms[0]), _linked_to(heading)
    found = await candidates(ctx, text, heading.type, but=linked)
    return ctx.page("edit/relink.html", text=text, candidates=found, is_name=heading.type in NAME_TYPES)


@pages.post("/record/relink", role="editor")
async def relink(ctx: PageContext) -> Response:
    """Link a heading to the chosen authority."""
    heading, to = await _heading(ctx), ctx.field("authority")
    body = {
        "library": ctx.query("library"),
        "record": ctx.query("number"),
        "tag": heading.tag,
        "occurrence": heading.occurrence,
        "authority": None if to == "new" else to,
        "why": ctx.field("reason"),
    }
    outcome = await ctx.api.post("/v1/links", body)
    return show_outcome(ctx, outcome, outcome["authorities"][-1]["id"] if to == "new" else to)
