"""`mustanad authority`."""

from pathlib import Path
from typing import Annotated

import typer

from mustanad.cli.edit_options import Preview, Why, authority_path, change, typed_record
from mustanad.cli.output import print_notice, terminal_safe, write_json, write_table
from mustanad.cli.target import Data, Json, Target, Token, Url

commands = typer.Typer()
group = typer.Typer(no_args_is_help=True)
commands.add_typer(group, name="authority", help="Show, edit, merge and split authorities.")

RecordFile = Annotated[Path, typer.Argument(help="One record: mnemonic lines, as from `show`, or any MARC format.")]


@group.command()
def show(id: str, data: Data = None, url: Url = None, json: Json = False, token: Token = None) -> None:
    """Write the record in mnemonic form, ready to edit."""
    path = authority_path(id, "record")
    response = Target(data, url, token).read(lambda catalogue: catalogue.request("GET", path), "authority")
    if "Mustanad-Staff-Fields" in response.headers:
        print_notice("Staff fields need a token here, and are left out: an edit made from this would delete them.")
    found = response.json()
    if json:
        return write_json(found)
    print("\n".join(map(terminal_safe, found["mnemonic"].split("\n"))))
    return print_notice(f"{id} is {found['status']}, at revision {found['revision']}.")


@group.command()
def names(id: str, data: Data = None, url: Url = None, json: Json = False) -> None:
    """The headings and members' records that make up an authority, with the ids that `split` takes."""
    found = Target(data, url).read(lambda catalogue: catalogue.get(authority_path(id, "names")), "authority")
    if json:
        return write_json(found)
    rows = (
        [
            name["id"],
            name["source"] or " ".join(name["libraries"]),
            sum(name["libraries"].values()),
            " = ".join(name["forms"]),
        ]
        for name in found["results"]
    )
    return write_table(["name", "from", "uses", "forms"], rows)


@group.command()
def create(
    file: RecordFile, why: Why = "", data: Data = None, url: Url = None, token: Token = None, json: Json = False
) -> None:
    """Make an established authority."""
    change(Target(data, url, token), "POST", "/v1/authorities", json, body=typed_record(file) | {"why": why})


@group.command()
def edit(
    id: str,
    file: RecordFile,
    revision: Annotated[int, typer.Option(help="The revision that `show` gave; refused if it has changed since.")],
    why: Why = "",
    preview: Preview = False,
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Replace the record."""
    body, headers = typed_record(file) | {"why": why}, {"If-Match": f'"{revision}"'}
    change(Target(data, url, token), "PUT", authority_path(id), json, preview, body=body, headers=headers)


@group.command()
def establish(
    id: str, why: Why = "", data: Data = None, url: Url = None, token: Token = None, json: Json = False
) -> None:
    """Make a provisional authority an established one."""
    change(Target(data, url, token), "POST", authority_path(id, "establish"), json, body={"why": why})


@group.command()
def delete(id: str, why: Why = "", data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """Delete an authority that no name is linked to."""
    change(Target(data, url, token), "DELETE", authority_path(id), json, params={"why": why})


@group.command()
def replace(
    id: str,
    by: Annotated[str, typer.Option(metavar="ID", help="The authority that takes over its headings.")],
    why: Why = "",
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Delete an authority, and move its headings to another."""
    change(Target(data, url, token), "DELETE", authority_path(id), json, params={"why": why, "replaced_by": by})


@group.command()
def merge(
    ids: Annotated[list[str], typer.Argument(metavar="ID...", help="The authorities that end.")],
    into: Annotated[str, typer.Option(metavar="ID", help="The one that keeps its id and heading.")],
    why: Why = "",
    preview: Preview = False,
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Merge authorities into one."""
    change(
        Target(data, url, token), "POST", authority_path(into, "merge"), json, preview, body={"ids": ids, "why": why}
    )


@group.command()
def keep_apart(
    id: str, other: str, why: Why = "", data: Data = None, url: Url = None, token: Token = None, json: Json = False
) -> None:
    """Record that two authorities are different."""
    change(Target(data, url, token), "POST", authority_path(id, "keep-apart"), json, body={"id": other, "why": why})


@group.command()
def split(
    id: str,
    parts: Annotated[list[str], typer.Argument(metavar="NAME[,NAME]...", help="The names of each new authority.")],
    why: Why = "",
    preview: Preview = False,
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Move names (see `names`) out to authorities of their own."""
    body = {"parts": [part.split(",") for part in parts], "why": why}
    change(Target(data, url, token), "POST", authority_path(id, "split"), json, preview, body=body)


@group.command()
def relink(
    library: str,
    record: Annotated[str, typer.Argument(help="The 001.")],
    tag: str,
    occurrence: Annotated[int, typer.Argument(help="Among the record's fields with that tag.")] = 1,
    to: Annotated[str | None, typer.Option(metavar="ID", help="Default: a new authority of its own.")] = None,
    why: Why = "",
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Link one heading of one record elsewhere."""
    body = {"library": library, "record": record, "tag": tag, "occurrence": occurrence, "authority": to, "why": why}
    change(Target(data, url, token), "POST", "/v1/links", json, body=body)
