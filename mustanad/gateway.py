"""One address for services that run apart: each request goes to the service whose application has its route."""

from collections.abc import Sequence

import httpx
from fastapi import FastAPI
from starlette.requests import Request
from starlette.responses import StreamingResponse
from starlette.routing import Match
from starlette.types import ASGIApp, Receive, Scope, Send

from mustanad import DEFAULT_PORTS, SERVICES
from mustanad_runtime.settings import EnvironmentSettings, WebAddress
from mustanad_runtime.web.problems import ProblemError

_OWN_PATHS = {"/healthz", "/readyz", "/metrics", "/openapi.json"}
_HOP_BY_HOP = {b"connection", b"keep-alive", b"te", b"trailer", b"upgrade", b"expect"}
_SET_BY_OUR_SERVER = _HOP_BY_HOP | {b"transfer-encoding", b"date", b"server"}


class Upstreams(EnvironmentSettings):
    ingest_url: WebAddress = f"http://127.0.0.1:{DEFAULT_PORTS['ingest']}"
    authority_url: WebAddress = f"http://127.0.0.1:{DEFAULT_PORTS['authority']}"
    sortkey_url: WebAddress = f"http://127.0.0.1:{DEFAULT_PORTS['sortkey']}"
    search_url: WebAddress = f"http://127.0.0.1:{DEFAULT_PORTS['search']}"

    def urls(self) -> dict[str, str]:
        """Return each service's address by its name."""
        return {name: getattr(self, f"{name}_url") for name in SERVICES}


class RoutingTransport(httpx.AsyncBaseTransport):
    def __init__(self, services: Sequence[tuple[FastAPI, str, str]]) -> None:
        """Each service as its application (never started: only its routes are read), its name and its address."""
        self._services = [(app, name, httpx.URL(url)) for app, name, url in services]
        self._transport = httpx.AsyncHTTPTransport(limits=httpx.Limits(max_connections=None, keepalive_expiry=2))

    def owner(self, method: str, path: str) -> tuple[str, httpx.URL] | None:
        """The service with this route; failing that, one with this path, which will answer 405."""
        scope = {"type": "http", "method": method, "path": path, "root_path": "", "headers": []}
        best, owner = Match.NONE.value, None
        for app, name, url in self._services:
            fit = max(route.matches(dict(scope))[0].value for route in app.router.routes)
            if fit > best:
                best, owner = fit, (name, url)
        return owner

    async def handle_async_request(self, request: httpx.Request) -> httpx.Response:
        """Send a request to the service that has its route."""
        owner = self.owner(request.method, request.url.path)
        if owner is None:
            return _problem(404, "Not Found")
        name, url = owner
        request.url = request.url.copy_with(scheme=url.scheme, host=url.host, port=url.port)
        try:
            return await self._transport.handle_async_request(request)
        except httpx.TransportError:
            return _problem(503, f"The {name} service does not answer. Try again shortly.")

    async def aclose(self) -> None:
        """Close the connections."""
        await self._transport.aclose()


def _problem(status: int, detail: str) -> httpx.Response:
    headers = {"Access-Control-Allow-Origin": "*"} | ({"Retry-After": "2"} if status == 503 else {})
    response = ProblemError(status, detail, headers=headers).response()
    return httpx.Response(status, headers=response.raw_headers, stream=httpx.ByteStream(bytes(response.body)))


def _is_own(path: str) -> bool:
    """Every process has these, and answers them for itself."""
    return path in _OWN_PATHS or path.startswith("/docs")


class Gateway:
    """Middleware that passes API requests on, streaming both ways."""

    def __init__(self, app: ASGIApp, transport: RoutingTransport, timeout: httpx.Timeout) -> None:
        self._app, self._transport, self._timeout = app, transport, timeout

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Pass a request on to its service, and stream the answer back."""
        if scope["type"] != "http" or _is_own(scope["path"]) or not self._transport.owner("GET", scope["path"]):
            return await self._app(scope, receive, send)
        incoming = Request(scope, receive)
        headers = httpx.Headers([(name, value) for name, value in scope["headers"] if name not in _HOP_BY_HOP])
        headers["x-forwarded-proto"] = scope["scheme"]
        headers["x-forwarded-for"] = incoming.client.host if incoming.client else ""
        has_body = "content-length" in headers or "transfer-encoding" in headers
        target = scope["raw_path"] + (b"?" + scope["query_string"] if scope["query_string"] else b"")
        try:
            url = httpx.URL("http://mustanad", raw_path=target)
        except (httpx.InvalidURL, UnicodeDecodeError):
            return await ProblemError(400, "The address must be percent-encoded.").response()(scope, receive, send)
        response = await self._transport.handle_async_request(
            httpx.Request(
                scope["method"],
                url,
                headers=headers,
                content=incoming.stream() if has_body else None,
                extensions={"timeout": self._timeout.as_dict()},
            )
        )
        try:
            outgoing = StreamingResponse(response.aiter_raw(), response.status_code)
            outgoing.raw_headers = [
                (n.lower(), v) for n, v in response.headers.raw if n.lower() not in _SET_BY_OUR_SERVER
            ]
            return await outgoing(scope, receive, send)
        finally:
            await response.aclose()
