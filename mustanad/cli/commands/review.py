"""`mustanad proposals`, `history`, `undo`, `check` and `policy`."""

from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from mustanad.cli.edit_options import Language, Why, authority_path, change
from mustanad.cli.languages import ALSO_LANG
from mustanad.cli.output import print_notice, terminal_safe, write_json, write_table
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()
proposals = typer.Typer(no_args_is_help=True, context_settings=ALSO_LANG)
commands.add_typer(proposals, name="proposals", help="Pairs of authorities that may be one.")

Limit = Annotated[int, typer.Option(min=1, max=200)]


@proposals.command("list")
def list_proposals(
    library: Annotated[str | None, typer.Option(metavar="CODE", help="Only those that concern it.")] = None,
    limit: Limit = 20,
    lang: Language = "en",
    data: Data = None,
    url: Url = None,
    json: Json = False,
) -> None:
    """The most useful proposals, with the evidence."""
    query = {"library": library, "limit": limit, "lang": lang}
    page = Target(data, url).read(lambda catalogue: catalogue.get("/v1/proposals", **query), "authority")
    if json:
        return write_json(page)
    for proposal in page["results"]:
        print(f"{proposal['id']}  {proposal['score']:.2f}")
        for authority in proposal["authorities"]:
            print(terminal_safe(f"    {authority['id']}  {authority['heading']}"))
        for reason in proposal["reasons"]:
            print(terminal_safe(f"    {'+' if reason['supports'] else '-'} {reason['text']}"))
    return print_notice(f"{len(page['results'])} of {page['total']:,} proposals.")


@proposals.command()
def accept(id: str, why: Why = "", data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """They are the same: merge them."""
    change(Target(data, url, token), "POST", f"/v1/proposals/{quote(id, safe='')}/accept", json, body={"why": why})


@proposals.command()
def reject(id: str, why: Why = "", data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """They are different: never propose or merge them again."""
    change(Target(data, url, token), "POST", f"/v1/proposals/{quote(id, safe='')}/reject", json, body={"why": why})


def _compared(evidence: dict[str, Any]) -> str:
    forms = (" = ".join(evidence[side]) for side in ("forms", "other_forms"))
    return f"{' | '.join(forms)} ({evidence['score']:.3f})"


def _renaming(change: dict[str, Any]) -> list[str]:
    former = change.get("former_heading")
    return [f"Formerly {former}.", *change["contributions"]] if former else []


@commands.command()
def history(
    id: Annotated[str | None, typer.Argument(help="An authority. Default: the whole file.")] = None,
    joins: Annotated[
        bool, typer.Option("--joins", help="Also list the forms joined and parted, and the renamings.")
    ] = False,
    limit: Limit = 50,
    data: Data = None,
    url: Url = None,
    json: Json = False,
) -> None:
    """Who changed what, when and why, the newest first."""
    path = authority_path(id, "history") if id else "/v1/changes"
    page = Target(data, url).read(lambda catalogue: catalogue.get(path, limit=limit, joins=joins), "authority")
    if json:
        return write_json(page)
    rows = (
        [
            one["id"],
            one["when"][:19],
            one["action"],
            " ".join(one["authorities"]),
            one["undone_by"],
            one["who"],
            " ".join([one["why"], *map(_compared, one.get("evidence", ())), *_renaming(one)]),
        ]
        for one in page["results"]
    )
    return write_table(["change", "when", "action", "authorities", "undone by", "who", "why"], rows)


@commands.command()
def undo(
    number: int, why: Why = "", data: Data = None, url: Url = None, token: Token = None, json: Json = False
) -> None:
    """Undo a change, by its number in `history`."""
    change(Target(data, url, token), "POST", f"/v1/changes/{number}/undo", json, body={"why": why})


@commands.command(context_settings=ALSO_LANG)
def check(
    rule: Annotated[str | None, typer.Option(help="Only this rule, such as MA-86.")] = None,
    lang: Language = "en",
    data: Data = None,
    url: Url = None,
    json: Json = False,
) -> None:
    """Check the file for heading conflicts, blind references, missing parent bodies and unknown subdivisions."""

    async def work(catalogue: "Catalogue") -> int:
        count, page = 0, {"next": ""}
        while page["next"] is not None:
            page = await catalogue.get("/v1/checks", cursor=page["next"] or None, rule=rule, lang=lang, limit=200)
            results: Any = page["results"]
            for found in results:
                count += 1
                if json:
                    write_json(found)
                    continue
                print(terminal_safe(f"{found['id']}  {found['heading']}"))
                for finding in found["findings"]:
                    print(terminal_safe(f"    {finding['severity']} {finding['rule']}: {finding['message']}"))
        return count

    print_notice(f"{Target(data, url).read(work, 'authority'):,} authorities have findings.")


@commands.command()
def policy(
    settings: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME=VALUE]...", help="A list takes commas.")
    ] = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Show or change how preferred forms are chosen, as in `mustanad policy scripts=Latn,Arab`."""
    if odd := next((setting for setting in settings or () if "=" not in setting), None):
        raise CommandError(f"{odd} is not NAME=VALUE")

    async def work(catalogue: "Catalogue") -> Any:
        current = await catalogue.get("/v1/policy")
        if not settings:
            return current
        pairs = (setting.split("=", 1) for setting in settings)
        body = {name: _like(current.get(name), value) for name, value in pairs}
        changed = (await catalogue.request("PATCH", "/v1/policy", json=body)).json()
        await catalogue.settle()
        return changed

    target = Target(data, url, token)
    write_json(target.write(work) if settings else target.read(work, "authority"))


def _like(current: object, text: str) -> object:
    if isinstance(current, list):
        return [item.strip() for item in text.split(",") if item.strip()]
    if isinstance(current, bool):
        return {"true": True, "false": False}.get(text.lower(), text)
    return int(text) if isinstance(current, int) and text.isdecimal() else text
