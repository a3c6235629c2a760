"""`mustanad library` and `mustanad token`."""

from enum import StrEnum
from typing import Annotated
from urllib.parse import quote

import typer

from mustanad.cli.output import remark, write_json, write_table
from mustanad.cli.target import Data, Json, Target, Token, Url

commands = typer.Typer()
libraries = typer.Typer(no_args_is_help=True)
tokens = typer.Typer(no_args_is_help=True)
commands.add_typer(libraries, name="library", help="Member libraries.")
commands.add_typer(tokens, name="token", help="Bearer tokens, which writing needs.")


class Role(StrEnum):
    CONTRIBUTOR = "contributor"
    EDITOR = "editor"
    ADMIN = "admin"


@libraries.command("add")
def add_library(
    code: str,
    name: Annotated[str | None, typer.Option(help="Its name as readers see it.")] = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Register a member library."""
    body = {"code": code, "name": name or code}
    Target(data, url, token).write(lambda catalogue: catalogue.post("/v1/libraries", body), create=True)
    remark(f"Registered {code}. `mustanad token issue --library {code}` gives it a token.")


@libraries.command("list")
def list_libraries(data: Data = None, url: Url = None, json: Json = False) -> None:
    """The member libraries and what they have contributed."""
    answer = Target(data, url).read(lambda catalogue: catalogue.get("/v1/libraries"), "ingest")
    if json:
        return write_json(answer)
    columns = ["code", "holdings", "contributions", "rejected", "name"]
    return write_table(columns, ([library[column] for column in columns] for library in answer["results"]))


@tokens.command("issue")
def issue_token(
    library: Annotated[str | None, typer.Option(metavar="CODE", help="The library that it acts for.")] = None,
    role: Role = Role.CONTRIBUTOR,
    holder: Annotated[str | None, typer.Option(help="Who holds it; shown in the history of changes.")] = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Issue a token. It is shown this once: only its digest is stored."""
    body = {"library": library, "role": role, "holder": holder}
    issued = Target(data, url, token).write(lambda catalogue: catalogue.post("/v1/tokens", body), create=not library)
    if json:
        return write_json(issued)
    print(issued["token"])
    return remark(f"Token {issued['id']}, role {role}. Keep it now: it cannot be shown again.")


@tokens.command("list")
def list_tokens(data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """The tokens that have been issued."""
    answer = Target(data, url, token).read(lambda catalogue: catalogue.get("/v1/tokens"), "ingest")
    if json:
        return write_json(answer)
    columns = ["id", "role", "library", "issued", "revoked", "holder"]
    return write_table(columns, ([issued[column] for column in columns] for issued in answer["results"]))


@tokens.command("revoke")
def revoke_token(id: str, data: Data = None, url: Url = None, token: Token = None) -> None:
    """Revoke a token by its id."""
    Target(data, url, token).write(lambda catalogue: catalogue.request("DELETE", f"/v1/tokens/{quote(id, safe='')}"))
    remark(f"Revoked {id}.")
