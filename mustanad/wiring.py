"""Putting services into one application."""

import importlib
from collections.abc import Sequence

import httpx
from fastapi import FastAPI

from mustanad import SERVICES
from mustanad.gateway import Gateway, RoutingTransport, Upstreams
from mustanad.transport import AppTransport
from mustanad_runtime.service import Service
from mustanad_runtime.settings import Settings, read_settings
from mustanad_runtime.web.app import create_app
from mustanad_runtime.web.limits import BodyLimit, Limits, RateLimit, SizeLimit

_TIMEOUT = httpx.Timeout(120, connect=3)
#: The routes and pages that take a whole file, and whose each is.
_UPLOADS = {
    "/v1/contributions": "ingest",
    "/v1/validate": "ingest",
    "/v1/reference-files": "authority",
    "/contribute": "console",
    "/operations/reference-files": "console",
}


def load_service(name: str) -> Service:
    """Import one service by name, so that a process imports only those that it runs."""
    service: Service = importlib.import_module(f"mustanad_{name}.service").SERVICE
    return service


def services_app(names: Sequence[str], settings: Settings) -> FastAPI:
    """Make the application of these services."""
    return create_app([load_service(name) for name in names], settings)


def routing_transport(urls: dict[str, str], settings: Settings) -> RoutingTransport:
    """Make the transport that reaches services at these addresses."""
    return RoutingTransport([(services_app([name], settings), name, urls[name]) for name in SERVICES])


def whole_app(settings: Settings) -> FastAPI:
    """Every service, and the console calling them in process."""
    from mustanad_console import install

    app = services_app(SERVICES, settings)
    install(app, httpx.AsyncClient(transport=AppTransport(app), base_url="http://mustanad", timeout=_TIMEOUT))
    return app


def front_app(settings: Settings) -> FastAPI:
    """The console alone. It passes each API request to the service that has the route, so one address serves all."""
    from mustanad_console import install

    app = create_app([], settings)
    transport = routing_transport(read_settings(Upstreams).urls(), settings)
    install(app, httpx.AsyncClient(transport=transport, base_url="http://mustanad", timeout=_TIMEOUT))
    app.openapi = services_app(SERVICES, settings).openapi  # type: ignore[method-assign]
    app.add_middleware(Gateway, transport=transport, timeout=_TIMEOUT)
    return app


def served_app(service: str | None, settings: Settings, limits: Limits) -> FastAPI:
    """One service or all of them, behind the limits that a port needs."""
    from mustanad_ingest.settings import IngestSettings

    if service in SERVICES:
        app = services_app([service], settings)
    else:
        app = front_app(settings) if service else whole_app(settings)
    usual = SizeLimit(limits.max_body_bytes, "MUSTANAD_MAX_BODY_BYTES")
    upload = SizeLimit(read_settings(IngestSettings).max_upload_bytes, "MUSTANAD_MAX_UPLOAD_BYTES")
    uploads = {path: upload for path, own in _UPLOADS.items() if service not in SERVICES or service == own}
    app.add_middleware(BodyLimit, usual=usual, by_path=uploads, metrics=app.state.metrics)
    app.add_middleware(RateLimit, limits=limits, metrics=app.state.metrics)
    return app
