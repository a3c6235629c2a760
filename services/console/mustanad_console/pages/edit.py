"""The MARC editor, for a new authority or an existing one; and establishing and deleting."""

import json
from typing import Any

from starlette.responses import Response

from mustanad_console import drafts
from mustanad_console.api import ApiError, Json, if_match, path
from mustanad_console.pages.changes import show_outcome
from mustanad_console.routing import Pages
from mustanad_console.visit import Visit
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


def _typed(visit: Visit) -> tuple[Record, list[str]]:
    """The record in the form, with what was pasted or taken from an offer; and the pasted lines that are no fields."""
    record = drafts.read_inputs((name, value) for name, value in visit.form.multi_items() if isinstance(value, str))
    added, unread = drafts.read_lines(visit.field("offer") + "\n" + visit.field("pasted"))
    return drafts.with_fields(record, added), unread


def _built(visit: Visit) -> list[Field]:
    """The fields that the heading builder sent along."""
    return drafts.read_lines("\n".join(visit.request.query_params.getlist("field")))[0]


async def _checks(visit: Visit, record: Record) -> dict[str, Any]:
    malformed = drafts.malformed(record)
    checks: dict[str, Any] = {"malformed": malformed, "checked": None, "unchecked": None}
    if not malformed and any(value for field in record.fields for _, value in field.subfields):
        try:
            checks["checked"] = await visit.api.post("/v1/checks", {"record": record.to_data()})
        except ApiError as error:
            checks["unchecked"] = error
    return checks


async def _editor(visit: Visit, record: Record, status: int = 200, **context: Any) -> Response:
    """`base` is the record as it was read, and `revision` its revision. A new record has neither."""
    id = visit.request.path_params.get("id")
    sent = {name: visit.field(name) for name in ("base", "revision", "heading")}
    quiet: dict[str, Any] = {"refusal": None, "conflict": None, "unread": []}
    context = sent | quiet | await _checks(visit, record) | context
    return visit.page("edit/editor.html", status, id=id, record=record, kinds=_BLANK_HEADINGS, **context)


def _as_read(current: Json) -> dict[str, Any]:
    return {"base": json.dumps(current["record"]), "revision": current["revision"], "heading": current["heading"]}


@pages.get("/new", role="editor")
async def new(visit: Visit) -> Response:
    blank = Record("", (), (_BLANK_HEADINGS.get(visit.query("type"), _BLANK_HEADINGS["person"]), _BLANK_SOURCE))
    return await _editor(visit, drafts.with_fields(blank, _built(visit)))


@pages.get("/authorities/{id}/edit", role="editor")
async def edit(visit: Visit) -> Response:
    current = await visit.api.get(path("v1", "authorities", visit.segment("id"), "record"))
    if current["status"] in ("merged", "deleted"):
        return visit.go(path("authorities", current["id"]))
    record = drafts.with_fields(Record.from_data(current["record"]), _built(visit))
    return await _editor(visit, record, **_as_read(current))


@pages.post("/check", role="editor")
async def check(visit: Visit) -> Response:
    return visit.page("edit/checks.html", **await _checks(visit, _typed(visit)[0]))


@pages.post("/new", role="editor")
@pages.post("/authorities/{id}/edit", role="editor")
async def save(visit: Visit) -> Response:
    """Whatever goes wrong, the answer is the editor with all that was typed."""
    record, unread = _typed(visit)
    if unread or drafts.malformed(record) or not visit.field("save"):
        return await _editor(visit, record, unread=unread)
    id, body = visit.request.path_params.get("id"), {"record": record.to_data(), "why": visit.field("reason")}
    try:
        if id is None:
            return show_outcome(visit, await visit.api.post("/v1/authorities", body))
        route, headers = path("v1", "authorities", id), if_match(visit.field("revision"))
        return show_outcome(visit, await visit.api.call("PUT", route, body=body, headers=headers))
    except ApiError as error:
        if error.status == 412 and id:
            return await _changed_meanwhile(visit, id, record)
        return await _editor(visit, record, error.status, refusal=error)


async def _changed_meanwhile(visit: Visit, id: str, mine: Record) -> Response:
    current = await visit.api.get(path("v1", "authorities", id, "record"))
    history = await visit.api.get(path("v1", "authorities", id, "history"), limit=1)
    theirs = Record.from_data(current["record"])
    try:
        base = Record.from_data(json.loads(visit.field("base")))
    except (ValueError, KeyError, TypeError):
        base = Record("")
    gone, come = drafts.difference(base.fields, theirs.fields)
    # A member's new records change an authority too, and leave no entry in its history.
    change = next((one for one in history["results"] if one["when"][:19] >= current["updated"][:19]), None)
    conflict = {"gone": gone, "come": come, "change": change}
    return await _editor(visit, drafts.joined(base, mine, theirs), 412, conflict=conflict, **_as_read(current))


@pages.post("/authorities/{id}/establish", role="editor")
async def establish(visit: Visit) -> Response:
    route = path("v1", "authorities", visit.segment("id"), "establish")
    return show_outcome(visit, await visit.api.post(route, {}, revision=visit.field("revision")))


@pages.post("/authorities/{id}/delete", role="editor")
async def delete(visit: Visit) -> Response:
    route, headers = path("v1", "authorities", visit.segment("id")), if_match(visit.field("revision"))
    outcome = await visit.api.call("DELETE", route, params={"why": visit.field("reason")}, headers=headers)
    return show_outcome(visit, outcome)
