"""`mustanad serve` and `mustanad demo`."""

import json
import tempfile
from contextlib import ExitStack
from enum import StrEnum
from importlib import resources
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mustanad import DEFAULT_PORTS
from mustanad.cli.output import print_notice, progress_bars
from mustanad.cli.target import Data, Target, data_folder

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()

Host = Annotated[str, typer.Option(help="The address to listen on.")]


class ServiceName(StrEnum):
    INGEST = "ingest"
    AUTHORITY = "authority"
    SORTKEY = "sortkey"
    SEARCH = "search"
    CONSOLE = "console"


@commands.command()
def serve(
    service: Annotated[ServiceName | None, typer.Argument(help="One service. Default: all of them.")] = None,
    data: Data = None,
    port: Annotated[
        int | None, typer.Option(help="Default: 8000, or 8001 to 8004 for one service. 0 picks one.")
    ] = None,
    host: Host = "127.0.0.1",
) -> None:
    """Run all services on one port, or one of them."""
    from mustanad import server
    from mustanad_runtime.logs import configure_logs
    from mustanad_runtime.settings import Settings, read_settings

    settings = read_settings(Settings, data=data_folder(data))
    configure_logs(settings.log_level)
    with server.listen(host, DEFAULT_PORTS[service or "console"] if port is None else port) as listener:
        ready = f"Mustanad {service or 'is'} serving at {server.url_of(listener)}"
        server.serve(service and service.value, settings, listener, lambda: print(ready, flush=True))


@commands.command()
def demo(
    data: Annotated[Path | None, typer.Option(metavar="DIR", help="Keep it here. Default: a passing folder.")] = None,
    port: Annotated[int, typer.Option(help="0 picks a free one.")] = DEFAULT_PORTS["console"],
    host: Host = "127.0.0.1",
) -> None:
    """Load the bundled sample of three invented libraries, and serve it."""
    from mustanad import server
    from mustanad_runtime.logs import configure_logs
    from mustanad_runtime.settings import Settings, read_settings

    with ExitStack() as stack:
        listener = stack.enter_context(server.listen(host, port))
        folder = data or Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="mustanad-demo-")))
        print_notice("Loading the sample...")
        records, token = Target(folder, None).write(_load_sample, create=True)
        url = server.url_of(listener)
        ready = (
            f"Mustanad is serving {records} sample records at {url}\n"
            f"  Search:   {url}/v1/search?q=Taha+Husayn\n"
            f"  The API:  {url}/docs\n"
            f"  Sign in:  {url}/sign-in with the token {token}\n"
            "Press Ctrl+C to stop."
        )
        configure_logs("WARNING")
        settings = read_settings(Settings, data=folder, kafka_servers=None, mongo_url=None)
        server.serve(None, settings, listener, lambda: print(ready, flush=True))


async def _load_sample(catalogue: "Catalogue") -> tuple[int, str]:
    """The number of records, and a new administrator's token."""
    from mustanad.cli.loading import ensure_library, load_files

    records = 0
    with resources.as_file(resources.files("mustanad")) as package, progress_bars() as progress:
        for library in json.loads((package / "sample" / "libraries.json").read_text("utf-8")):
            await ensure_library(catalogue, library["code"], library["name"])
            (loaded,) = await load_files(catalogue, [package / "sample" / library["file"]], library["code"], progress)
            records += loaded["records"]
    return records, (await catalogue.post("/v1/tokens", {"role": "admin", "holder": "demo"}))["token"]
