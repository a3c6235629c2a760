"""The form that builds a corporate or meeting heading from its parts."""

import re
from typing import Any

from starlette.responses import Response

from mustanad_console import drafts
from mustanad_console.api import ApiError, path
from mustanad_console.page_context import PageContext
from mustanad_console.rendering import address
from mustanad_console.routing import Pages

pages = Pages()

_WORDED_ADDITIONS = ("body_type", "institution", "jurisdiction_type", "other", "incumbent")


def _place(text: str) -> list[str]:
    """`عمان، الأردن` is the place and then the larger place."""
    return [name.strip() for name in re.split("[,،]", text) if name.strip()]


def _years(first: str, last: str, *, still_open: bool = False) -> list[str | None]:
    if not first:
        return [None, last] if last else []
    return [first, last or None] if last or still_open else [first]


def _parts(ctx: PageContext) -> dict[str, Any]:
    """The additions belong to the last level that is named."""
    asked, kind = ctx.query, ctx.query("type", "body")
    units: list[dict[str, Any]] = [{"name": name} for name in ctx.request.query_params.getlist("unit") if name.strip()]
    parts: dict[str, Any] = {"type": kind, "name": asked("name"), "units": units}
    (units[-1] if units else parts)["qualifiers"] = {
        **{name: asked(name) for name in _WORDED_ADDITIONS},
        "place": _place(asked("place")),
        "years": _years(asked("from"), asked("to"), still_open=True),
    }
    meeting = {
        "number": asked("number"),
        "years": _years(asked("held"), asked("held_to")),
        "places": [_place(place) for place in re.split("[;؛]", asked("venues")) if _place(place)],
        "online": bool(asked("online")),
    }
    if any(meeting.values()):
        parts["meeting"] = meeting
    if asked("parent"):
        parts["parent"] = {"type": "jurisdiction" if asked("parent_governs") else "body", "name": asked("parent")}
    return parts | {"variants": [line for line in asked("variants").splitlines() if line.strip()]}


@pages.get("/build")
async def build(ctx: PageContext) -> Response:
    """Show the form, and the heading that its parts make."""
    built, refusal, fields, editor = None, "", [], ""
    if ctx.query("name"):
        try:
            built = await ctx.api.post("/v1/headings", _parts(ctx))
        except ApiError as error:
            if error.status != 422:
                raise
            refusal = error.detail
    if built:
        lines = [built["heading"], *built["variants"], *built["attributes"]]
        fields = drafts.read_lines("\n".join(lines))[0]
        editor = address(path("authorities", ctx.query("for"), "edit") if ctx.query("for") else "/new", field=lines)
    return ctx.page("edit/build.html", built=built, refusal=refusal, fields=fields, editor=editor)
