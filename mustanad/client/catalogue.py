"""A catalogue as the commands see it: its HTTP API, whether it runs in this process or elsewhere."""

import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from typing import Any

import httpx

from mustanad import SERVICES
from mustanad.errors import CommandError
from mustanad_runtime.bus import lag_of

_STUCK_SECONDS = 90
_OUTAGE_SECONDS = 30


class RefusedError(CommandError):
    def __init__(self, response: httpx.Response) -> None:
        self.status = response.status_code
        self.passing = "retry-after" in response.headers
        try:
            detail = response.json()["detail"]
        except (ValueError, KeyError, TypeError):
            detail = (
                f"{response.url} answered {response.status_code} {response.reason_phrase}: is it a Mustanad server?"
            )
        hint = " Give one with --token or MUSTANAD_TOKEN." if self.status == httpx.codes.UNAUTHORIZED else ""
        super().__init__(f"{detail}{hint}")


class Catalogue:
    def __init__(self, http: httpx.AsyncClient, *, local: bool) -> None:
        self.http = http
        self.local = local
        """Whether the command has the data folder, and so an administrator's rights."""

    async def request(self, method: str, path: str, **options: Any) -> httpx.Response:
        """Make a request with httpx's options. A refusal raises; a 429 is waited out, unless the body was a stream."""
        clock = asyncio.get_running_loop().time
        patience = clock() + (_OUTAGE_SECONDS if method == "GET" else 0)
        while True:
            try:
                async with self.stream(method, path, **options) as response:
                    await response.aread()
                    return response
            except RefusedError as error:
                too_often = error.status == httpx.codes.TOO_MANY_REQUESTS and "content" not in options
                if not too_often and not (error.passing and clock() < patience):
                    raise
                await asyncio.sleep(1)

    async def get(self, path: str, **params: Any) -> Any:
        """Get the JSON at a route."""
        return (await self.request("GET", path, params=params)).json()

    async def post(self, path: str, body: Any = None, **params: Any) -> Any:
        """Post JSON to a route, and return the answer."""
        response = await self.request("POST", path, json=body, params=params)
        return response.json() if response.content else None

    @asynccontextmanager
    async def stream(self, method: str, path: str, **options: Any) -> AsyncIterator[httpx.Response]:
        """Make a request, and give the response with its body unread."""
        if "params" in options:
            options["params"] = {name: value for name, value in options["params"].items() if value is not None}
        try:
            async with self.http.stream(method, path, **options) as response:
                # Another site, or a proxy's sign-in page, answers any path with a page and no error.
                is_page = response.headers.get("content-type", "").startswith("text/html")
                if not response.is_success or (is_page and path.startswith("/v1/")):
                    await response.aread()
                    raise RefusedError(response)
                yield response
        except httpx.TransportError as error:
            raise CommandError(f"no answer from {self.http.base_url}: {str(error) or type(error).__name__}") from error

    async def settle(
        self, services: Sequence[str] = SERVICES, report: Callable[[str, int], None] | None = None
    ) -> None:
        """Return once all that was done before now has reached the readers. Later work by others is not waited for."""
        for service in services:
            await self._catch_up(service, report)

    async def _catch_up(self, service: str, report: Callable[[str, int], None] | None) -> None:
        goals: dict[str, dict[str, int]] = {}
        clock = asyncio.get_running_loop().time
        last, changed, pause = None, clock(), 0.01
        while True:
            status = await self.get(f"/v1/services/{service}")
            left = status["outbox"] + status["backlog"]
            for consumer in status["consumers"]:
                goal = goals.setdefault(consumer["name"], consumer["ends"])
                left += lag_of(consumer["positions"], goal)
            if report:
                report(service, left)
            if not left:
                return
            if refusals := status.get("refusals"):
                raise CommandError(f"the {service} service cannot go on: {refusals[0]}")
            if left != last or not status["failures"]:
                last, changed = left, clock()
            elif clock() - changed > _STUCK_SECONDS:
                raise CommandError(f"the {service} service is stuck ({status['failures'][0]}); its log says why")
            await asyncio.sleep(pause)
            pause = min(0.2, pause * 1.5)
