"""`mustanad reindex`."""

import time
from typing import TYPE_CHECKING, Any

import typer

from mustanad.cli.output import print_notice, progress_bars, write_json
from mustanad.cli.target import Data, Json, Target, Token, Url

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()


@commands.command()
def reindex(data: Data = None, url: Url = None, token: Token = None, json: Json = False) -> None:
    """Build a new text index beside the live one, then switch to it. Searches go on meanwhile."""

    async def rebuild(catalogue: "Catalogue") -> Any:
        await catalogue.post("/v1/index/rebuild")
        with progress_bars() as bars:
            task, most = bars.add_task("Indexing", total=None, note=""), 0

            def report(_: str, left: int) -> None:
                nonlocal most
                most = max(most, left)
                bars.update(task, total=most, completed=most - left, note=f"{left:,} events left")

            await catalogue.settle(["search"], report)
        return await catalogue.get("/v1/index")

    start = time.monotonic()
    state = Target(data, url, token).write(rebuild)
    if json:
        return write_json(state)
    if (live := state["live"]) is None or live["generation"] < state["wanted"]:
        return print_notice("The new index is live on one replica, and others are still building theirs.")
    return print_notice(
        f"The new index is live: {live['authorities']:,} authorities, in {time.monotonic() - start:.1f} s."
    )
