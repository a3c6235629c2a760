"""The history of changes, and undoing one."""

from starlette.responses import Response

from mustanad_console.api import Json, path
from mustanad_console.routing import Pages
from mustanad_console.session import local_address
from mustanad_console.visit import Visit

pages = Pages()


async def change_just_made(visit: Visit) -> Json:
    """The change that `?done=` names, for the notice that offers to undo it."""
    number = visit.whole_number("done")
    return await visit.api.optional(path("v1", "changes", number)) if number and visit.session else None


def show_outcome(visit: Visit, outcome: Json, id: str = "") -> Response:
    """The page of the chief authority concerned, unless another is named."""
    return visit.go(path("authorities", id or outcome["authorities"][0]["id"]), done=outcome["change"]["id"])


@pages.get("/changes")
async def list_changes(visit: Visit) -> Response:
    shown = "joins" if visit.query("joins") else "merges" if visit.query("all") else "attended"
    history = await visit.api.get(
        "/v1/changes", unattended=shown != "attended", joins=shown == "joins", cursor=visit.query("cursor")
    )
    return visit.page("changes.html", history=history, shown=shown, done=await change_just_made(visit))


@pages.post("/changes/{id}/undo", role="editor")
async def undo(visit: Visit) -> Response:
    outcome = await visit.api.post(path("v1", "changes", visit.segment("id"), "undo"), {})
    back = local_address(visit.field("back"), "")
    return visit.go(back) if back else show_outcome(visit, outcome)
