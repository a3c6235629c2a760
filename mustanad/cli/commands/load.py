"""`mustanad load`, and `mustanad library settings`, by which files are read."""

import time
from json import loads
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from mustanad.cli.commands.members import libraries
from mustanad.cli.output import progress_bars, remark, safe, write_json
from mustanad.cli.reading import Encoding, Flavour, NameType, Profile, given_settings, require_file
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client import Catalogue

commands = typer.Typer()

_REJECTS_SHOWN = 10
_BULK_BYTES = 500_000


@commands.command()
def load(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Files of records, as the library exports them.")
    ],
    library: Annotated[str, typer.Option(metavar="CODE", help="The library that contributes them.")],
    encoding: Encoding = None,
    flavour: Flavour = None,
    profile: Profile = None,
    name_type: NameType = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Contribute records, and return once they are searchable."""
    from mustanad.loading import COUNTS, ensure_library, load_files, summary

    for path in files:
        require_file(path)
    settings = given_settings(encoding, flavour, profile, name_type)

    async def work(catalogue: "Catalogue") -> list[dict[str, Any]]:
        if catalogue.local:
            await ensure_library(catalogue, library)
        with progress_bars() as progress:
            contributions = await load_files(catalogue, files, library, progress, **settings)
        for contribution in contributions:
            await _tell_of_rejects(catalogue, contribution)
        return contributions

    start = time.monotonic()
    bulk = sum(path.stat().st_size for path in files) > _BULK_BYTES
    contributions = Target(data, url, token).write(work, create=True, bulk=bulk)
    totals = {count: sum(contribution[count] for contribution in contributions) for count in COUNTS}
    if json:
        write_json(totals)
    else:
        for contribution in contributions:
            print(safe(f"{contribution['filename']}: {summary(contribution)} (contribution {contribution['id']})"))
        print(f"{library}: {summary(totals)}; searchable after {time.monotonic() - start:.1f} s.")
        for contribution in contributions:
            if contribution["rejected"] or contribution["warnings"]:
                remark(f"`mustanad report {contribution['id']}` says what to mend in {contribution['filename']}.")
    if failures := [f"{one['filename']}: {one['failure']}" for one in contributions if one["state"] == "failed"]:
        raise CommandError(safe("; ".join(failures)))


@libraries.command("settings")
def library_settings(
    code: str,
    encoding: Encoding = None,
    flavour: Flavour = None,
    profile: Profile = None,
    name_type: NameType = None,
    clear: Annotated[bool, typer.Option("--clear", help="Forget the settings that are not given now.")] = False,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Show or keep the settings by which a library's files are read."""
    given: dict[str, Any] = given_settings(encoding, flavour, profile, name_type)
    if given.get("profile", "").startswith("{"):
        try:
            given["profile"] = loads(given["profile"])
        except ValueError as error:
            raise CommandError(f"the profile is not well-formed JSON: {error}") from None
    path, target = f"/v1/libraries/{quote(code, safe='')}/settings", Target(data, url, token)

    async def keep(catalogue: "Catalogue") -> Any:
        kept = {} if clear else await catalogue.get(path)
        return (await catalogue.request("PUT", path, json=kept | given)).json()

    write_json(target.write(keep) if given or clear else target.read(lambda catalogue: catalogue.get(path), "ingest"))


async def _tell_of_rejects(catalogue: "Catalogue", contribution: dict[str, Any]) -> None:
    if not contribution["rejected"]:
        return
    path = f"/v1/contributions/{contribution['id']}/verdicts"
    for verdict in (await catalogue.get(path, outcome="rejected", limit=_REJECTS_SHOWN))["results"]:
        cause = next(finding["message"] for finding in verdict["findings"] if finding["severity"] == "error")
        remark(f"{contribution['filename']}: record {verdict['position']} ({verdict['place']}) rejected: {cause}")
    if contribution["rejected"] > _REJECTS_SHOWN:
        remark(
            f"... and {contribution['rejected'] - _REJECTS_SHOWN:,} more: see `mustanad report {contribution['id']}`"
        )
