"""Sending files, and seeing what became of them."""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import APIRouter, Path, Query, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel

from mustanad_ingest import contributions, uploads, verdicts
from mustanad_ingest.contributions import Contribution
from mustanad_ingest.libraries import find_library, library_scope
from mustanad_ingest.reading_settings import kept_settings
from mustanad_ingest.routes.members import Ingest
from mustanad_ingest.routes.sending import (
    AS_FILE,
    BYTES,
    DOWNLOAD,
    REPORT,
    UPLOAD,
    GivenSettings,
    ReportChoices,
    sent_file,
)
from mustanad_ingest.verdicts import Outcome, Verdict
from mustanad_marc.findings import Language
from mustanad_runtime.web.dependencies import Contributor, require_library
from mustanad_runtime.web.findings import ReportedFinding
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1/contributions", tags=["contributions"])

Limit = Annotated[int, Query(ge=1, le=1000)]


class Contributions(BaseModel):
    results: list[Contribution]
    next: str | None


class Verdicts(BaseModel):
    results: list[Verdict]
    next: int | None


@router.post("", status_code=202, openapi_extra=UPLOAD)
async def contribute(
    caller: Contributor,
    ingest: Ingest,
    request: Request,
    response: Response,
    given: GivenSettings,
    library: Annotated[str | None, Query(description="Default: the token's library.")] = None,
    filename: Annotated[str | None, Query(max_length=255)] = None,
) -> Contribution:
    """Send a file of records, as the body or as the form field `file`. It is safely stored when this answers."""
    if not (code := library or caller.library):
        raise ProblemError(422, "Name the contributing library with ?library=CODE.")
    code = (await find_library(ingest.runtime.store, code))["code"]
    require_library(caller, code)
    runtime = ingest.runtime
    settings = given.over(await kept_settings(runtime.store, code))
    body, own_name = await sent_file(request, ingest.settings.max_upload_bytes)
    contribution = await contributions.store(
        runtime, code, filename or own_name or "upload", caller.holder, body, settings
    )
    async with runtime.work(library_scope(code)) as work:
        contributions.enqueue(work, contribution)
    ingest.wake()
    response.headers["Location"] = f"{router.prefix}/{contribution.id}"
    return contribution


@router.get("")
async def list_contributions(
    ingest: Ingest,
    library: str | None = None,
    unfinished: bool = False,
    cursor: str | None = None,
    limit: Limit = 50,
    lang: Language = "en",
) -> Contributions:
    """Contributions, the newest first."""
    store = ingest.runtime.store
    code = (await find_library(store, library))["code"] if library else None
    results, following = await contributions.newest_first(store, code, unfinished, cursor, limit)
    return Contributions(results=[await _said_in(ingest, lang, one) for one in results], next=following)


@router.get("/{id}")
async def get_contribution(ingest: Ingest, id: str, lang: Language = "en") -> Contribution:
    """A contribution's state, progress and counts. `lang` is the language of `failure`."""
    return await _said_in(ingest, lang, await contributions.find(ingest.runtime.store, id))


async def _said_in(ingest: Ingest, language: Language, contribution: Contribution) -> Contribution:
    if contribution.failure and (refusal := await verdicts.refusal(ingest.runtime.store, contribution.id, language)):
        contribution.failure = " ".join(filter(None, (refusal.message, refusal.mend)))
    return contribution


@router.get("/{id}/verdicts")
async def list_verdicts(
    ingest: Ingest,
    id: str,
    outcome: Outcome | None = None,
    findings: Annotated[bool, Query(description="Only the records that have findings.")] = False,
    lang: Language = "en",
    cursor: Annotated[int, Query(ge=0, lt=10**12)] = 0,
    limit: Limit = 100,
) -> Verdicts:
    """The verdict on each record, in file order."""
    await contributions.find(ingest.runtime.store, id)
    results: list[Verdict] = []
    async for verdict in verdicts.read(ingest.runtime.store, id, lang, cursor):
        if outcome in (None, verdict.outcome) and (verdict.findings or not findings):
            if len(results) == limit:
                return Verdicts(results=results, next=results[-1].position)
            results.append(verdict)
    return Verdicts(results=results, next=None)


@router.get("/{id}/report", response_class=Response, responses=REPORT)
async def get_report(ingest: Ingest, id: str, choices: ReportChoices) -> Response:
    """What is wrong with each record and how to mend it, as far as the file has been read."""
    store, report = ingest.runtime.store, choices.report()
    failure = (await contributions.find(store, id)).failure
    if failure:
        ours = ReportedFinding(rule="reader", severity="error", tag=None, occurrence=None, message=failure, mend=None)
        report.failure = await verdicts.refusal(store, id, choices.lang) or ours

    async def pieces() -> AsyncIterator[str]:
        yield report.opening()
        async for verdict in verdicts.read(store, id, choices.lang):
            if text := report.add(verdict):
                yield text
        yield report.closing()

    return choices.response(pieces())


@router.get("/{id}/file", response_class=Response, responses=DOWNLOAD)
async def download_file(caller: Contributor, ingest: Ingest, id: str) -> Response:
    """The file, byte for byte as it was received."""
    require_library(caller, (await contributions.find(ingest.runtime.store, id)).library)
    return StreamingResponse(uploads.read(ingest.runtime.store, id), media_type=BYTES, headers=AS_FILE)


@router.get("/{id}/rejected/{position}", response_class=Response, responses=DOWNLOAD)
async def download_rejected(
    caller: Contributor, ingest: Ingest, id: str, position: Annotated[int, Path(ge=1, lt=10**12)]
) -> Response:
    """The bytes of one rejected record."""
    require_library(caller, (await contributions.find(ingest.runtime.store, id)).library)
    data = await verdicts.rejected_bytes(ingest.runtime.store, id, position)
    if data is None:
        raise ProblemError(404, f"Record {position} of contribution {id} was not rejected.")
    return Response(data, media_type=BYTES, headers=AS_FILE)
