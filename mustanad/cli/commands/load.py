"""`mustanad load`."""

import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mustanad.cli.output import progress_bars, remark, safe, write_json
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client import Catalogue

commands = typer.Typer()

_COUNTS = ("records", "accepted", "unchanged", "rejected", "headings", "withdrawn", "warnings")
_REJECTS_SHOWN = 10


@commands.command()
def load(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Files of records, as the library exports them.")
    ],
    library: Annotated[str, typer.Option(metavar="CODE", help="The library that contributes them.")],
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Contribute records, and return once they are searchable."""
    from mustanad.loading import ensure_library, load_files

    for path in files:
        if not path.exists() or path.is_dir():
            raise CommandError(
                f"{path} is a folder: name the files in it" if path.is_dir() else f"{path}: no such file"
            )

    async def work(catalogue: "Catalogue") -> list[dict[str, Any]]:
        if catalogue.local:
            await ensure_library(catalogue, library)
        with progress_bars() as progress:
            contributions = await load_files(catalogue, files, library, progress)
        for contribution in contributions:
            await _tell_of_rejects(catalogue, contribution)
        return contributions

    start = time.monotonic()
    contributions = Target(data, url, token).write(work, create=True)
    totals = {count: sum(contribution[count] for contribution in contributions) for count in _COUNTS}
    if json:
        write_json(totals)
    else:
        for contribution in contributions:
            print(safe(f"{contribution['filename']}: {_summary(contribution)} (contribution {contribution['id']})"))
        print(f"{library}: {_summary(totals)}; searchable after {time.monotonic() - start:.1f} s.")
    if failures := [f"{one['filename']}: {one['failure']}" for one in contributions if one["state"] == "failed"]:
        raise CommandError(safe("; ".join(failures)))


def _summary(counts: dict[str, Any]) -> str:
    shown = [count for count in _COUNTS if counts[count] or count in _COUNTS[:4]]
    return ", ".join(f"{counts[count]:,} {count}" for count in shown)


async def _tell_of_rejects(catalogue: "Catalogue", contribution: dict[str, Any]) -> None:
    if not contribution["rejected"]:
        return
    path = f"/v1/contributions/{contribution['id']}/verdicts"
    for verdict in (await catalogue.get(path, outcome="rejected", limit=_REJECTS_SHOWN))["results"]:
        cause = next(finding["message"] for finding in verdict["findings"] if finding["severity"] == "error")
        remark(f"{contribution['filename']}: record {verdict['position']} ({verdict['place']}) rejected: {cause}")
    if contribution["rejected"] > _REJECTS_SHOWN:
        remark(f"... and {contribution['rejected'] - _REJECTS_SHOWN:,} more, listed at {path}?outcome=rejected")
