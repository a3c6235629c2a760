"""Running an application on a port, with the data folder held."""

import asyncio
import signal
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import uvicorn

from mustanad import SERVICES, wiring
from mustanad_runtime.data_folder import DataFolder
from mustanad_runtime.errors import SetupError
from mustanad_runtime.settings import Settings, read_settings
from mustanad_runtime.web.limits import Limits

_ANY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """uvicorn would raise the signal again on leaving, which kills the process before the services have stopped."""
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self.handle_exit)
        yield


def listen(host: str, port: int) -> socket.socket:
    """Open the listening socket, or raise `SetupError`."""
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise SetupError(f"cannot listen on {host} port {port}: {error}; choose another with --port") from error
    # Accepted connections inherit this. Without it each small response waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def url_of(listener: socket.socket) -> str:
    """Return the URL at which a socket can be reached."""
    host, port = listener.getsockname()[:2]
    host = _ANY_ADDRESS.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve(service: str | None, settings: Settings, listener: socket.socket, on_ready: Callable[[], None]) -> None:
    """Serve one service, or all of them, until a signal comes; then finish the work in hand."""
    held = SERVICES if service is None else () if service == "console" else (service,)
    folder, limits = DataFolder(settings.data), read_settings(Limits)

    async def run() -> None:
        app = wiring.served_app(service, settings, limits)
        config = uvicorn.Config(
            app,
            lifespan="off",
            log_config=None,
            access_log=False,
            timeout_graceful_shutdown=10,
            forwarded_allow_ips=[str(network) for network in limits.trusted_proxies],
        )
        server = _Server(config)
        async with app.router.lifespan_context(app):
            with server.capture_signals():
                on_ready()
                await server.serve([listener])

    with folder.hold(held, url_of(listener)):
        folder.mark(settled=False)
        asyncio.run(run())
