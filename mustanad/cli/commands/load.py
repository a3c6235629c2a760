"""`mustanad load`, and `mustanad library settings`, by which files are read."""

import tempfile
import time
from json import loads
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from mustanad.cli.commands.members import libraries
from mustanad.cli.load_warnings import report_authority_warnings, report_findings, report_interruption
from mustanad.cli.output import print_notice, progress_bars, terminal_safe, write_json
from mustanad.cli.read_options import Encoding, Flavour, IdField, NameType, Profile, given_settings, require_file
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()

_PREVIEWED = ("new", "replaced", "unchanged", "withdrawn", "rejected", "warnings")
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
    id_field: IdField = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Say what would happen, and load nothing.")] = False,
    replace_all: Annotated[
        bool,
        typer.Option("--replace-all", help="These are all the library's records of their kind: withdraw the rest."),
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="With --replace-all: even over a fifth of them.")] = False,
    data: Data = None,
    url: Url = None,
    token: Token = None,
    json: Json = False,
) -> None:
    """Contribute records, and return once they are searchable."""
    from mustanad.cli.loading import ensure_library, load_files

    for path in files:
        require_file(path)
    if force and not replace_all:
        raise CommandError("--force goes with --replace-all")
    options: dict[str, Any] = given_settings(encoding, flavour, profile, name_type, id_field)
    options |= {"replace_all": True, "force": force} if replace_all else {}
    target = Target(data, url, token)
    if dry_run:
        return _dry_run(target, files, library, options, json=json)
    received: list[dict[str, Any]] = []

    async def work(catalogue: "Catalogue") -> list[dict[str, Any]]:
        if catalogue.local:
            await ensure_library(catalogue, library)
        with progress_bars() as progress:
            contributions = await load_files(catalogue, files, library, progress, received, **options)
        for contribution in contributions:
            await report_findings(catalogue, contribution)
            contribution["warnings"] += await report_authority_warnings(catalogue, contribution)
        return contributions

    start = time.monotonic()
    try:
        contributions = target.write(work, create=True, bulk=sum(path.stat().st_size for path in files) > _BULK_BYTES)
    except KeyboardInterrupt:
        for line in report_interruption(files, received, served=target.is_served).splitlines():
            print_notice(line)
        raise typer.Exit(130) from None
    return _tell_outcome(contributions, library, time.monotonic() - start, json=json)


def _tell_outcome(contributions: list[dict[str, Any]], library: str, seconds: float, *, json: bool) -> None:
    from mustanad.cli.loading import COUNTS, summary

    totals = {count: sum(contribution[count] for contribution in contributions) for count in COUNTS}
    if json:
        write_json(totals | {"contributions": [contribution["id"] for contribution in contributions]})
    else:
        for contribution in contributions:
            print(
                terminal_safe(
                    f"{contribution['filename']}: {summary(contribution)} (contribution {contribution['id']})"
                )
            )
        print(f"{library}: {summary(totals)}; searchable after {seconds:.1f} s.")
        for contribution in contributions:
            if contribution["rejected"] or contribution["warnings"]:
                print_notice(f"`mustanad report {contribution['id']}` says what to mend in {contribution['filename']}.")
    failures = [f"{one['filename']}: {one['failure']}" for one in contributions if one["state"] == "failed"]
    if failures := failures + [one["held_back"] for one in contributions if one["held_back"]]:
        raise CommandError(terminal_safe("; ".join(failures)))


def _dry_run(target: Target, files: list[Path], library: str, options: dict[str, Any], *, json: bool) -> None:
    from mustanad.cli.loading import preview_files

    with tempfile.TemporaryDirectory() as empty:
        if target.is_unmade:
            target = Target(Path(empty), None)
        found = target.read(
            lambda catalogue: preview_files(catalogue, files, library, **options), "ingest", create=True
        )
    if json:
        write_json(found)
    else:
        counts = ", ".join(f"{found[count]:,} {count}" for count in _PREVIEWED)
        print(terminal_safe(f"{library}: {found['records']:,} records would give {counts}. Nothing was loaded."))
    if found["cut_short"]:
        print_notice("Warning: a file ends without closing, or in a broken record. It was probably cut short.")
    if found["held_back"]:
        print_notice(f"The load would end with: {found['held_back']}")
    if found["failure"]:
        raise CommandError(terminal_safe(found["failure"]))


@libraries.command("settings")
def library_settings(
    code: str,
    encoding: Encoding = None,
    flavour: Flavour = None,
    profile: Profile = None,
    name_type: NameType = None,
    id_field: IdField = None,
    clear: Annotated[bool, typer.Option("--clear", help="Forget the settings that are not given now.")] = False,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Show or keep the settings by which a library's files are read."""
    given: dict[str, Any] = given_settings(encoding, flavour, profile, name_type, id_field)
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
