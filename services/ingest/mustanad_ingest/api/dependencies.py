"""What the routes are given: the job queue, an uploaded file, its reading settings and the choice of report."""

from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Query, Request
from fastapi.responses import StreamingResponse
from starlette.datastructures import UploadFile
from starlette.types import Message

from mustanad_i18n import tr
from mustanad_ingest.domain.reading_settings import Flavour, NameType, ReadingSettings
from mustanad_ingest.domain.report import MEDIA_TYPES, Report, ReportFormat, WholeReport
from mustanad_ingest.pipeline.workers import WorkerPool
from mustanad_marc.findings import Language, Severity
from mustanad_runtime.web.dependencies import provided
from mustanad_runtime.web.problems import ProblemError

BYTES = "application/octet-stream"
_BINARY = {"schema": {"type": "string", "format": "binary"}}
_TEXT = {"schema": {"type": "string"}}
_FORM = {"schema": {"type": "object", "properties": {"file": _BINARY["schema"]}, "required": ["file"]}}
UPLOAD = {"requestBody": {"required": True, "content": {BYTES: _BINARY, "multipart/form-data": _FORM}}}
DOWNLOAD: dict[int | str, dict[str, Any]] = {200: {"content": {BYTES: _BINARY}}}
REPORT: dict[int | str, dict[str, Any]] = {
    200: {"model": WholeReport, "content": {"text/plain": _TEXT, "text/csv": _TEXT}}
}
AS_FILE = {"Content-Disposition": "attachment", "X-Content-Type-Options": "nosniff"}


async def _given_settings(
    encoding: Annotated[str | None, Query(description="The code page, if it is not Unicode.")] = None,
    flavour: Flavour | None = None,
    profile: Annotated[str | None, Query(description="An ISIS profile: a shipped name, or one as JSON.")] = None,
    name_type: NameType | None = None,
    id_field: Annotated[str | None, Query(description="Where the record's number is, such as 999c.")] = None,
) -> ReadingSettings:
    try:
        return ReadingSettings.of(
            encoding=encoding, flavour=flavour, profile=profile, name_type=name_type, id_field=id_field
        )
    except ValueError as error:
        raise ProblemError(422, str(error)) from None


GivenSettings = Annotated[ReadingSettings, Depends(_given_settings)]
"""For this one file, over those that are kept for the library."""


@dataclass
class _ReportChoices:
    format: ReportFormat = "json"
    lang: Language = "en"
    severity: Annotated[Severity, Query(description="The least that is shown.")] = "notice"

    def report(self) -> Report:
        return Report(self.format, self.lang, self.severity)

    def response(self, pieces: AsyncIterator[str]) -> StreamingResponse:
        headers = {"X-Content-Type-Options": "nosniff", "Content-Language": self.lang}
        if self.format == "csv":
            headers["Content-Disposition"] = 'attachment; filename="report.csv"'
        return StreamingResponse(pieces, media_type=MEDIA_TYPES[self.format], headers=headers)


ReportChoices = Annotated[_ReportChoices, Depends()]


async def sent_file(request: Request, limit: int) -> tuple[AsyncIterator[bytes], str | None]:
    """The body or the form field `file`, and its name. Past the limit, nothing more of it is read."""
    too_large = ProblemError(
        413,
        tr(
            "The file is over the limit of {limit} bytes (MUSTANAD_MAX_UPLOAD_BYTES). Gzip it, or send it in parts."
        ).filled(limit=f"{limit:,}"),
    )
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and (len(declared) > 20 or int(declared) > limit):
        raise too_large
    received = 0

    async def receive() -> Message:
        nonlocal received
        message = await request.receive()
        if message["type"] == "http.disconnect":
            raise ProblemError(400, tr("The connection closed before the whole file had come."))
        received += len(message.get("body", b""))
        if received > limit:
            raise too_large
        return message

    counted = Request(request.scope, receive)
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return counted.stream(), None
    file = (await counted.form(max_files=1)).get("file")
    if not isinstance(file, UploadFile):
        raise ProblemError(422, tr("The form has no file in the field `file`."))
    return _chunks(file), (file.filename or "")[:255]


async def _chunks(file: UploadFile) -> AsyncIterator[bytes]:
    try:
        while chunk := await file.read(1 << 20):
            yield chunk
    finally:
        await file.close()


Ingest = Annotated[WorkerPool, provided(WorkerPool)]
