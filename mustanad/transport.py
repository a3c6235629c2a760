"""An httpx transport that calls an application in this process. httpx's own holds a whole response in memory."""

import asyncio
import logging
from collections.abc import AsyncIterator

import httpx
from starlette.types import ASGIApp, Message

log = logging.getLogger(__name__)


class AppTransport(httpx.AsyncBaseTransport):
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def handle_async_request(self, request: httpx.Request) -> httpx.Response:
        """Call the application, and return its response as a stream."""
        exchange = _Exchange(self._app, request)
        start = await exchange.next_message()
        return httpx.Response(start["status"], headers=start.get("headers", []), stream=exchange)


class _Exchange(httpx.AsyncByteStream):
    def __init__(self, app: ASGIApp, request: httpx.Request) -> None:
        assert isinstance(request.stream, httpx.AsyncByteStream)
        self._body: AsyncIterator[bytes] | None = aiter(request.stream)
        self._sent: asyncio.Queue[Message | Exception] = asyncio.Queue(maxsize=4)
        self._closed = asyncio.Event()
        self._complete = False
        scope = {
            "type": "http",
            "asgi": {"version": "3.0", "spec_version": "2.4"},
            "http_version": "1.1",
            "method": request.method,
            "scheme": request.url.scheme,
            "path": request.url.path,
            "raw_path": request.url.raw_path.partition(b"?")[0],
            "query_string": request.url.query,
            "root_path": "",
            "headers": [(name.lower(), value) for name, value in request.headers.raw],
            "server": (request.url.host, request.url.port),
            "client": None,
        }
        self._task = asyncio.create_task(self._run(app, scope))

    async def next_message(self) -> Message:
        try:
            message = await self._sent.get()
        except asyncio.CancelledError:
            self._task.cancel()
            raise
        if isinstance(message, Exception):
            raise httpx.ReadError(f"the service failed: {message}") from message
        return message

    async def __aiter__(self) -> AsyncIterator[bytes]:
        while not self._complete:
            message = await self.next_message()
            self._complete = not message.get("more_body")
            yield message.get("body", b"")

    async def aclose(self) -> None:
        self._closed.set()
        if not self._complete:
            self._task.cancel()
        await asyncio.wait([self._task])

    async def _run(self, app: ASGIApp, scope: Message) -> None:
        try:
            await app(scope, self._receive, self._sent.put)
        except Exception as error:
            log.exception("request failed", extra={"path": scope["path"]})
            await self._sent.put(error)
        else:
            await self._sent.put(EOFError("the response was not finished"))

    async def _receive(self) -> Message:
        if self._body is None:
            await self._closed.wait()
            return {"type": "http.disconnect"}
        chunk = await anext(self._body, None)
        if chunk is None:
            self._body = None
        return {"type": "http.request", "body": chunk or b"", "more_body": chunk is not None}
