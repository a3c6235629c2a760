"""`mustanad export`."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from mustanad.cli.target import Data, Target, Url

if TYPE_CHECKING:
    from mustanad.client import Catalogue

commands = typer.Typer()
exports = typer.Typer(no_args_is_help=True)
commands.add_typer(exports, name="export", help="Links, the authority file, or a library's corrected records.")


@exports.command("links")
def export_links(
    library: Annotated[str | None, typer.Option(metavar="CODE", help="Only this library's.")] = None,
    data: Data = None,
    url: Url = None,
) -> None:
    """A JSON line for each name heading, with its authority."""

    async def work(catalogue: "Catalogue") -> None:
        async with catalogue.stream("GET", "/v1/exports/links", params={"library": library}) as response:
            async for chunk in response.aiter_bytes():
                sys.stdout.buffer.write(chunk)
        sys.stdout.buffer.flush()

    Target(data, url).read(work, "search")
