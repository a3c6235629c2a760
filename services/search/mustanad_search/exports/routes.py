"""Exports."""

from typing import Annotated

from fastapi import APIRouter
from fastapi.responses import StreamingResponse

from mustanad_runtime.web.dependencies import provided
from mustanad_search.exports.changes import Changes
from mustanad_search.exports.links import link_lines
from mustanad_search.records import library_code

router = APIRouter(prefix="/v1", tags=["exports"])

Exports = Annotated[Changes, provided(Changes)]


@router.get("/exports/links", response_class=StreamingResponse)
async def export_links(exports: Exports, library: str | None = None) -> StreamingResponse:
    """A JSON line for each name heading, with the authority that it is linked to."""
    store = exports.runtime.store
    code = None if library is None else await library_code(store, library)
    return StreamingResponse(link_lines(store, code), media_type="application/x-ndjson")
