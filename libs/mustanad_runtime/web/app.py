"""One FastAPI application for any set of services."""

import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI
from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mustanad_runtime.metrics import Metrics
from mustanad_runtime.service import Service, running
from mustanad_runtime.settings import Settings
from mustanad_runtime.web import api_page
from mustanad_runtime.web.backup_routes import backup_router
from mustanad_runtime.web.problems import PROBLEM_RESPONSES, add_problem_handlers
from mustanad_runtime.web.status_routes import probes, status_router

_METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}


def create_app(services: Sequence[Service], settings: Settings) -> FastAPI:
    """Make the application of these services, which run for its lifespan."""

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        if not services:
            yield
            return
        async with running(services, settings, app.state.metrics) as app.state.runtimes:
            yield

    app = FastAPI(
        title="Mustanad",
        summary="The authority service of an Arabic and Persian union catalogue.",
        version=version("mustanad"),
        lifespan=lifespan,
        responses=PROBLEM_RESPONSES,
        docs_url=None,
        redoc_url=None,
    )
    app.state.settings, app.state.metrics, app.state.runtimes = settings, Metrics(), {}
    add_problem_handlers(app)
    app.include_router(probes)
    app.include_router(api_page.router)
    for service in services:
        for router in (*service.routers, status_router(service.name), backup_router(service)):
            app.include_router(router)
    # Any page may read. No cookie is accepted across origins, and writing needs a token that the page must hold.
    app.add_middleware(
        CORSMiddleware,
        allow_origins=["*"],
        allow_methods=["*"],
        allow_headers=["*"],
        expose_headers=["ETag", "Link", "Location", "Retry-After"],
        max_age=86400,
    )
    app.add_middleware(_Timing, metrics=app.state.metrics)
    return app


class _Timing:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app, self._metrics = app, metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        start, status = time.perf_counter(), 500

        async def watch(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            return await self._app(scope, receive, watch)
        finally:
            # Labels come from bounded sets, whatever the request holds.
            method = scope["method"] if scope["method"] in _METHODS else "other"
            route = getattr(scope.get("route"), "path", "other")
            self._metrics.requests.labels(method, route, status).observe(time.perf_counter() - start)
