"""`mustanad sort`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mustanad.cli.filing_options import Rules, Type, read_json
from mustanad.cli.languages import ALSO_LANG, InLanguage, Language
from mustanad.cli.output import print_notice, terminal_safe, write_json
from mustanad.cli.target import Json
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad_filing import Entry, Filer

commands = typer.Typer()


@commands.command("sort", context_settings=ALSO_LANG)
def sort(
    file: Annotated[Path, typer.Argument(help="Text lines, `.jsonl` entries, or a table of names; - for the input.")],
    rules: Rules = Rules.NLI_FA,
    type: Annotated[Type, typer.Option(help="What a line is, where the file does not say.")] = Type.TITLE,
    profile: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Options and words of your own, as JSON.")
    ] = None,
    explain: Annotated[bool, typer.Option("--explain", help="Say why each entry files where it does.")] = False,
    language: InLanguage = Language.EN,
    encoding: Annotated[str | None, typer.Option(help="The file's code page, if it is not Unicode.")] = None,
    json: Json = False,
) -> None:
    """Put headings or call numbers in filing order. It needs no catalogue."""
    from mustanad.cli.sort_input import read_entries
    from mustanad_filing import Filer, FilingError, Profile
    from mustanad_formats import UnreadableFile

    try:
        filer = Filer(Profile.from_data(read_json(profile)) if profile else None)
    except FilingError as error:
        raise CommandError(f"{profile}: {error}") from error
    try:
        data = sys.stdin.buffer.read() if str(file) == "-" else file.read_bytes()
        entries = read_entries(data, file.suffix.lower(), type.value, encoding)
    except (FilingError, UnreadableFile) as error:
        raise CommandError(f"{file}: {error}") from error
    for key, line, entry in sorted((filer.key(entry, rules.value), line, entry) for line, entry in entries):
        why = _why(entry, rules, filer, language) if explain else {}
        if json:
            write_json({"line": line, "text": entry.text, "key": key.hex(), **why})
            continue
        print(terminal_safe(entry.text) if sys.stdout.isatty() else " ".join(entry.text.splitlines()))
        for step in why.get("steps", ()):
            print(terminal_safe(f"    {step['rule']}{'?' if step['likelier'] else ''}  {step['message']}"))
    if not entries:
        print_notice(f"{file} holds nothing to sort.")


def _why(entry: "Entry", rules: Rules, filer: "Filer", language: Language) -> dict[str, Any]:
    from mustanad_filing import explain
    from mustanad_sortkey.api.schemas import filing_steps

    _, form, steps = explain(entry, rules.value, filer)
    return {"filing_form": form, "steps": [step.model_dump() for step in filing_steps(steps, language.value)]}
