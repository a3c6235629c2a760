"""The history of changes, and undoing one."""

from starlette.responses import Response

from mustanad_console.api import Json, path
from mustanad_console.page_context import PageContext
from mustanad_console.routing import Pages
from mustanad_console.session import local_address

pages = Pages()


async def change_just_made(ctx: PageContext) -> Json:
    """The change that `?done=` names, for the notice that offers to undo it."""
    number = ctx.whole_number("done")
    return await ctx.api.optional(path("v1", "changes", number)) if number and ctx.session else None


def show_outcome(ctx: PageContext, outcome: Json, id: str = "") -> Response:
    """Redirect to the main authority of a change, unless another is named."""
    return ctx.go(path("authorities", id or outcome["authorities"][0]["id"]), done=outcome["change"]["id"])


@pages.get("/changes")
async def list_changes(ctx: PageContext) -> Response:
    """List the changes."""
    shown = "joins" if ctx.query("joins") else "merges" if ctx.query("all") else "attended"
    history = await ctx.api.get(
        "/v1/changes", unattended=shown != "attended", joins=shown == "joins", cursor=ctx.query("cursor")
    )
    return ctx.page("changes.html", history=history, shown=shown, done=await change_just_made(ctx))


@pages.post("/changes/{id}/undo", role="editor")
async def undo(ctx: PageContext) -> Response:
    """Undo a change."""
    outcome = await ctx.api.post(path("v1", "changes", ctx.segment("id"), "undo"), {})
    back = local_address(ctx.field("back"), "")
    return ctx.go(back) if back else show_outcome(ctx, outcome)
