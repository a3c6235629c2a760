"""Sending files, and seeing what became of them."""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import APIRouter, Path, Query, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel

from mustanad_cataloguing.privacy import may_be_private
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
from mustanad_ingest.domain.contribution import Contribution, ContributionView, without_file
from mustanad_ingest.domain.verdict import Outcome, Verdict
from mustanad_ingest.pipeline.preview import Preview, preview
from mustanad_ingest.storage import contributions, uploads, verdicts
from mustanad_ingest.storage.libraries import LIBRARIES, find_library, library_scope, saved_settings
from mustanad_marc.findings import Language
from mustanad_runtime.audience import Audience
from mustanad_runtime.auth import Caller
from mustanad_runtime.findings import ReportedFinding
from mustanad_runtime.web.dependencies import Contributor, OptionalCaller, require_library
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1/contributions", tags=["contributions"])

Limit = Annotated[int, Query(ge=1, le=1000)]
ReplaceAll = Annotated[bool, Query(description="It is all the library's records of its kind: withdraw the rest.")]
Force = Annotated[bool, Query(description="With `replace_all`: even if that is over a fifth of them.")]


class Contributions(BaseModel):
    results: list[ContributionView]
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
    replace_all: ReplaceAll = False,
    force: Force = False,
    together_with: Annotated[
        list[str] | None, Query(description="With `replace_all`: the contributions that hold the rest of the whole.")
    ] = None,
) -> ContributionView:
    """Send a file of records, as the body or as the form field `file`. It is safely stored when this answers."""
    code, runtime = await _contributing(caller, ingest, library), ingest.runtime
    for id in together_with or ():
        if (await contributions.find(runtime.store, id)).library != code:
            raise ProblemError(422, tr("Contribution {id} is not from {code}.").filled(id=id, code=code))
    settings = given.over(await saved_settings(runtime.store, code))
    body, own_name = await sent_file(request, ingest.settings.max_upload_bytes)
    contribution = await contributions.store_file(
        runtime, code, filename or own_name or "upload", caller.holder, body, settings
    )
    contribution.replace_all, contribution.force, contribution.together_with = replace_all, force, together_with or []
    async with runtime.unit_of_work(library_scope(code)) as work:
        contributions.enqueue(work, contribution)
    ingest.wake()
    response.headers["Location"] = f"{router.prefix}/{contribution.id}"
    return contribution


async def _contributing(caller: Caller, ingest: Ingest, library: str | None) -> str:
    if not (given := library or caller.library):
        raise ProblemError(422, tr("Name the contributing library with ?library=CODE."))
    code: str = (await find_library(ingest.runtime.store, given))["code"]
    require_library(caller, code)
    return code


@router.post("/preview", openapi_extra=UPLOAD)
async def preview_contribution(
    caller: Contributor,
    ingest: Ingest,
    request: Request,
    given: GivenSettings,
    library: Annotated[str | None, Query(description="Default: the token's library.")] = None,
    replace_all: ReplaceAll = False,
    force: Force = False,
) -> Preview:
    """How many records a file would add, replace, withdraw and leave. Nothing is loaded or kept."""
    runtime = ingest.runtime
    # An administrator may try a file before its library is registered.
    unknown = library and caller.has_role("admin") and not await runtime.store.get(LIBRARIES, library.casefold())
    code = library if library and unknown else await _contributing(caller, ingest, library)
    settings = given.over(await saved_settings(runtime.store, code))
    body, _ = await sent_file(request, ingest.settings.max_upload_bytes)
    return await preview(runtime, ingest.settings, code, body, settings, replace_all=replace_all, force=force)


@router.post("/{id}/revert", status_code=202)
async def revert_contribution(caller: Contributor, ingest: Ingest, id: str) -> ContributionView:
    """Put back what it replaced or withdrew and remove what it added, except where a later one has changed a record."""
    library = (await contributions.find(ingest.runtime.store, id)).library
    require_library(caller, library)
    async with ingest.runtime.unit_of_work(library_scope(library)) as work:
        reverted = await contributions.find(work, id)
        if reverted.action == "revert":
            raise ProblemError(
                409,
                tr("Contribution {id} is a revert. Send the file of {reverts} again instead.").filled(
                    id=id, reverts=reverted.reverts
                ),
            )
        if not reverted.finished:
            raise ProblemError(
                409, tr("Contribution {id} is still being loaded. Revert it when it has finished.").filled(id=id)
            )
        revert = without_file(library, caller.holder, action="revert", reverts=id)
        reverted.reverted_by = revert.id
        contributions.save(work, reverted)
        contributions.enqueue(work, revert)
    ingest.wake()
    return revert


@router.get("")
async def list_contributions(
    caller: OptionalCaller,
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
    return Contributions(results=[await _as_seen(caller, ingest, lang, one) for one in results], next=following)


@router.get("/{id}")
async def get_contribution(caller: OptionalCaller, ingest: Ingest, id: str, lang: Language = "en") -> ContributionView:
    """A contribution's state, progress and counts. `lang` is the language of `failure`."""
    return await _as_seen(caller, ingest, lang, await contributions.find(ingest.runtime.store, id))


async def _sees_private(caller: Caller | None, ingest: Ingest, contribution: Contribution) -> bool:
    library = await find_library(ingest.runtime.store, contribution.library)
    return Audience(caller, [library["code"]] * library.get("publishes_private", False)).sees_private(library["code"])


def _public(verdict: Verdict) -> Verdict:
    """Without the name of the file in an archive, and the findings that may quote a private field."""
    findings = [one for one in verdict.findings if not (one.tag and may_be_private(one.tag))]
    return verdict.model_copy(update={"place": verdict.place.rpartition(", ")[2], "findings": findings})


async def _verdicts_for(
    caller: Caller | None, ingest: Ingest, contribution: Contribution, language: Language, after: int = 0
) -> AsyncIterator[Verdict]:
    whole = await _sees_private(caller, ingest, contribution)
    async for verdict in verdicts.read(ingest.runtime.store, contribution.id, language, after):
        yield verdict if whole else _public(verdict)


async def _as_seen(
    caller: Caller | None, ingest: Ingest, language: Language, contribution: Contribution
) -> Contribution:
    if not await _sees_private(caller, ingest, contribution):
        contribution.filename = ""
    contribution.held_back = contribution.held_back_translations.get(language, contribution.held_back)
    if contribution.failure and (refusal := await verdicts.refusal(ingest.runtime.store, contribution.id, language)):
        contribution.failure = " ".join(filter(None, (refusal.message, refusal.mend)))
    return contribution


@router.get("/{id}/verdicts")
async def list_verdicts(
    caller: OptionalCaller,
    ingest: Ingest,
    id: str,
    outcome: Outcome | None = None,
    findings: Annotated[bool, Query(description="Only the records that have findings.")] = False,
    lang: Language = "en",
    cursor: Annotated[int, Query(ge=0, lt=10**12)] = 0,
    limit: Limit = 100,
) -> Verdicts:
    """The verdict on each record, in file order."""
    contribution = await contributions.find(ingest.runtime.store, id)
    results: list[Verdict] = []
    async for verdict in _verdicts_for(caller, ingest, contribution, lang, cursor):
        if outcome in (None, verdict.outcome) and (verdict.findings or not findings):
            if len(results) == limit:
                return Verdicts(results=results, next=results[-1].position)
            results.append(verdict)
    return Verdicts(results=results, next=None)


@router.get("/{id}/report", response_class=Response, responses=REPORT)
async def get_report(caller: OptionalCaller, ingest: Ingest, id: str, choices: ReportChoices) -> Response:
    """What is wrong with each record and how to mend it, as far as the file has been read."""
    store, report = ingest.runtime.store, choices.report()
    contribution = await contributions.find(store, id)
    if failure := contribution.failure:
        ours = ReportedFinding(rule="reader", severity="error", tag=None, occurrence=None, message=failure, mend=None)
        report.failure = await verdicts.refusal(store, id, choices.lang) or ours

    async def pieces() -> AsyncIterator[str]:
        yield report.opening()
        async for verdict in _verdicts_for(caller, ingest, contribution, choices.lang):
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
        raise ProblemError(
            404, tr("Record {position} of contribution {id} was not rejected.").filled(position=position, id=id)
        )
    return Response(data, media_type=BYTES, headers=AS_FILE)
