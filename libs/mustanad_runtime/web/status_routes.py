"""Routes for operators: health, metrics, progress and dead letters."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from pydantic import BaseModel

from mustanad_contracts.dead_letters import DeadLetter
from mustanad_i18n import tr
from mustanad_runtime.admin.replay import ReplayError, discard, replay
from mustanad_runtime.admin.republish import begin_republishing
from mustanad_runtime.admin.status import ServiceStatus, service_status
from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.messaging.dead_letters import DEAD_LETTERS
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING
from mustanad_runtime.web.dependencies import Admin, runtimes
from mustanad_runtime.web.problems import ProblemError

_PROBE_SECONDS = 6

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
    """Each service here can write to its store, and is refused nothing by the bus. An outage of the bus is no bar."""
    for runtime in runtimes(request).values():
        try:
            async with asyncio.timeout(_PROBE_SECONDS):
                await runtime.store.ping()
        except TimeoutError as error:
            raise UnavailableError("the store does not answer") from error
        for reason in (*runtime.refusals(), *(check() for check in runtime.readiness)):
            if reason:
                raise ProblemError(503, reason, headers={"Retry-After": "2"})
    return await alive(request)


@probes.get("/metrics", response_class=Response, responses={200: {"content": {"text/plain": {}}}})
async def metrics(request: Request) -> Response:
    """Prometheus metrics."""
    await asyncio.gather(*map(_set_gauges, runtimes(request).values()))
    return Response(generate_latest(request.app.state.metrics.registry), media_type=CONTENT_TYPE_LATEST)


async def _set_gauges(runtime: Runtime) -> None:
    """A scrape must be answered most of all while the servers are down."""
    runtime.turns.count_total()
    runtime.metrics.failing.labels(runtime.name).set(sum(bool(loop.failure) for loop in runtime.loops.values()))
    try:
        async with asyncio.timeout(_PROBE_SECONDS):
            await service_status(runtime)
    except (UnavailableError, SetupError, TimeoutError):
        runtime.metrics.reachable.labels(runtime.name).set(0)
    else:
        runtime.metrics.reachable.labels(runtime.name).set(1)


async def _dead_letter(runtime: Runtime, id: str) -> DeadLetter:
    letter = await runtime.store.get(DEAD_LETTERS, id)
    if letter is None:
        raise ProblemError(404, tr("The {name} service has no dead letter {id}.").filled(name=runtime.name, id=id))
    return DeadLetter.model_validate(letter)


def status_router(name: str) -> APIRouter:
    """Make a service's routes for its progress, republishing and dead letters."""
    router = APIRouter(prefix=f"/v1/services/{name}", tags=["operations"])

    @router.get("")
    async def progress(request: Request) -> ServiceStatus:
        """The service's lag, outbox, backlog and dead letters."""
        return await service_status(runtimes(request)[name])

    @router.post("/republish", status_code=202)
    async def republish(request: Request, _: Admin) -> None:
        """Write the service's state to its topics again, in the background. Its backlog shows when that is done."""
        await begin_republishing(runtimes(request)[name])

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
        try:
            await replay(runtime, await _dead_letter(runtime, id))
        except ReplayError as error:
            raise ProblemError(409, tr("The event failed again: {error}").filled(error=error)) from error

    @router.delete("/dead-letters/{id}", status_code=204)
    async def discard_dead_letter(request: Request, _: Admin, id: str) -> None:
        """Give up an event that can never be handled."""
        runtime = runtimes(request)[name]
        await discard(runtime, await _dead_letter(runtime, id))

    return router
