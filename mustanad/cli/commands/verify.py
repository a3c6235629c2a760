"""`mustanad verify`."""

from typing import TYPE_CHECKING

import typer

from mustanad.cli.output import print_notice, progress_bars, write_json, write_table
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()


@commands.command()
def verify(data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """Check the stores and indexes against each other. It exits with 1 if they disagree."""
    from mustanad.operations import verify

    async def work(catalogue: "Catalogue") -> verify.Outcome:
        with progress_bars() as bars:
            task = bars.add_task("Verifying", total=None, note="")
            return await verify.verify(catalogue, lambda note: bars.update(task, note=note))

    outcome = Target(data, url, token).read(work)
    if json:
        write_json(vars(outcome) | {"faults": [fault._asdict() for fault in outcome.faults]})
    elif outcome.faults:
        write_table(verify.Fault._fields, outcome.faults)
    if outcome.total:
        moving = "" if outcome.steady else "; the catalogue was changing, so run it again when it is quiet"
        raise CommandError(f"{outcome.total:,} {'fault' if outcome.total == 1 else 'faults'} found{moving}")
    print_notice(
        "No faults. Compared: " + ", ".join(f"{count:,} {audit}" for audit, count in outcome.checked.items()) + "."
    )
