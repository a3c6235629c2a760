"""`mustanad status` and `mustanad dead-letters`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from mustanad import SERVICES
from mustanad.cli.output import print_notice, write_json, write_table
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()
dead_letters = typer.Typer(no_args_is_help=True)
commands.add_typer(dead_letters, name="dead-letters", help="Events that a service could not handle.")


@commands.command()
def status(data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """How far each service has got."""

    async def work(catalogue: "Catalogue") -> list[dict[str, Any]]:
        return [await catalogue.get(f"/v1/services/{name}") for name in SERVICES]

    services = Target(data, url, token).read(work)
    for refusal in sorted({one for service in services for one in service.get("refusals", ())}):
        print_notice(f"{refusal}.")
    if any(service.get("faults", {}).get("failed_harvests") for service in services):
        print_notice("A harvest has failed: `mustanad harvest list` says why.")
    if json:
        return write_json({"services": services})
    columns = ["service", "lag", "outbox", "backlog", "dead_letters"]
    rows = ([*(service[column] for column in columns), "; ".join(service["failures"])] for service in services)
    return write_table([*columns, "failures"], rows)


async def _all_letters(catalogue: "Catalogue") -> list[dict[str, Any]]:
    letters = []
    for name in SERVICES:
        page = {"next": ""}
        while page["next"] is not None:
            page = await catalogue.get(f"/v1/services/{name}/dead-letters", cursor=page["next"] or None)
            letters += page["results"]
    return letters


async def _chosen_letters(catalogue: "Catalogue", ids: list[str]) -> list[dict[str, Any]]:
    letters = [letter for letter in await _all_letters(catalogue) if not ids or letter["id"] in ids]
    if unknown := set(ids) - {letter["id"] for letter in letters}:
        raise CommandError(f"there is no dead letter {min(unknown)}")
    return letters


@dead_letters.command("list")
def list_dead_letters(data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """The events that are set aside, with the reasons."""
    letters = Target(data, url, token).read(_all_letters)
    if json:
        return write_json({"results": letters})
    columns = ["id", "service", "original_topic", "original_key", "reason"]
    return write_table(columns, ([letter[column] for column in columns] for letter in letters))


@dead_letters.command()
def replay(
    ids: Annotated[list[str] | None, typer.Argument(help="Default: all of them.")] = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Handle events again, once the cause is mended."""
    from mustanad.client.catalogue import RefusedError

    async def work(catalogue: "Catalogue") -> int:
        failed = 0
        for letter in await _chosen_letters(catalogue, ids or []):
            try:
                await catalogue.post(f"/v1/services/{letter['service']}/dead-letters/{letter['id']}/replay")
                print_notice(f"{letter['id']}: handled.")
            except RefusedError as error:
                failed += 1
                print_notice(f"{letter['id']}: {error}")
        return failed

    if failed := Target(data, url, token).write(work):
        raise CommandError(f"{failed} of the events failed again and stay set aside")


@dead_letters.command()
def discard(ids: list[str], data: Data = None, url: Url = None, token: Token = None) -> None:
    """Give up events that can never be handled."""

    async def work(catalogue: "Catalogue") -> None:
        for letter in await _chosen_letters(catalogue, ids):
            await catalogue.request("DELETE", f"/v1/services/{letter['service']}/dead-letters/{letter['id']}")
            print_notice(f"{letter['id']}: discarded.")

    Target(data, url, token).write(work)
