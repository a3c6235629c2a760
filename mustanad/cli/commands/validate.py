"""`mustanad validate` and `mustanad report`."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, BinaryIO
from urllib.parse import quote

import typer

from mustanad.cli.languages import ALSO_LANG, InLanguage, Language
from mustanad.cli.output import print_notice, progress_bars, terminal_safe
from mustanad.cli.read_options import Encoding, Flavour, IdField, NameType, Profile, given_settings, require_file
from mustanad.cli.target import Data, Json, Target, Token, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()


class Formats(StrEnum):
    TEXT = "text"
    JSON = "json"
    CSV = "csv"


class Severities(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTICE = "notice"


Format = Annotated[Formats, typer.Option(help="CSV is safe to open in a spreadsheet.")]
Lang = InLanguage
Severity = Annotated[Severities, typer.Option(help="The least that is shown.")]


@commands.command(context_settings=ALSO_LANG)
def validate(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="Records as the library exports them; - for standard input.")
    ],
    format: Format = Formats.TEXT,
    json: Json = False,
    lang: Lang = Language.EN,
    severity: Severity = Severities.NOTICE,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 1 if any record has an error.")] = False,
    whole_file: Annotated[
        bool, typer.Option("--whole-file", help="It is a whole authority file: check its records against each other.")
    ] = False,
    encoding: Encoding = None,
    flavour: Flavour = None,
    profile: Profile = None,
    name_type: NameType = None,
    id_field: IdField = None,
    library: Annotated[
        str | None, typer.Option(metavar="CODE", help="Use its kept settings, from the catalogue.")
    ] = None,
    data: Data = None,
    url: Url = None,
) -> None:
    """Report what is wrong with a file and how to mend it. Nothing is loaded, and no catalogue is needed."""
    from mustanad_ingest.domain.reading_settings import ReadingSettings
    from mustanad_ingest.domain.report import Report
    from mustanad_ingest.pipeline import validation
    from mustanad_ingest.settings import IngestSettings
    from mustanad_runtime.settings import read_settings

    try:
        settings = ReadingSettings.of(**given_settings(encoding, flavour, profile, name_type, id_field))
    except ValueError as error:
        raise CommandError(terminal_safe(error)) from None
    if library:
        path = f"/v1/libraries/{quote(library, safe='')}/settings"
        kept = Target(data, url).read(lambda catalogue: catalogue.get(path), "ingest")
        settings = settings.over(ReadingSettings.model_construct(**kept))
    report = Report("json" if json else format.value, lang.value, severity.value)
    options = settings.options(read_settings(IngestSettings))
    with _seekable(file) as stream, progress_bars() as progress:
        # On a terminal the report itself shows the progress.
        task = progress.add_task(
            terminal_safe(file.name), total=stream.seek(0, 2), note="", visible=not sys.stdout.isatty()
        )
        stream.seek(0)
        for piece in validation.validate(stream, options, report, whole_file=whole_file):
            sys.stdout.buffer.write(piece.encode())
            sys.stdout.buffer.flush()
            progress.update(task, completed=stream.tell())
    if failure := report.failure:
        raise CommandError(terminal_safe(f"{file.name}: {failure.message} {failure.mend or ''}"))
    if strict and report.summary.errors:
        raise CommandError(terminal_safe(f"{file.name}: errors: {report.summary.errors:,}"))


@contextmanager
def _seekable(path: Path) -> Iterator[BinaryIO]:
    """A pipe is copied to a temporary file."""
    if str(path) != "-":
        require_file(path)
    with sys.stdin.buffer if str(path) == "-" else path.open("rb") as stream:
        if stream.seekable():
            yield stream
            return
        with tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(stream, copy)
            yield copy


@commands.command(context_settings=ALSO_LANG)
def report(
    contribution: Annotated[str | None, typer.Argument(help="Its id. Default: the latest.")] = None,
    library: Annotated[str | None, typer.Option(metavar="CODE", help="The latest of this library.")] = None,
    format: Format = Formats.TEXT,
    json: Json = False,
    lang: Lang = Language.EN,
    severity: Severity = Severities.NOTICE,
    data: Data = None,
    url: Url = None,
    token: Token = None,
) -> None:
    """The report on a contribution, as `validate` writes it."""

    async def work(catalogue: "Catalogue") -> None:
        id = contribution
        if not id:
            latest = (await catalogue.get("/v1/contributions", library=library, limit=1))["results"]
            if not latest:
                raise CommandError("there is no contribution yet")
            id = latest[0]["id"]
        params = {"format": "json" if json else format.value, "lang": lang.value, "severity": severity.value}
        async with catalogue.stream("GET", f"/v1/contributions/{quote(id, safe='')}/report", params=params) as response:
            async for chunk in response.aiter_bytes():
                sys.stdout.buffer.write(chunk)
        warnings = (await catalogue.get("/v1/warnings", contribution=id, lang=lang.value, limit=1000))["results"]
        for warning in warnings:
            line = terminal_safe(f"001 {warning['record']}: [{warning['rule']}] {warning['message']}")
            if params["format"] == "text":
                sys.stdout.buffer.write(f"{line}\n".encode())
            else:
                print_notice(line)

    Target(data, url, token).read(work, "ingest", "authority")
