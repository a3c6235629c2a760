"""Checking a file without loading it, how a library's files are read, and the originals of converted records."""

import tempfile
from collections.abc import AsyncIterator
from contextlib import ExitStack
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from starlette.concurrency import iterate_in_threadpool

from mustanad_contracts.records import RecordKind, record_key
from mustanad_i18n import tr
from mustanad_ingest.api.dependencies import (
    AS_FILE,
    BYTES,
    DOWNLOAD,
    REPORT,
    UPLOAD,
    GivenSettings,
    Ingest,
    ReportChoices,
    sent_file,
)
from mustanad_ingest.domain.reading_settings import ReadingSettings
from mustanad_ingest.pipeline.validation import validate
from mustanad_ingest.storage import originals
from mustanad_ingest.storage.libraries import READING_SETTINGS, find_library, library_scope, saved_settings
from mustanad_runtime.web.dependencies import Contributor, require_library
from mustanad_runtime.web.problems import ProblemError
from mustanad_text.folding import tidy

router = APIRouter(prefix="/v1", tags=["contributions"])


@router.post("/validate", response_class=Response, responses=REPORT, openapi_extra=UPLOAD)
async def validate_file(
    caller: Contributor,
    ingest: Ingest,
    request: Request,
    given: GivenSettings,
    choices: ReportChoices,
    library: Annotated[str | None, Query(description="Whose settings to read it by. Default: the token's.")] = None,
) -> Response:
    """The report that a file would get as a contribution. Nothing is loaded or kept."""
    runtime = ingest.runtime
    if code := library or caller.library:
        given = given.over(await saved_settings(runtime.store, (await find_library(runtime.store, code))["code"]))
    body, _ = await sent_file(request, ingest.settings.max_upload_bytes)
    runtime.folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        stream = stack.enter_context(tempfile.TemporaryFile(dir=runtime.folder))
        async for chunk in body:
            stream.write(chunk)
        stream.seek(0)
        held = stack.pop_all()

    async def pieces() -> AsyncIterator[str]:
        with held:
            async for piece in iterate_in_threadpool(
                validate(stream, given.options(ingest.settings), choices.report())
            ):
                yield piece

    return choices.response(pieces())


@router.get("/libraries/{code}/settings")
async def get_reading_settings(ingest: Ingest, code: str) -> ReadingSettings:
    """How the library's files are read where their bytes do not settle it."""
    store = ingest.runtime.store
    return await saved_settings(store, (await find_library(store, code))["code"])


@router.put("/libraries/{code}/settings")
async def keep_reading_settings(
    caller: Contributor, ingest: Ingest, code: str, settings: ReadingSettings
) -> ReadingSettings:
    """Replace the library's settings. They apply to the files that come from now on."""
    code = (await find_library(ingest.runtime.store, code))["code"]
    require_library(caller, code)
    async with ingest.runtime.unit_of_work(library_scope(code)) as work:
        work.put(READING_SETTINGS, code, settings.model_dump())
    return settings


@router.get("/libraries/{code}/original", response_class=Response, responses=DOWNLOAD)
async def download_original(
    caller: Contributor,
    ingest: Ingest,
    code: str,
    record: Annotated[str, Query(description="Its 001.", max_length=250)],
    kind: RecordKind = "bibliographic",
) -> Response:
    """The bytes from which a record was converted to MARC 21. `Mustanad-Converted-From` says what they are."""
    code = (await find_library(ingest.runtime.store, code))["code"]
    require_library(caller, code)
    found = await originals.find(ingest.runtime.store, record_key(code, kind, tidy(record)))
    if not found:
        raise ProblemError(
            404,
            tr("{code} has no {kind} record {record} that was converted to MARC 21.").filled(
                code=code, kind=kind, record=record
            ),
        )
    return Response(found[1], media_type=BYTES, headers={**AS_FILE, "Mustanad-Converted-From": found[0]})
