"""Routes for `mustanad backup` and `mustanad verify`. They answer with JSON lines; the last says how it ended."""

import logging
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import aclosing
from typing import Any

import orjson
from fastapi import APIRouter, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel
from starlette.types import Receive, Scope, Send

from mustanad_runtime.admin import audits
from mustanad_runtime.admin.backup import Line, backup_lines
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.service import Service
from mustanad_runtime.web.dependencies import Admin, runtimes
from mustanad_runtime.web.problems import ProblemError

log = logging.getLogger(__name__)

_JSON_LINES = "application/x-ndjson"
_LINES: dict[int | str, dict[str, Any]] = {200: {"content": {_JSON_LINES: {}}}}


class Audits(BaseModel):
    results: list[str]


class _LinesResponse(StreamingResponse):
    """It closes its source at once if the reader leaves, since that may hold a snapshot open."""

    def __init__(self, pages: AsyncGenerator[list[Line]]) -> None:
        super().__init__(self._encoded(), headers={"Cache-Control": "no-store"}, media_type=_JSON_LINES)
        self._pages = pages

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async with aclosing(self._pages):
            await super().__call__(scope, receive, send)

    async def _encoded(self) -> AsyncIterator[bytes]:
        try:
            async for page in self._pages:
                # An empty page still sends a line, which keeps the connection from timing out.
                yield b"".join(orjson.dumps(line) + b"\n" for line in page) or b"\n"
        except Exception as error:
            log.exception("a backup or an audit failed")
            yield orjson.dumps(["failure", f"{type(error).__name__}: {error}"[:600]]) + b"\n"


async def _audit_lines(audit: audits.Audit, runtime: Runtime) -> AsyncGenerator[list[Line]]:
    async for page in audit(runtime):
        yield [["fault" if isinstance(row, audits.Fault) else "entry", *row] for row in page]
    yield [["end", runtime.name]]


def backup_router(service: Service) -> APIRouter:
    """Make a service's routes for backups and audits."""
    router = APIRouter(prefix=f"/v1/services/{service.name}", tags=["operations"])
    known = {"tokens": audits.tokens, **service.audits}

    @router.get("/backup", response_class=Response, responses=_LINES)
    async def back_up(request: Request, _: Admin) -> Response:
        """This service's part of a backup. `mustanad backup` takes the parts in the order that makes them agree."""
        return _LinesResponse(backup_lines(runtimes(request)[service.name], service.not_backed_up))

    @router.get("/audits")
    async def list_audits(_: Admin) -> Audits:
        """The audits that this service can run."""
        return Audits(results=list(known))

    @router.get("/audits/{name}", response_class=Response, responses=_LINES)
    async def run_audit(request: Request, _: Admin, name: str) -> Response:
        """Lines of `["entry", KEY, STATE]` in key order and `["fault", KEY, WHAT]`, then `["end", SERVICE]`."""
        if name not in known:
            raise ProblemError(404, f"The {service.name} service has the audits {', '.join(known)}.")
        return _LinesResponse(_audit_lines(known[name], runtimes(request)[service.name]))

    return router
