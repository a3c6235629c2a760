"""`mustanad export`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, BinaryIO

import typer

from mustanad.cli.languages import ALSO_LANG
from mustanad.cli.output import print_notice, progress_bars
from mustanad.cli.target import Data, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()
exports = typer.Typer(no_args_is_help=True, context_settings=ALSO_LANG)
commands.add_typer(exports, name="export", help="Links, the authority file, corrected records, or what they change.")


class Format(StrEnum):
    MARCXML = "marcxml"
    MARC = "marc"
    JSON = "json"
    MRK = "mrk"


class ReportFormat(StrEnum):
    CSV = "csv"
    JSON = "json"


class ReportLanguage(StrEnum):
    EN = "en"
    AR = "ar"
    FA = "fa"


Library = Annotated[str | None, typer.Option(metavar="CODE", help="Only this library's.")]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Written only if the export is complete.")
]
LinksOnly = Annotated[bool, typer.Option("--links-only", help="Add $0, and leave the headings as they are.")]
EstablishedOnly = Annotated[
    bool, typer.Option("--established-only", help="Take only headings that a member or a cataloguer established.")
]
Script = Annotated[str | None, typer.Option(metavar="CODE", help="The script of the headings, such as Arab or Latn.")]
Language = Annotated[str | None, typer.Option(metavar="CODE", help="The language of the headings, such as ar or fa.")]
SkipTooLong = Annotated[bool, typer.Option("--skip-too-long", help="Name and leave out what ISO 2709 cannot hold.")]

_REMARKS = {
    "Mustanad-Left-Out": "Too long for ISO 2709, and left out: {}",
    "Mustanad-Staff-Fields": "Staff fields (667, 670) are {}: they need a token here.",
    "Mustanad-Private-Fields": "Local and private fields are {}. Give the library's token before loading these back.",
    "Mustanad-Cursor": "Cursor: {}",
}


@exports.command("links")
def export_links(
    library: Library = None, output: Output = None, data: Data = None, url: Url = None, token: Token = None
) -> None:
    """A JSON line for each name heading, with its authority."""
    _download(Target(data, url, token), "links", {"library": library}, output)


@exports.command("authorities")
def export_authorities(
    library: Annotated[str | None, typer.Option(metavar="CODE", help="Only those that it uses or has sent.")] = None,
    format: Format = Format.MARCXML,
    type: Annotated[list[str] | None, typer.Option(help="Only this kind, such as person. Repeatable.")] = None,
    deleted: Annotated[bool, typer.Option("--deleted", help="Also the merged and deleted ones.")] = False,
    script: Script = None,
    language: Language = None,
    skip_too_long: SkipTooLong = False,
    output: Output = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """The authority file."""
    selection = {"library": library, "type": type, "deleted": deleted, "skip_too_long": skip_too_long}
    form = {"format": format.value, "script": script, "language": language}
    _download(Target(data, url, token), "authorities", selection | form, output)


@exports.command("records")
def export_records(
    library: Library = None,
    format: Format = Format.MARCXML,
    links_only: LinksOnly = False,
    established_only: EstablishedOnly = False,
    script: Script = None,
    language: Language = None,
    since: Annotated[str | None, typer.Option(metavar="CURSOR", help="Only those changed after a cursor.")] = None,
    skip_too_long: SkipTooLong = False,
    output: Output = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Bibliographic records, linked and with their headings in the authorised form."""
    selection = {"library": library, "since": since, "skip_too_long": skip_too_long}
    form = {"format": format.value, "flip": not links_only, "script": script, "language": language}
    _download(Target(data, url, token), "records", selection | form | {"established_only": established_only}, output)


@exports.command("changes")
def export_changes(
    library: Annotated[str, typer.Option(metavar="CODE", help="Whose records.")],
    format: ReportFormat = ReportFormat.CSV,
    established_only: EstablishedOnly = False,
    script: Script = None,
    language: Language = None,
    reasons_in: Annotated[ReportLanguage, typer.Option(help="The language of the reasons.")] = ReportLanguage.EN,
    output: Output = None,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """Each heading that the corrected records change, and each change that is held back, with the reason."""
    form = {"established_only": established_only, "script": script, "language": language}
    report = {"library": library, "format": format.value, "lang": reasons_in.value}
    _download(Target(data, url, token), "changes", report | form, output)


def _download(target: Target, what: str, params: dict[str, Any], output: Path | None) -> None:
    import httpx

    async def work(catalogue: "Catalogue") -> list[str]:
        async with catalogue.stream("GET", f"/v1/exports/{what}", params=params) as response:
            progress = progress_bars()
            progress.disable = progress.disable or sink.isatty()
            with progress:
                task = progress.add_task(f"Exporting {what}", total=None, note="")
                try:
                    async for chunk in response.aiter_bytes():
                        sink.write(chunk)
                        progress.update(task, note=f"{response.num_bytes_downloaded / 1e6:.1f} MB")
                except httpx.TransportError as error:
                    raise CommandError(f"the export broke off and is incomplete: {error}") from error
            return [text.format(response.headers[name]) for name, text in _REMARKS.items() if name in response.headers]

    with _sink(output) as sink:
        remarks = target.read(work, "search")
    for text in remarks:
        print_notice(text)


@contextmanager
def _sink(path: Path | None) -> Iterator[BinaryIO]:
    if path is None:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif path.exists() and not path.is_file():
        with path.open("wb") as device:
            yield device
    else:
        with replacing(path) as file:
            yield file


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if all goes well."""
    path = path.resolve()
    if not path.parent.is_dir():
        raise CommandError(f"there is no folder {path.parent}")
    partial = path.with_name(f".{path.name}.partial")
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
