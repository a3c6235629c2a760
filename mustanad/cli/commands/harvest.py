"""`mustanad harvest`."""

import asyncio
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from mustanad.cli.output import print_notice, progress_bars, terminal_safe, write_json, write_table
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()
harvests = typer.Typer(no_args_is_help=True)
commands.add_typer(harvests, name="harvest", help="Pull libraries' changes and deletions by OAI-PMH.")

Library = Annotated[str, typer.Argument(metavar="CODE", help="The library.")]
Name = Annotated[str, typer.Option(help="Which harvest, if the library has several.")]


def _path(library: str, name: str) -> str:
    return f"/v1/harvests/{quote(library, safe='')}/{quote(name, safe='')}"


@harvests.command("set")
def set_harvest(
    library: Library,
    address: Annotated[str, typer.Argument(help="The repository's base URL.")],
    prefix: Annotated[str | None, typer.Option(help="The metadataPrefix. Default: its MARCXML one.")] = None,
    set_spec: Annotated[str | None, typer.Option("--set", help="The setSpec. Default: all records.")] = None,
    every: Annotated[float, typer.Option(metavar="HOURS", min=0, max=8784, help="With 0, only when asked.")] = 24,
    name: Name = "main",
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Register a library's repository, or change it. Only an administrator may."""
    from mustanad.cli.loading import ensure_library

    async def work(catalogue: "Catalogue") -> None:
        if catalogue.local:
            await ensure_library(catalogue, library)
        body = {"url": address, "prefix": prefix, "set": set_spec, "every_hours": every}
        await catalogue.request("PUT", _path(library, name), json=body)

    Target(data, url, token).write(work, create=True)
    schedule = f"A server harvests it every {every:g} hours; " if every else ""
    which = library if name == "main" else f"{library} --name {name}"
    print_notice(f"Registered. {schedule}`mustanad harvest run {which}` harvests it now.")


@harvests.command("run")
def run_harvest(
    library: Library,
    full: Annotated[
        bool, typer.Option("--full", help="Ask for every record, and withdraw those that do not come.")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="With --full: even over a fifth of them.")] = False,
    name: Name = "main",
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Harvest now, and return once the records are searchable."""
    from mustanad.cli.loading import COUNTS, follow, settle_with_progress, summary

    async def work(catalogue: "Catalogue") -> tuple[Any, list[Any]]:
        harvest, loaded = await catalogue.post(f"{_path(library, name)}/run", full=full, force=force), {}
        with progress_bars() as progress:
            task, told = progress.add_task("harvesting", total=None, note=""), None
            while True:
                for id in harvest["contributions"]:
                    if id not in loaded:
                        loaded[id] = await follow(
                            catalogue, await catalogue.get(f"/v1/contributions/{id}"), progress, task
                        )
                if harvest["state"] in ("idle", "failed"):
                    break
                if harvest["state"] == "waiting" and harvest["failure"] != told:
                    told = harvest["failure"]
                    print_notice(f"{told} Trying again at {harvest['due'][11:19]} UTC.")
                progress.update(task, total=None, note=f"{harvest['pages']:,} pages")
                await asyncio.sleep(0.2)
                harvest = await catalogue.get(_path(library, name))
            await settle_with_progress(catalogue, progress)
        return harvest, list(loaded.values())

    harvest, contributions = Target(data, url, token).write(work)
    totals = {count: sum(one[count] for one in contributions) for count in COUNTS}
    if json:
        write_json(totals | {"pages": harvest["pages"], "contributions": [one["id"] for one in contributions]})
    else:
        print(terminal_safe(f"{library}: {harvest['pages']:,} pages, {summary(totals)}."))
    if not full and harvest["deleted_record"] in ("no", "transient"):
        print_notice(
            f"The repository's deletedRecord is `{harvest['deleted_record']}`, so it may not tell of deletions. "
            f"Only `mustanad harvest run {library} --full` is sure to find them."
        )
    failures = (one["failure"] or one["held_back"] for one in contributions)
    if failure := harvest["failure"] or next(filter(None, failures), None):
        raise CommandError(terminal_safe(failure))


@harvests.command("list")
def list_harvests(data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """The registered repositories, and the state of each."""
    answer = Target(data, url, token).read(lambda catalogue: catalogue.get("/v1/harvests"), "ingest")
    if json:
        return write_json(answer)
    columns = ["library", "name", "state", "since", "due", "deleted_record", "url", "failure"]
    return write_table(columns, ([harvest[column] for column in columns] for harvest in answer["results"]))


@harvests.command("remove")
def remove_harvest(
    library: Library, name: Name = "main", data: Data = None, url: Url = None, token: Token = None
) -> None:
    """Stop harvesting a repository. Its records stay."""
    Target(data, url, token).write(lambda catalogue: catalogue.request("DELETE", _path(library, name)))
    print_notice(f"Removed the harvest {name} of {library}.")
