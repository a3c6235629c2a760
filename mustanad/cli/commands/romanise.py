"""`mustanad romanise`."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from mustanad.cli.output import terminal_safe, write_json
from mustanad.cli.read_options import NameTypes
from mustanad.cli.target import Data, Json, Target, Url

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()


class HeadingLanguage(StrEnum):
    ARABIC = "ara"
    PERSIAN = "per"


@commands.command()
def romanise(
    headings: Annotated[list[str], typer.Argument(help="Each is plain text, or one field in mnemonic form.")],
    type: Annotated[NameTypes, typer.Option(help="What plain text names.")] = NameTypes.CORPORATE,
    language: Annotated[
        HeadingLanguage | None, typer.Option("--heading-language", help="Guessed if it is not given.")
    ] = None,
    data: Data = None,
    url: Url = None,
    json: Json = False,
) -> None:
    """Draft Arabic or Persian headings in ALA-LC, or the reverse. Nothing is changed."""

    async def work(catalogue: "Catalogue") -> None:
        for heading in headings:
            draft = await catalogue.post("/v1/drafts", {"heading": heading, "type": type, "language": language})
            if json:
                write_json(draft)
                continue
            print(terminal_safe(draft["field" if heading.lstrip().startswith("=") else "text"]))
            if draft["unknown"]:
                print(terminal_safe("  unknown: " + ", ".join(draft["unknown"])))

    Target(data, url).read(work, "authority")
