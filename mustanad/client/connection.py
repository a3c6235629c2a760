"""Reaching a catalogue: by its address, through the server that has its folder open, or by opening the folder."""

import asyncio
import os
import sys
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path

import httpx

from mustanad import SERVICES
from mustanad.client.catalogue import Catalogue
from mustanad.errors import CommandError
from mustanad_runtime.data_folder import DataFolder, FolderInUseError
from mustanad_runtime.logs import configure_logs
from mustanad_runtime.settings import Settings, read_settings

_TIMEOUT = httpx.Timeout(300, connect=10)
_WAIT_FOR_COMMAND_SECONDS = 120


def _bearer(token: str | None) -> dict[str, str]:
    if token and not (token.isascii() and token.strip().isprintable()):
        raise CommandError("the token has characters that no token has: copy it again")
    return {"Authorization": f"Bearer {token.strip()}"} if token else {}


@asynccontextmanager
async def connect_to_url(url: str, token: str | None) -> AsyncIterator[Catalogue]:
    """Connect to a running catalogue."""
    try:
        base = httpx.URL(url if "://" in url else f"http://{url}")
    except httpx.InvalidURL as error:
        raise CommandError(f"{url} is not an address: {error}") from error
    if not 0 <= (base.port or 0) < 1 << 16:
        raise CommandError(f"{url} is not an address: there is no port {base.port}")
    async with httpx.AsyncClient(base_url=base, headers=_bearer(token), timeout=_TIMEOUT) as http:
        yield Catalogue(http, local=False)


@asynccontextmanager
async def connect_to_folder(
    path: Path, *, needs: Sequence[str] = SERVICES, writes: bool = False, create: bool = False, bulk: bool = False
) -> AsyncIterator[Catalogue]:
    """Connect to a data folder: through the server that has it open, or else by running the services here.

    A command that only reads starts only the services that it needs, unless work was left unfinished.

    A `bulk` command only contributes records, so many that a second process pays.
    """
    # A command that is given an address never imports the services.
    from mustanad import wiring
    from mustanad.client import sidecar
    from mustanad.transport import AppTransport

    folder = DataFolder(path)
    if not create and not folder.has_catalogue and not any(map(folder.address, SERVICES)):
        raise CommandError(f"there is no catalogue in {path}: `mustanad load` makes one, and --data names another")
    settings = read_settings(Settings, data=path, kafka_servers=None, mongo_url=None)
    async with AsyncExitStack() as stack:
        servers = await _hold_or_find_servers(folder, stack)
        unfinished = not servers and folder.has_catalogue and not folder.settled
        transport: httpx.AsyncBaseTransport
        if not servers:
            configure_logs("WARNING")
            apart = [sidecar.SERVICE] if bulk and (os.cpu_count() or 1) > 1 else []
            names = SERVICES if writes or unfinished else needs
            app = wiring.services_app([name for name in names if name not in apart], settings)
            if writes:
                folder.mark(settled=False)
            await stack.enter_async_context(app.router.lifespan_context(app))
            if apart:
                await stack.enter_async_context(sidecar.run_in_subprocess(app, path))
            transport = AppTransport(app)
        elif len(set(servers.values())) == 1:
            transport = httpx.AsyncHTTPTransport()
        else:
            transport = wiring.routing_transport(servers, settings)
        http = httpx.AsyncClient(
            transport=transport,
            base_url=servers.get("search", "http://localhost"),
            headers=_bearer(stack.enter_context(folder.operator_token())),
            timeout=_TIMEOUT,
            trust_env=False,
        )
        catalogue = Catalogue(await stack.enter_async_context(http), local=True)
        if unfinished:
            await _finish(catalogue)
        yield catalogue
        if not servers and (writes or unfinished):
            await _finish(catalogue)
            folder.mark(settled=True)


async def _finish(catalogue: Catalogue) -> None:
    """No server will carry on after this command, so it sees all waiting contributions through."""
    while (await catalogue.get("/v1/contributions", unfinished=True, limit=1))["results"]:
        await catalogue.settle(["ingest"])
        await asyncio.sleep(0.1)
    await catalogue.settle()


async def _hold_or_find_servers(folder: DataFolder, stack: AsyncExitStack) -> dict[str, str]:
    """Hold the folder and return nothing, or return the address of each service's server."""
    deadline, told = time.monotonic() + _WAIT_FOR_COMMAND_SECONDS, False
    while True:
        try:
            stack.enter_context(folder.hold(SERVICES))
            return {}
        except FolderInUseError as error:
            servers = {name: url for name in SERVICES if folder.is_held(name) and (url := folder.address(name))}
            if len(servers) == len(SERVICES):
                return servers
            if servers and told:
                absent = ", ".join(name for name in SERVICES if name not in servers)
                raise CommandError(f"{error}, but not every service runs: start {absent}, or stop the others") from None
            if time.monotonic() > deadline:
                raise CommandError(f"{error}: try again when it has finished") from None
            if not told and not servers:
                print(f"{error}; waiting for it.", file=sys.stderr)
            told = True
            await asyncio.sleep(0.3)
