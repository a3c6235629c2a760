"""Errors as RFC 9457 problem documents."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from pydantic import BaseModel, ConfigDict
from starlette.exceptions import HTTPException

from mustanad_runtime.errors import UnavailableError

log = logging.getLogger(__name__)

PROBLEM_JSON = "application/problem+json"


class Problem(BaseModel):
    """What went wrong, by RFC 9457. Some problems carry further members."""

    model_config = ConfigDict(extra="allow")

    type: str = "about:blank"
    title: str
    status: int
    detail: str


class ProblemError(Exception):
    """Raise it anywhere under a route to answer with a problem document."""

    def __init__(self, status: int, detail: str, *, headers: Mapping[str, str] | None = None, **members: Any) -> None:
        super().__init__(detail)
        self.status, self.detail, self.headers, self.members = status, detail, headers, members

    def response(self) -> Response:
        detail = self.detail.encode(errors="replace").decode()
        problem = Problem(title=HTTPStatus(self.status).phrase, status=self.status, detail=detail, **self.members)
        return Response(problem.model_dump_json(), self.status, self.headers, PROBLEM_JSON)


#: For the OpenAPI document: any route may answer with a problem.
PROBLEM_RESPONSES: dict[int | str, dict[str, Any]] = {
    status: {"description": description, "content": {PROBLEM_JSON: {"schema": Problem.model_json_schema()}}}
    for status, description in (("4XX", "The request cannot be met."), ("5XX", "The service cannot answer now."))
}


async def _problem_response(request: Request, error: Exception) -> Response:
    match error:
        case ProblemError():
            problem = error
        case HTTPException():
            problem = ProblemError(error.status_code, error.detail, headers=error.headers)
        case RequestValidationError():
            faults = [f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors()[:10]]
            problem = ProblemError(422, "; ".join(faults))
        case UnavailableError() | OSError():
            log.warning("cannot answer", extra={"reason": str(error)})
            detail = (
                "The store, the bus or the disk cannot be used just now; the service's log says why. Try again shortly."
            )
            problem = ProblemError(503, detail, headers={"Retry-After": "2"})
        case _:
            problem = ProblemError(500, "The service failed on this request; its log says why.")
    return problem.response()


def add_problem_handlers(app: FastAPI) -> None:
    for kind in (ProblemError, HTTPException, RequestValidationError, UnavailableError, OSError, Exception):
        app.add_exception_handler(kind, _problem_response)
