"""Limits on how often a client asks and on how much it sends. Both refuse before any work is done."""

import math
import time
from collections import OrderedDict
from collections.abc import Mapping
from ipaddress import IPv6Address, ip_address
from typing import NamedTuple

from pydantic import Field
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mustanad_i18n import tr
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.settings import LOOPBACK, EnvironmentSettings, Networks
from mustanad_runtime.web.problems import ProblemError

_PROBES = {"/healthz", "/readyz"}
_MAX_CLIENTS = 100_000
#: These answers are made outside the CORS middleware, and a page on another site must be able to read them.
_READABLE = {"Access-Control-Allow-Origin": "*", "Access-Control-Expose-Headers": "Retry-After"}


class Limits(EnvironmentSettings):
    rate_limit: float = Field(100, ge=0, allow_inf_nan=False)
    """Requests a second from one address, in one process. 0 turns it off."""
    rate_burst: int = Field(1000, ge=1)
    unlimited_networks: Networks = LOOPBACK
    trusted_proxies: Networks = LOOPBACK
    """Those whose X-Forwarded-For and X-Forwarded-Proto are believed."""
    max_body_bytes: int = Field(8 << 20, ge=1024)


class TokenBuckets:
    """A token bucket for each client. The one that has been quiet longest is forgotten first."""

    def __init__(self, rate: float, burst: int, max_clients: int = _MAX_CLIENTS) -> None:
        self._rate, self._burst, self._max_clients = rate, burst, max_clients
        self._buckets: OrderedDict[object, tuple[float, float]] = OrderedDict()

    def take(self, client: object, now: float) -> float:
        """Count a request. Returns 0 if the client may go on, or else the seconds until it may."""
        left, then = self._buckets.pop(client, (self._burst, now))
        left = min(self._burst, left + (now - then) * self._rate)
        self._buckets[client] = (left - 1 if left >= 1 else left), now
        if len(self._buckets) > self._max_clients:
            self._buckets.popitem(last=False)
        return max(0, 1 - left) / self._rate


class RateLimit:
    def __init__(self, app: ASGIApp, limits: Limits, metrics: Metrics) -> None:
        self._app, self._limits, self._refused = app, limits, metrics.refused.labels("rate")
        self._allowances = TokenBuckets(limits.rate_limit, limits.rate_burst)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Refuse a request that is over the limit, or pass it on."""
        client = self._counted_as(scope)
        if client is None or not (wait := self._allowances.take(client, time.monotonic())):
            return await self._app(scope, receive, send)
        self._refused.inc()
        message = tr("Too many requests: one address may make {rate} a second (MUSTANAD_RATE_LIMIT).")
        detail = message.filled(rate=f"{self._limits.rate_limit:g}")
        headers = {"Retry-After": str(math.ceil(wait)), **_READABLE}
        return await ProblemError(429, detail, headers=headers).response(scope)(scope, receive, send)

    def _counted_as(self, scope: Scope) -> object:
        """None for a request that is not counted, such as the console's call within the process."""
        if not self._limits.rate_limit or not scope.get("client") or scope["path"] in _PROBES:
            return None
        try:
            address = ip_address(scope["client"][0])
        except ValueError:
            return "unknown"
        if isinstance(address, IPv6Address):
            address = address.ipv4_mapped or address
        if any(address in network for network in self._limits.unlimited_networks):
            return None
        # One subscriber has a whole /64.
        return address.packed[:8]


class SizeLimit(NamedTuple):
    size: int
    setting: str


class BodyLimit:
    def __init__(self, app: ASGIApp, usual: SizeLimit, by_path: Mapping[str, SizeLimit], metrics: Metrics) -> None:
        self._app, self._usual, self._by_path, self._refused = app, usual, by_path, metrics.refused.labels("size")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Refuse a request that is over the limit, or pass it on."""
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        limit = self._by_path.get(scope["path"], self._usual)
        declared = next((value for name, value in scope["headers"] if name == b"content-length"), b"")
        if declared.isdigit() and (len(declared) > 20 or int(declared) > limit.size):
            return await self._refuse(limit, scope, receive, send)
        received, answering, refused = 0, False, False

        async def counted() -> Message:
            """Past the limit the client has its answer, and to the application it has gone."""
            nonlocal received, refused
            if received <= limit.size:
                message = await receive()
                received += len(message.get("body", b""))
                if received <= limit.size:
                    return message
                if refused := not answering:
                    await self._refuse(limit, scope, receive, send)
            return {"type": "http.disconnect"}

        async def unless_refused(message: Message) -> None:
            nonlocal answering
            answering = True
            if not refused:
                await send(message)

        try:
            return await self._app(scope, counted, unless_refused)
        except ClientDisconnect:
            if not answering:
                await ProblemError(400, tr("The request was cut short.")).response(scope)(
                    scope, receive, unless_refused
                )
            return None

    async def _refuse(self, limit: SizeLimit, scope: Scope, receive: Receive, send: Send) -> None:
        self._refused.inc()
        message = tr("The body is over the limit of {size} bytes ({setting}). Send it in parts.")
        detail = message.filled(size=f"{limit.size:,}", setting=limit.setting)
        await ProblemError(413, detail, headers=_READABLE).response(scope)(scope, receive, send)
