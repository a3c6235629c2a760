"""A member's bibliographic record, and linking one of its headings to another authority."""

from starlette.responses import Response

from mustanad_console.api import ApiError, path
from mustanad_console.pages.changes import show_outcome
from mustanad_console.pages.regroup import candidates
from mustanad_console.routing import Pages
from mustanad_console.visit import Visit
from mustanad_marc.headings import NAME_TYPES, Heading, display_text, find_headings
from mustanad_marc.identifiers import own_id
from mustanad_marc.record import Record
from mustanad_runtime import agency

pages = Pages()


async def _record(visit: Visit) -> Record:
    """With links only, every heading stands as it was sent and where it was sent."""
    route = path("v1", "exports", "records", visit.query("library"), visit.query("number"))
    return await visit.api.marc(route, flip=False)


def _linked_to(heading: Heading) -> str | None:
    return own_id(agency.incoming(Record("", (), heading.forms[:1])).fields[0])


@pages.get("/record")
async def show(visit: Visit) -> Response:
    record = await _record(visit)
    headings = [(one, display_text(one.forms[0]), _linked_to(one)) for one in find_headings(record)]
    library, number = visit.query("library"), visit.query("number")
    return visit.page("find/record.html", record=record.to_data(), headings=headings, library=library, number=number)


async def _heading(visit: Visit) -> Heading:
    place = (visit.query("tag"), visit.whole_number("occurrence"))
    for heading in find_headings(await _record(visit)):
        if (heading.tag, heading.occurrence) == place:
            return heading
    raise ApiError(404)


@pages.get("/record/relink", role="editor")
async def relink_form(visit: Visit) -> Response:
    heading = await _heading(visit)
    text, linked = display_text(heading.forms[0]), _linked_to(heading)
    found = await candidates(visit, text, heading.type, but=linked)
    return visit.page("edit/relink.html", text=text, candidates=found, is_name=heading.type in NAME_TYPES)


@pages.post("/record/relink", role="editor")
async def relink(visit: Visit) -> Response:
    heading, to = await _heading(visit), visit.field("authority")
    body = {
        "library": visit.query("library"),
        "record": visit.query("number"),
        "tag": heading.tag,
        "occurrence": heading.occurrence,
        "authority": None if to == "new" else to,
        "why": visit.field("reason"),
    }
    outcome = await visit.api.post("/v1/links", body)
    return show_outcome(visit, outcome, outcome["authorities"][-1]["id"] if to == "new" else to)
