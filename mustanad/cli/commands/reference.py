"""`mustanad reference`: the outside authority files that serve as evidence."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from mustanad.cli.edit_options import Why, authority_path, change
from mustanad.cli.output import print_notice, progress_bars, terminal_safe, write_json, write_table
from mustanad.cli.read_options import require_file
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError
from mustanad_runtime.garbage_collection import collect_less_often

if TYPE_CHECKING:
    from rich.progress import Progress

    from mustanad.client.catalogue import Catalogue
    from mustanad_formats.reference import DumpCounts

commands = typer.Typer()
reference = typer.Typer(no_args_is_help=True)
commands.add_typer(reference, name="reference", help="Dumps of Wikidata, VIAF, LC's names and ROR, as evidence.")

_FILES = "/v1/reference-files"


@reference.command()
def load(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Dumps, as their publishers ship them.")],
    replace: Annotated[
        bool, typer.Option("--replace", help="Drop all that earlier dumps gave and these lack, even over a fifth.")
    ] = False,
    arabic_script: Annotated[
        bool, typer.Option("--arabic-script", help="Take only the entities that have a form in Arabic script.")
    ] = False,
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Load dumps, and return once the catalogue has been matched with them. Give all the parts of one together."""
    from mustanad.cli.loading import settle_with_progress
    from mustanad_formats.reference import DumpCounts

    for path in files:
        require_file(path)
    counts = DumpCounts()

    async def work(catalogue: "Catalogue") -> list[Any]:
        loads: dict[str, tuple[str, list[str]]] = {}
        await catalogue.settle(["authority"])
        with progress_bars() as progress:
            for path in files:
                await _send(catalogue, path, loads, counts, progress, arabic_script=arabic_script)
            loaded = [
                await catalogue.post(
                    f"{route}/finish", {"dumps": dumps[:1000], "broken": counts.broken}, replace=replace
                )
                for route, dumps in loads.values()
            ]
            await settle_with_progress(catalogue, progress)
        return loaded

    collect_less_often(bulk=True)
    _tell_outcome(Target(data, url, token).write(work, create=True), counts, json=json)


async def _send(
    catalogue: "Catalogue",
    path: Path,
    loads: dict[str, tuple[str, list[str]]],
    counts: "DumpCounts",
    progress: "Progress",
    *,
    arabic_script: bool,
) -> None:
    """`loads` has, for each reference file that has been begun, the route of its load and the names of its dumps."""
    from mustanad_formats import UnreadableFile
    from mustanad_formats.reference import read_batches

    filename = path.name.encode(errors="replace").decode()[-255:]
    task = progress.add_task(terminal_safe(path.name), total=path.stat().st_size, note="")
    try:
        with path.open("rb") as dump:
            for batch in read_batches(dump, counts, arabic_script):
                for name, entities in batch.items():
                    if name not in loads:
                        begun = await catalogue.post(f"{_FILES}/{name}/loads")
                        loads[name] = f"{_FILES}/{name}/loads/{begun['load']}", []
                    route, dumps = loads[name]
                    dumps += [filename] * (filename not in dumps)
                    await catalogue.post(f"{route}/entities", {"entities": [one.to_data() for one in entities]})
                progress.update(task, completed=dump.tell(), note=f"{counts.entries:,} entries")
    except UnreadableFile as error:
        unfinished = " The load is not finished, and nothing was dropped." * bool(loads)
        raise CommandError(terminal_safe(f"{path}: {error}{unfinished}")) from error


def _tell_outcome(loaded: list[Any], counts: "DumpCounts", *, json: bool) -> None:
    for fault in counts.faults:
        print_notice(fault.message.en)
    for file in loaded:
        if file["absent"] and not file["dropped"]:
            kept = f"{file['absent']:,} entities of {file['name']} that this load lacks were kept"
            why = "it had broken entries" if counts.broken else "they are over a fifth"
            print_notice(f"{kept}: {why}. --replace drops them.")
    if json:
        figures = {"entries": counts.entries, "passed_over": counts.passed_over, "broken": counts.broken}
        return write_json({"files": loaded, **figures})
    for file in loaded:
        figures = {name: file[name] for name in ("added", "changed", "unchanged")}
        figures["dropped"] = file["absent"] * file["dropped"]
        print(f"{file['name']}: " + ", ".join(f"{count:,} {name}" for name, count in figures.items()))
    return print(f"{counts.entries:,} entries read: {counts.passed_over:,} passed over, {counts.broken:,} broken.")


@reference.command("list")
def list_files(data: Data = None, url: Url = None, json: Json = False) -> None:
    """The reference files that are loaded."""
    answer = Target(data, url).read(lambda catalogue: catalogue.get(_FILES), "authority")
    if json:
        return write_json(answer)
    rows = (
        [one["name"], one["state"], one["entities"], (one["loaded"] or "")[:19], ", ".join(one["dumps"][:5])]
        for one in answer["results"]
    )
    return write_table(["name", "state", "entities", "loaded", "dumps"], rows)


@reference.command()
def remove(
    name: Annotated[str, typer.Argument(help="lc, viaf, wikidata or ror; or the name of the dump that was loaded.")],
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Remove a reference file, and take back all that it gave."""

    async def work(catalogue: "Catalogue") -> Any:
        files = (await catalogue.get(_FILES))["results"]
        meant = next((one["name"] for one in files if one["dumps"] == [Path(name).name]), name.lower())
        removed = await catalogue.request("DELETE", f"{_FILES}/{quote(meant, safe='')}")
        await catalogue.settle()
        return removed.json()

    file = Target(data, url, token).write(work)
    print_notice(f"Removed {file['name']} and its {file['entities']:,} entities.")


@reference.command()
def matches(id: str, data: Data = None, url: Url = None, json: Json = False) -> None:
    """The entities that an authority is, or may be."""
    answer = Target(data, url).read(lambda catalogue: catalogue.get(authority_path(id, "matches")), "authority")
    if json:
        return write_json(answer)
    rows = (
        [one["id"], "sure" if one["used"] else "possible", f"{one['score']:.2f}", " = ".join(one["headings"])]
        for one in answer["results"]
    )
    return write_table(["entity", "match", "score", "headings"], rows)


@reference.command()
def reject(
    id: str,
    entity: Annotated[str, typer.Argument(help="Such as viaf:2749071.")],
    why: Why = "",
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """The authority is not this entity: take back what it gave, for good."""
    path = f"{authority_path(id, 'matches')}/{quote(entity, safe='')}/reject"
    change(Target(data, url, token), "POST", path, json, body={"why": why})
