"""`mustanad republish`."""

from typing import TYPE_CHECKING, Annotated

import typer

from mustanad import SERVICES
from mustanad.cli.output import print_notice, progress_bars
from mustanad.cli.target import Data, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()


@commands.command()
def republish(
    services: Annotated[list[str] | None, typer.Argument(metavar="[SERVICE]...", help="Default: all.")] = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Write the services' state to their topics again, to repair a topic that was damaged or lost."""
    from mustanad.cli.loading import settle_with_progress

    if unknown := set(services or ()) - set(SERVICES):
        raise CommandError(f"there is no service {min(unknown)}: they are {', '.join(SERVICES)}")
    chosen = [name for name in SERVICES if not services or name in services]

    async def work(catalogue: "Catalogue") -> None:
        for name in chosen:
            await catalogue.post(f"/v1/services/{name}/republish")
        with progress_bars() as bars:
            await settle_with_progress(catalogue, bars)

    Target(data, url, token).write(work)
    print_notice(f"Republished: {', '.join(chosen)}. `mustanad verify` checks the result.")
