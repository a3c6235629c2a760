"""Errors as RFC 9457 problem documents."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any, get_args

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from pydantic import BaseModel, ConfigDict
from starlette.datastructures import QueryParams
from starlette.exceptions import HTTPException
from starlette.types import Scope

from mustanad_i18n import InputError, Language, Phrase, tr
from mustanad_marc.findings import Finding
from mustanad_runtime.errors import (
    ConflictError,
    ExpiredError,
    InvalidError,
    NotFoundError,
    NotReadyError,
    RequestError,
    SetupError,
    StaleError,
    UnavailableError,
)
from mustanad_runtime.findings import reported

log = logging.getLogger(__name__)

PROBLEM_JSON = "application/problem+json"


#: The one place where the services' own errors meet HTTP.
_STATUSES = {
    NotFoundError: 404, ConflictError: 409, ExpiredError: 410, StaleError: 412, InvalidError: 422, NotReadyError: 503,
}  # fmt: skip


#: pydantic's messages are English. These stand in for them, by the start of its type of error.
_INVALID_INPUT = {
    ("missing", "string_too_short", "too_short"): tr("This must be given."),
    ("string_too_long", "too_long"): tr("This is too long."),
    ("int_", "float_"): tr("This must be a number."),
    ("greater_than", "less_than"): tr("This number is out of range."),
}


class Problem(BaseModel):
    """What went wrong, by RFC 9457. Some problems carry further members."""

    model_config = ConfigDict(extra="allow")

    type: str = "about:blank"
    title: str
    status: int
    detail: str


class ProblemError(Exception):
    """Raise it in a route to answer with a problem document. Code below the routes raises a `RequestError`."""

    def __init__(
        self, status: int, detail: str | Phrase, *, headers: Mapping[str, str] | None = None, **members: Any
    ) -> None:
        self.message = detail if isinstance(detail, Phrase) else Phrase(detail, detail, detail)
        self.status, self.detail, self.headers, self.members = status, self.message.en, headers, members
        super().__init__(self.detail)

    def response(self, request: Scope | None = None) -> Response:
        """Make the answer, in the language that the request's `lang` asks for."""
        asked = QueryParams(request.get("query_string", b"") if request else b"").get("lang")
        language: Language = next((known for known in get_args(Language) if known == asked), "en")
        detail = self.message.say(language).encode(errors="replace").decode()
        members = {name: _shown(value, language) for name, value in self.members.items()}
        problem = Problem(title=HTTPStatus(self.status).phrase, status=self.status, detail=detail, **members)
        return Response(problem.model_dump_json(), self.status, self.headers, PROBLEM_JSON)


def _shown(member: object, language: Language) -> object:
    if isinstance(member, list):
        return [reported(one, language).model_dump() if isinstance(one, Finding) else one for one in member]
    return member


def _validation_message(fault: Mapping[str, Any]) -> Phrase:
    if isinstance(cause := fault.get("ctx", {}).get("error"), InputError):
        message = cause.message
    else:
        known = (text for kinds, text in _INVALID_INPUT.items() if fault["type"].startswith(kinds))
        message = next(known, tr("This value cannot be used."))._replace(en=fault["msg"])
    return Phrase(*(f"{'.'.join(map(str, fault['loc']))}: {text}" for text in message))


#: For the OpenAPI document: any route may answer with a problem.
PROBLEM_RESPONSES: dict[int | str, dict[str, Any]] = {
    status: {"description": description, "content": {PROBLEM_JSON: {"schema": Problem.model_json_schema()}}}
    for status, description in (("4XX", "The request cannot be met."), ("5XX", "The service cannot answer now."))
}


async def problem_response(request: Request, error: Exception) -> Response:
    """Answer any error with a problem document."""
    match error:
        case ProblemError():
            problem = error
        case RequestError():
            status = next(status for kind, status in _STATUSES.items() if isinstance(error, kind))
            headers = {"Retry-After": "5"} if isinstance(error, NotReadyError) else None
            problem = ProblemError(status, error.message, headers=headers, **error.details)
        case HTTPException():
            problem = ProblemError(error.status_code, error.detail, headers=error.headers)
        case RequestValidationError():
            faults = map(_validation_message, error.errors()[:10])
            problem = ProblemError(422, Phrase(*map("; ".join, zip(*faults, strict=True))))
        case UnavailableError() | OSError():
            log.warning("cannot answer", extra={"reason": str(error)})
            detail = tr(
                "The store, the bus or the disk cannot be used just now; the service's log says why. Try again shortly."
            )
            problem = ProblemError(503, detail, headers={"Retry-After": "2"})
        case SetupError():
            problem = ProblemError(503, str(error))
        case _:
            problem = ProblemError(500, tr("The service failed on this request; its log says why."))
    return problem.response(request.scope)


def add_problem_handlers(app: FastAPI) -> None:
    """Make an application answer every error with a problem document."""
    for kind in (
        ProblemError,
        RequestError,
        HTTPException,
        RequestValidationError,
        UnavailableError,
        SetupError,
        OSError,
        Exception,
    ):
        app.add_exception_handler(kind, problem_response)
