"""`mustanad browse`, and `mustanad filing` for the catalogue's word lists and overrides."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mustanad.cli.filing_options import Rules, Type, read_json
from mustanad.cli.languages import ALSO_LANG, InLanguage, Language
from mustanad.cli.output import print_notice, write_json, write_table
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()
filing = typer.Typer(no_args_is_help=True)
commands.add_typer(filing, name="filing", help="The catalogue's filing profile and overrides.")


def _line(row: dict[str, Any]) -> str:
    work = row["work"] or {}
    details = [row["number"], row["phrase"], row["target"], *(work.get(name) for name in ("title", "year"))]
    return " | ".join([row["heading"], *(detail for detail in details if detail and detail != row["heading"])])


@commands.command("browse", context_settings=ALSO_LANG)
def browse(
    text: Annotated[str, typer.Argument(metavar="FROM", help="Where to open the list.")] = "",
    rules: Annotated[Rules, typer.Option(help="dewey and lcc give a shelf list.")] = Rules.NLI_FA,
    catalogue: Annotated[bool, typer.Option("--catalogue", help="The records' entries, not the authorities.")] = False,
    type: Annotated[Type | None, typer.Option(help="Only rows of this type.")] = None,
    limit: int = 20,
    before: Annotated[int, typer.Option(help="How many of the rows come before FROM.")] = 0,
    language: InLanguage = Language.EN,
    data: Data = None,
    url: Url = None,
    json: Json = False,
) -> None:
    """Headings, catalogue entries or call numbers in filing order."""
    query: dict[str, Any] = {"from": text, "rules": rules.value, "index": "catalogue" if catalogue else "headings"}
    query |= {"limit": limit, "type": type and type.value, "before": before, "language": language.value}
    page = Target(data, url).read(lambda opened: opened.get("/v1/browse", **query), "search")
    if json:
        return write_json(page)
    rows = (
        [
            row["use"] or row["kind"],
            f"{row['library']}/{row['record']}" if row["record"] else row["authority"],
            _line(row),
        ]
        for row in page["results"]
    )
    return write_table(["kind", "where", "heading"], rows)


def _change(target: Target, method: str, path: str, **options: Any) -> None:
    async def work(catalogue: "Catalogue") -> None:
        await catalogue.request(method, path, **options)
        await catalogue.settle(("sortkey", "search"))

    target.write(work)


@filing.command("profile")
def profile(
    file: Annotated[Path | None, typer.Argument(help="A profile as JSON, to replace the catalogue's.")] = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Show the options and the catalogue's own words, or replace them and wait for the re-key."""
    target = Target(data, url, token)
    if file is None:
        return write_json(target.read(lambda catalogue: catalogue.get("/v1/filing"), "sortkey")["profile"])
    _change(target, "PUT", "/v1/filing/profile", json=read_json(file))
    return print_notice("The catalogue is filed under this profile.")


@filing.command("override")
def override(
    heading: Annotated[str, typer.Argument(help="As it is shown.")],
    form: Annotated[str | None, typer.Argument(help="What it is to file as, letter for letter.")] = None,
    remove: Annotated[bool, typer.Option("--remove", help="Let the rules file it again.")] = False,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Set the filing form of one heading, wherever it occurs."""
    if remove == (form is not None):
        raise CommandError("give a filing form or --remove")
    target = Target(data, url, token)
    if remove:
        _change(target, "DELETE", "/v1/filing/overrides", params={"heading": heading})
    else:
        _change(target, "PUT", "/v1/filing/overrides", json={"heading": heading, "file_as": form})
    print_notice("The heading is filed again.")
