"""`mustanad contribution`, and `mustanad library remove`: the ways back from a load."""

from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from mustanad.cli.commands.members import libraries
from mustanad.cli.output import print_notice, progress_bars, terminal_safe, write_json, write_table
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()
contributions = typer.Typer(no_args_is_help=True)
commands.add_typer(contributions, name="contribution", help="The files that libraries have sent, and taking one back.")


@contributions.command("list")
def list_contributions(
    library: Annotated[str | None, typer.Option(metavar="CODE", help="Only this library's.")] = None,
    limit: Annotated[int, typer.Option(min=1, max=1000)] = 20,
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """The newest first."""
    target = Target(data, url, token)
    answer = target.read(lambda catalogue: catalogue.get("/v1/contributions", library=library, limit=limit), "ingest")
    if json:
        return write_json(answer)
    columns = ["id", "library", "action", "state", "accepted", "replaced", "withdrawn", "reverted_by", "filename"]
    return write_table(columns, ([one[column] for column in columns] for one in answer["results"]))


@contributions.command()
def revert(id: str, data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """Put back what a contribution replaced or withdrew, and remove what it added."""
    done = _see_through(Target(data, url, token), "POST", f"/v1/contributions/{quote(id, safe='')}/revert")
    if json:
        write_json(done)
    else:
        print(f"Reverted {id}: {done['accepted'] - done['withdrawn']:,} put back, {done['withdrawn']:,} removed.")
        if done["left"] and not done["held_back"]:
            print_notice(f"{done['left']:,} records stay as they are, because a later contribution has changed them.")
    if done["held_back"]:
        raise CommandError(terminal_safe(done["held_back"]))


@libraries.command("remove")
def remove_library(code: str, data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """Withdraw all of a library's records, and end its harvests."""
    done = _see_through(Target(data, url, token), "DELETE", f"/v1/libraries/{quote(code, safe='')}")
    if json:
        return write_json(done)
    print(f"{done['library']}: {done['withdrawn']:,} withdrawn (contribution {done['id']}).")
    return print_notice(f"`mustanad contribution revert {done['id']}` brings them back. Its tokens work until revoked.")


def _see_through(target: Target, method: str, path: str) -> dict[str, Any]:
    from mustanad.cli.loading import follow, settle_with_progress

    async def work(catalogue: "Catalogue") -> dict[str, Any]:
        queued = (await catalogue.request(method, path)).json()
        with progress_bars() as progress:
            done = await follow(catalogue, queued, progress, progress.add_task(queued["action"], total=None, note=""))
            await settle_with_progress(catalogue, progress)
        return done

    return target.write(work)
