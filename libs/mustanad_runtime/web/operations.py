"""Routes for operators: health, metrics, progress and dead letters."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from pydantic import BaseModel

from mustanad_contracts.dead_letters import DeadLetter
from mustanad_runtime.dead_letters import DEAD_LETTERS, ReplayError, replay
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.migrations import FORMAT
from mustanad_runtime.status import ServiceStatus, service_status
from mustanad_runtime.store import EVERYTHING
from mustanad_runtime.web.dependencies import Admin, runtimes
from mustanad_runtime.web.problems import ProblemError

probes = APIRouter(tags=["operations"])


class Health(BaseModel):
    status: str
    services: list[str]


class DeadLetters(BaseModel):
    total: int
    results: list[DeadLetter]
    next: str | None


@probes.get("/healthz")
async def alive(request: Request) -> Health:
    """The process answers."""
    return Health(status="ok", services=list(runtimes(request)))


@probes.get("/readyz")
async def ready(request: Request) -> Health:
    """Each service here reaches its store. It needs no bus to answer: its events wait in the outbox."""
    for runtime in runtimes(request).values():
        await runtime.store.get(FORMAT, "version")
        for check in runtime.readiness:
            if reason := check():
                raise ProblemError(503, reason, headers={"Retry-After": "2"})
    return await alive(request)


@probes.get("/metrics", response_class=Response, responses={200: {"content": {"text/plain": {}}}})
async def metrics(request: Request) -> Response:
    """Prometheus metrics."""
    for runtime in runtimes(request).values():
        with suppress(UnavailableError):
            await service_status(runtime)
    return Response(generate_latest(request.app.state.metrics.registry), media_type=CONTENT_TYPE_LATEST)


def service_router(name: str) -> APIRouter:
    router = APIRouter(prefix=f"/v1/services/{name}", tags=["operations"])

    @router.get("")
    async def progress(request: Request) -> ServiceStatus:
        """The service's lag, outbox, backlog and dead letters."""
        return await service_status(runtimes(request)[name])

    @router.get("/dead-letters")
    async def dead_letters(
        request: Request, _: Admin, cursor: str | None = None, limit: Annotated[int, Query(ge=1, le=200)] = 50
    ) -> DeadLetters:
        """The events that the service set aside."""
        store = runtimes(request)[name].store
        rows = await store.scan(DEAD_LETTERS, EVERYTHING.after(cursor), limit=limit + 1)
        return DeadLetters(
            total=await store.count(DEAD_LETTERS),
            results=[DeadLetter.model_validate(letter) for _, letter in rows[:limit]],
            next=rows[limit - 1][0] if len(rows) > limit else None,
        )

    @router.post("/dead-letters/{id}/replay", status_code=204)
    async def replay_dead_letter(request: Request, _: Admin, id: str) -> None:
        """Handle an event again. If it fails again, it stays set aside."""
        runtime = runtimes(request)[name]
        letter = await runtime.store.get(DEAD_LETTERS, id)
        if letter is None:
            raise ProblemError(404, f"The {name} service has no dead letter {id}.")
        try:
            await replay(runtime, DeadLetter.model_validate(letter))
        except ReplayError as error:
            raise ProblemError(409, f"The event failed again: {error}") from error

    return router
