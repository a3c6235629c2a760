"""The MARC editor, for a new authority or an existing one; and establishing and deleting."""

import json
from dataclasses import replace
from typing import Any

from starlette.responses import Response

from mustanad_console import drafts, losses
from mustanad_console.api import ApiError, Json, if_match, path
from mustanad_console.field_names import field_names
from mustanad_console.fixed_field import POSITIONS
from mustanad_console.page_context import PageContext
from mustanad_console.pages.changes import show_outcome
from mustanad_console.routing import Pages
from mustanad_marc.record import Field, Record

pages = Pages()

_BLANK_HEADINGS = {
    "person": Field("100", "1 ", (("a", ""), ("d", ""))),
    "corporate": Field("110", "2 ", (("a", ""), ("b", ""))),
    "meeting": Field("111", "2 ", (("a", ""),)),
    "title": Field("130", " 0", (("a", ""),)),
    "subject": Field("150", "  ", (("a", ""),)),
    "place": Field("151", "  ", (("a", ""),)),
}
_BLANK_SOURCE = Field("670", "  ", (("a", ""), ("b", "")))


def _inputs(ctx: PageContext) -> Record:
    return drafts.read_inputs((name, value) for name, value in ctx.form.multi_items() if isinstance(value, str))


def _replaced_by_pasting(ctx: PageContext, record: Record) -> list[Field]:
    pasted = drafts.read_lines(ctx.field("pasted"))[0]
    return losses.replaced_headings(_base(ctx), (*_inputs(ctx).fields, *pasted), record) if pasted else []


def _typed(ctx: PageContext) -> tuple[Record, list[str]]:
    """The record in the form, with what was pasted or taken from an offer; and the pasted lines that are no fields."""
    added, unread = drafts.read_lines(ctx.field("offer") + "\n" + ctx.field("pasted"))
    return drafts.with_fields(_inputs(ctx), added), unread


def _base(ctx: PageContext) -> Record:
    """The record as it was when the editor was opened; an empty one for a new authority."""
    try:
        return Record.from_data(json.loads(ctx.field("base")))
    except (ValueError, KeyError, TypeError):
        return Record("")


def _built(ctx: PageContext) -> list[Field]:
    """The fields that the heading builder sent along."""
    return drafts.read_lines("\n".join(ctx.request.query_params.getlist("field")))[0]


async def _checks(ctx: PageContext, record: Record) -> dict[str, Any]:
    malformed = drafts.malformed(record)
    checks: dict[str, Any] = {"malformed": malformed, "checked": None, "unchecked": None}
    if not malformed and any(value for field in record.fields for _, value in field.subfields):
        try:
            checks["checked"] = await ctx.api.post("/v1/checks", {"record": record.to_data()})
        except ApiError as error:
            checks["unchecked"] = error
    return checks


async def _editor(ctx: PageContext, record: Record, status: int = 200, **values: Any) -> Response:
    """`base` is the record as it was read, and `revision` its revision. A new record has neither."""
    sent = {name: ctx.field(name) for name in ("base", "revision", "heading")}
    quiet: dict[str, Any] = {
        "refusal": None,
        "conflict": None,
        "saved": None,
        "unread": [],
        "left_out": [],
        "replaced": [],
    }
    tables = {"kinds": _BLANK_HEADINGS, "names": field_names(ctx.words.language), "positions": POSITIONS}
    values = {"id": ctx.request.path_params.get("id")} | sent | quiet | tables | await _checks(ctx, record) | values
    return ctx.page("edit/editor.html", status, record=record, **values)


def _as_read(current: Json) -> dict[str, Any]:
    return {"base": json.dumps(current["record"]), "revision": current["revision"], "heading": current["heading"]}


@pages.get("/new", role="editor")
async def new(ctx: PageContext) -> Response:
    """Open the editor on a new record."""
    blank = Record("", (), (_BLANK_HEADINGS.get(ctx.query("type"), _BLANK_HEADINGS["person"]), _BLANK_SOURCE))
    return await _editor(ctx, drafts.with_fields(blank, _built(ctx)))


@pages.get("/authorities/{id}/edit", role="editor")
async def edit(ctx: PageContext) -> Response:
    """Open the editor on an authority."""
    current = await ctx.api.get(path("v1", "authorities", ctx.segment("id"), "record"))
    if current["status"] in ("merged", "deleted"):
        return ctx.go(path("authorities", current["id"]))
    record = drafts.with_fields(Record.from_data(current["record"]), _built(ctx))
    return await _editor(ctx, record, **_as_read(current))


@pages.post("/check", role="editor")
async def check(ctx: PageContext) -> Response:
    """Show the findings on the record as it is typed."""
    return ctx.page("edit/checks.html", **await _checks(ctx, _typed(ctx)[0]))


@pages.post("/new", role="editor")
@pages.post("/authorities/{id}/edit", role="editor")
async def save(ctx: PageContext) -> Response:
    """Save the record. Whatever goes wrong, the answer is the editor with all that was typed."""
    record, unread = _typed(ctx)
    replaced = _replaced_by_pasting(ctx, record)
    if unread or replaced or drafts.malformed(record) or not ctx.field("save"):
        return await _editor(ctx, record, unread=unread, replaced=replaced)
    if left_out := losses.repeating_heading(_base(ctx), record):
        kept = tuple(field for field in record.fields if field not in left_out)
        return await _editor(ctx, replace(record, fields=kept), left_out=left_out)
    id, body = ctx.request.path_params.get("id"), {"record": record.to_data(), "why": ctx.field("reason")}
    try:
        if id is None:
            outcome = await ctx.api.post("/v1/authorities", body)
        else:
            route, headers = path("v1", "authorities", id), if_match(ctx.field("revision"))
            outcome = await ctx.api.call("PUT", route, body=body, headers=headers)
    except ApiError as error:
        if error.status == 412 and id:
            return await _changed_meanwhile(ctx, id, record)
        return await _editor(ctx, record, error.status, refusal=error)
    return await _show_saved(ctx, record, outcome)


async def _show_saved(ctx: PageContext, typed: Record, outcome: Json) -> Response:
    """Go to the authority, unless the service kept less than was typed: then stay in the editor, and say what."""
    id = outcome["authorities"][0]["id"]
    try:
        current = await ctx.api.get(path("v1", "authorities", id, "record"))
    except ApiError:
        return show_outcome(ctx, outcome)
    record = Record.from_data(current["record"])
    fields, positions = losses.missing(typed, record), losses.overruled_positions(_base(ctx), typed, record)
    if not fields and not positions:
        return show_outcome(ctx, outcome)
    saved = {"fields": fields, "positions": positions, "change": outcome["change"]["id"]}
    return await _editor(ctx, record, id=id, saved=saved, **_as_read(current))


async def _changed_meanwhile(ctx: PageContext, id: str, mine: Record) -> Response:
    current = await ctx.api.get(path("v1", "authorities", id, "record"))
    history = await ctx.api.get(path("v1", "authorities", id, "history"), limit=1)
    base, theirs = _base(ctx), Record.from_data(current["record"])
    gone, come = drafts.difference(base.fields, theirs.fields)
    # A member's new records change an authority too, and leave no entry in its history.
    change = next((one for one in history["results"] if one["when"][:19] >= current["updated"][:19]), None)
    conflict = {"gone": gone, "come": come, "change": change}
    return await _editor(ctx, drafts.joined(base, mine, theirs), 412, conflict=conflict, **_as_read(current))


@pages.post("/authorities/{id}/establish", role="editor")
async def establish(ctx: PageContext) -> Response:
    """Establish an authority."""
    route = path("v1", "authorities", ctx.segment("id"), "establish")
    return show_outcome(ctx, await ctx.api.post(route, {}, revision=ctx.field("revision")))


@pages.post("/authorities/{id}/delete", role="editor")
async def delete(ctx: PageContext) -> Response:
    """Delete an authority."""
    route, headers = path("v1", "authorities", ctx.segment("id")), if_match(ctx.field("revision"))
    outcome = await ctx.api.call("DELETE", route, params={"why": ctx.field("reason")}, headers=headers)
    return show_outcome(ctx, outcome)
