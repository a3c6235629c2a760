"""`mustanad backup` and `mustanad restore`."""

import asyncio
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mustanad.cli.output import print_notice, progress_bars, write_json
from mustanad.cli.target import Data, Json, Target, Token, Url, data_folder

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue
    from mustanad.operations.backup_file import Summary

commands = typer.Typer()

File = Annotated[Path, typer.Argument(metavar="FILE", help="The backup, such as catalogue.backup.gz.")]


def _tell(summary: "Summary", json: bool, what: str) -> None:
    if json:
        return write_json(asdict(summary))
    return print_notice(f"{what}: {summary.documents:,} documents and {summary.events:,} events, as of {summary.made}.")


@commands.command()
def backup(file: File, data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """Write the whole catalogue to one file, while it goes on working."""
    from mustanad.operations import backup_file
    from mustanad.operations.backup import back_up

    async def work(catalogue: "Catalogue") -> None:
        with progress_bars() as bars:
            task, written = bars.add_task("Backing up", total=None, note=""), 0

            def report(service: str, size: int) -> None:
                nonlocal written
                written += size
                bars.update(task, note=f"{service}, {written >> 20:,} MB in all")

            await back_up(catalogue, file, report)

    Target(data, url, token).read(work)
    _tell(backup_file.check(file), json, f"Wrote and checked {file}")


@commands.command()
def restore(
    file: File,
    data: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="A new folder. Default: the servers that MUSTANAD_KAFKA_SERVERS and MUSTANAD_MONGO_URL name; "
            "without those, MUSTANAD_DATA or mustanad-data.",
        ),
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Only check that the file is whole.")] = False,
    json: Json = False,
) -> None:
    """Make a new catalogue, embedded or distributed, from a backup. Do it before starting the services."""
    from mustanad.operations import backup_file
    from mustanad.operations.backup import restore_file
    from mustanad_runtime.logs import configure_logs
    from mustanad_runtime.settings import Settings, read_settings

    if check:
        return _tell(backup_file.check(file), json, f"{file} is whole")
    embedded = {"kafka_servers": None, "mongo_url": None} if data else {}
    settings = read_settings(Settings, data=data_folder(data), **embedded)
    configure_logs("CRITICAL")
    summary = asyncio.run(restore_file(file, settings))
    if settings.distributed:
        return _tell(summary, json, f"Restored the namespace {settings.namespace}, where the services may now start")
    print_notice("Building the text index...")
    Target(settings.data, None).write(lambda catalogue: catalogue.settle())
    return _tell(summary, json, f"Restored {settings.data}")
