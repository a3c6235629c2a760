"""`mustanad library` and `mustanad token`."""

import re
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from mustanad.cli.output import print_notice, terminal_safe, write_json, write_table
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()
libraries = typer.Typer(no_args_is_help=True)
tokens = typer.Typer(no_args_is_help=True)
commands.add_typer(libraries, name="library", help="Member libraries.")
commands.add_typer(tokens, name="token", help="Bearer tokens, which writing needs.")


_TRUSTED = "Its authority records act on other libraries' headings at once, as a national file's should."


class Role(StrEnum):
    CONTRIBUTOR = "contributor"
    EDITOR = "editor"
    ADMIN = "admin"


@libraries.command("add")
def add_library(
    code: str,
    name: Annotated[str | None, typer.Option(help="Its name as readers see it.")] = None,
    trusted: Annotated[bool, typer.Option("--trusted", help=_TRUSTED)] = False,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Register a member library."""
    body = {"code": code, "name": name or code, "trusted": trusted}
    Target(data, url, token).write(lambda catalogue: catalogue.post("/v1/libraries", body), create=True)
    print_notice(f"Registered {code}. `mustanad token issue --library {code}` gives it a token.")


@libraries.command("set")
def set_library(
    code: str,
    name: Annotated[str | None, typer.Option(help="Its name as readers see it.")] = None,
    trusted: Annotated[bool | None, typer.Option("--trusted/--no-trusted", help=_TRUSTED)] = None,
    publish_private: Annotated[
        bool | None,
        typer.Option("--publish-private/--no-publish-private", help="Anyone may read its local and private fields."),
    ] = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Change a library's name, the trust in it, or whether it publishes its private fields."""
    if (name, trusted, publish_private) == (None, None, None):
        raise CommandError("give --name, --trusted, --no-trusted, --publish-private or --no-publish-private")
    body = {"name": name, "trusted": trusted, "publishes_private": publish_private}

    async def work(catalogue: "Catalogue") -> Any:
        changed = await catalogue.request("PATCH", f"/v1/libraries/{quote(code, safe='')}", json=body)
        await catalogue.settle()
        return changed.json()

    write_json(Target(data, url, token).write(work))


@libraries.command("list")
def list_libraries(data: Data = None, url: Url = None, json: Json = False) -> None:
    """The member libraries and what they have contributed."""
    answer = Target(data, url).read(lambda catalogue: catalogue.get("/v1/libraries"), "ingest")
    if json:
        return write_json(answer)
    columns = ["code", "holdings", "contributions", "rejected", "trusted", "name"]
    return write_table(columns, ([library[column] for column in columns] for library in answer["results"]))


@tokens.command("issue")
def issue_token(
    library: Annotated[str | None, typer.Option(metavar="CODE", help="The library that it acts for.")] = None,
    role: Role = Role.CONTRIBUTOR,
    holder: Annotated[str | None, typer.Option(help="Who holds it; shown in the history of changes.")] = None,
    expires: Annotated[
        str | None, typer.Option(metavar="WHEN", help="A number of days or hours (90d, 12h), or a date or time in UTC.")
    ] = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Issue a token. It is shown this once: only its digest is stored."""
    body = {"library": library, "role": role, "holder": holder, "expires": expires and _moment(expires).isoformat()}
    issued = Target(data, url, token).write(lambda catalogue: catalogue.post("/v1/tokens", body), create=not library)
    if json:
        return write_json(issued)
    print(issued["token"])
    return print_notice(f"Token {issued['id']}, role {role}. Keep it now: it cannot be shown again.")


def _moment(text: str) -> datetime:
    if found := re.fullmatch(r"([0-9]{1,5})([dh])", text):
        return datetime.now(UTC) + timedelta(hours=int(found[1]) * (24 if found[2] == "d" else 1))
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise CommandError(
            terminal_safe(f"--expires {text}: give days or hours, as in 90d or 12h, or a date, as in 2030-01-31")
        ) from None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


@tokens.command("list")
def list_tokens(data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """The tokens that have been issued."""
    answer = Target(data, url, token).read(lambda catalogue: catalogue.get("/v1/tokens"), "ingest")
    if json:
        return write_json(answer)
    columns = ["id", "role", "library", "issued", "expires", "revoked", "holder"]
    return write_table(columns, ([issued[column] for column in columns] for issued in answer["results"]))


@tokens.command("revoke")
def revoke_token(id: str, data: Data = None, url: Url = None, token: Token = None) -> None:
    """Revoke a token by its id."""
    Target(data, url, token).write(lambda catalogue: catalogue.request("DELETE", f"/v1/tokens/{quote(id, safe='')}"))
    print_notice(f"Revoked {id}.")
