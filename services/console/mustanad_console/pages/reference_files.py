"""The reference files, and rejecting an authority's match in one."""

from starlette.responses import Response

from mustanad_cataloguing.reference import FILE_TITLES
from mustanad_console.api import path
from mustanad_console.page_context import PageContext
from mustanad_console.pages.changes import show_outcome
from mustanad_console.pages.uploads import uploaded_file
from mustanad_console.routing import Pages

pages = Pages()

_PAGE = "/operations/reference-files"
_ROUTE = "/v1/reference-files"


@pages.get(_PAGE)
async def list_files(ctx: PageContext) -> Response:
    """List the reference files."""
    files = (await ctx.api.get(_ROUTE))["results"]
    return ctx.page("operations/reference_files.html", files=files, titles=FILE_TITLES)


@pages.post(_PAGE, role="admin")
async def change_files(ctx: PageContext) -> Response:
    """Load a dump, or remove a file."""
    if name := ctx.field("remove"):
        await ctx.api.call("DELETE", path("v1", "reference-files", name))
    elif upload := uploaded_file(ctx):
        params = {"filename": upload.name} | {name: upload.setting(name) for name in ("replace", "arabic_script")}
        loaded = await ctx.api.call("POST", _ROUTE, params=params, content=upload.content, patient=True)
        return ctx.go(_PAGE, **{name: str(loaded[name]) for name in ("entries", "passed_over", "broken")})
    return ctx.go(_PAGE)


@pages.post("/authorities/{id}/unmatch", role="editor")
async def reject_match(ctx: PageContext) -> Response:
    """Record that an authority is not a reference entity."""
    route = path("v1", "authorities", ctx.segment("id"), "matches", ctx.field("entity"), "reject")
    return show_outcome(ctx, await ctx.api.post(route, {}))
