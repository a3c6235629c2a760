"""Sending a file, following it, and taking back the report, the corrected records and what they change."""

import asyncio
from collections.abc import AsyncIterator
from typing import Any
from urllib.parse import quote

from starlette.responses import Response, StreamingResponse

from mustanad_console.api import path
from mustanad_console.page_context import PageContext
from mustanad_console.pages.uploads import uploaded_file
from mustanad_console.routing import Pages

pages = Pages()

RECORD_FORMATS = {"marcxml": "xml", "marc": "mrc", "mrk": "mrk", "json": "json"}
_REPORT_FORMATS = {"csv": "csv", "text": "txt", "json": "json"}
_CHOICES = ("library", "encoding", "flavour", "name_type")
_VERDICTS = 25
_CHANGES = 100
_WISHES: dict[str, dict[str, object]] = {"links": {"flip": False}, "established": {"established_only": True}}
_FILTERS: dict[str, dict[str, object]] = {"findings": {"findings": True}, "rejected": {"outcome": "rejected"}}


@pages.get("/contribute")
async def contribute(ctx: PageContext) -> Response:
    """Show the upload form and the latest contributions."""
    own = ctx.session.library if ctx.session and not ctx.may("admin") else None
    libraries, sent = await asyncio.gather(
        ctx.api.get("/v1/libraries"),
        ctx.api.get("/v1/contributions", library=own, cursor=ctx.query("cursor"), limit=15),
    )
    names = {library["code"]: library["name"] for library in libraries["results"]}
    allowed = {code: name for code, name in names.items() if ctx.acts_for(code)}
    return ctx.page("contribute/send.html", libraries=names, allowed=allowed, sent=sent, formats=RECORD_FORMATS)


@pages.post("/contribute", role="contributor")
async def send(ctx: PageContext) -> Response:
    """Send a file to ingest."""
    if (upload := uploaded_file(ctx)) is None:
        return ctx.go("/contribute")
    params = {choice: upload.setting(choice) for choice in _CHOICES} | {"filename": upload.name}
    contribution = await ctx.api.call("POST", "/v1/contributions", params=params, content=upload.content)
    return ctx.go(path("contributions", contribution["id"]))


async def _on_its_way(ctx: PageContext) -> bool:
    """Whether records are still to be linked or indexed. Asked in the order in which they flow."""
    for name, waits_on in (("ingest", ["outbox"]), ("authority", ["lag", "outbox"]), ("search", ["lag"])):
        status = await ctx.api.optional(f"/v1/services/{name}")
        if status is None or any(status[figure] for figure in waits_on):
            return True
    return False


@pages.get("/contributions/{id}")
async def report(ctx: PageContext) -> Response:
    """Show a contribution's progress and report."""
    route, shown = path("v1", "contributions", ctx.segment("id")), ctx.query("show", "findings")
    contribution, verdicts, linking, warnings = await ctx.api.get(route), None, True, None
    if contribution["finished"]:
        linking = await _on_its_way(ctx)
        wanted = {"cursor": ctx.whole_number("cursor"), "limit": _VERDICTS, **_FILTERS.get(shown, {})}
        verdicts = await ctx.api.get(f"{route}/verdicts", **wanted)
        warnings = await ctx.api.optional("/v1/warnings", contribution=contribution["id"])
    return ctx.page(
        "contribute/report.html",
        contribution=contribution,
        verdicts=verdicts,
        warnings=warnings,
        linking=linking,
        shown=shown,
        libraries=await ctx.library_names(),
        formats=RECORD_FORMATS,
    )


@pages.post("/contributions/{id}/revert", role="contributor")
async def revert(ctx: PageContext) -> Response:
    """Revert a contribution."""
    queued = await ctx.api.post(path("v1", "contributions", ctx.segment("id"), "revert"), {})
    return ctx.go(path("contributions", queued["id"]))


async def _download(ctx: PageContext, route: str, name: str, **params: Any) -> Response:
    """Passed on as it comes, under the visitor's token."""
    answer = await ctx.api.open("GET", route, params=params, headers={"Accept": "*/*"})

    async def body() -> AsyncIterator[bytes]:
        try:
            async for chunk in answer.aiter_bytes():
                yield chunk
        finally:
            await answer.aclose()

    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    return StreamingResponse(body(), headers=headers, media_type=answer.headers.get("content-type"))


@pages.get("/contributions/{id}/report")
async def download_report(ctx: PageContext) -> Response:
    """Download a contribution's report."""
    id, format = ctx.segment("id"), ctx.query("format", "csv")
    name = f"report-{id}.{_REPORT_FORMATS.get(format)}"
    return await _download(ctx, path("v1", "contributions", id, "report"), name, format=format)


@pages.get("/contributions/{id}/rejected/{position}", role="contributor")
async def download_rejected(ctx: PageContext) -> Response:
    """Download the bytes of a rejected record."""
    id, position = ctx.segment("id"), ctx.segment("position")
    return await _download(ctx, path("v1", "contributions", id, "rejected", position), f"rejected-{position}.dat")


def _wishes(ctx: PageContext) -> dict[str, object]:
    """The choice of headings in the form, as parameters of the exports."""
    headings = ctx.query("headings")
    return _WISHES.get(headings, {"script": headings})


@pages.get("/corrected")
async def download_corrected(ctx: PageContext) -> Response:
    """Download a library's corrected records."""
    library, format = ctx.query("library"), ctx.query("format", "marcxml")
    name = f"{library or 'all'}-corrected.{RECORD_FORMATS.get(format)}"
    return await _download(ctx, "/v1/exports/records", name, library=library, format=format, **_wishes(ctx))


@pages.get("/corrected/changes")
async def changes(ctx: PageContext) -> Response:
    """Show what a library's corrected records change."""
    library, shown, offset = ctx.query("library"), ctx.query("show", "changed"), ctx.whole_number("cursor")
    part = {"outcome": shown, "offset": offset, "limit": _CHANGES}
    report = await ctx.api.get("/v1/exports/changes", library=library, **part, **_wishes(ctx))
    following = offset + _CHANGES if offset + _CHANGES < report["summary"][shown] else None
    libraries = await ctx.library_names()
    return ctx.page(
        "contribute/changes.html",
        report=report,
        shown=shown,
        following=following,
        libraries=libraries,
        formats=RECORD_FORMATS,
    )


@pages.get("/corrected/changes/report")
async def download_changes(ctx: PageContext) -> Response:
    """Download the report of changes."""
    library, format = ctx.query("library"), ctx.query("format", "csv")
    name = f"{library}-changes.{_REPORT_FORMATS.get(format)}"
    return await _download(ctx, "/v1/exports/changes", name, library=library, format=format, **_wishes(ctx))
