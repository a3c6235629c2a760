"""`mustanad match`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mustanad.cli.output import print_notice, progress_bars, terminal_safe, write_json
from mustanad.cli.read_options import NameTypes
from mustanad.cli.target import Data, Json, Target, Url
from mustanad.errors import CommandError
from mustanad_runtime.garbage_collection import collect_less_often

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()

_NAMES_PER_REQUEST = 500
_LONGEST_NAME = 2000


@commands.command()
def match(
    file: Annotated[Path, typer.Argument(help="One name a line, or a CSV, TSV or xlsx table. - is standard input.")],
    type: Annotated[NameTypes, typer.Option(help="What the names are.")] = NameTypes.PERSON,
    reasons: Annotated[bool, typer.Option("--reasons", help="Give the evidence for each candidate.")] = False,
    encoding: Annotated[str | None, typer.Option(help="The file's encoding, where it cannot be told.")] = None,
    data: Data = None,
    url: Url = None,
    json: Json = False,
) -> None:
    """Look up each name in the authority file. Nothing is changed."""
    from mustanad_formats import UnreadableFile, read_names

    try:
        rows = read_names(sys.stdin.buffer.read() if str(file) == "-" else file.read_bytes(), encoding=encoding)
    except UnreadableFile as error:
        raise CommandError(f"{file}: {error}") from error
    if long := next((row for row in rows if len(row.text) > _LONGEST_NAME), None):
        raise CommandError(f"{file}: line {long.line} has more than {_LONGEST_NAME} characters: is it a list of names?")

    async def work(catalogue: "Catalogue") -> int:
        matched = 0
        with progress_bars() as progress:
            task = progress.add_task("matching", total=len(rows), note="", visible=not sys.stdout.isatty())
            for start in range(0, len(rows), _NAMES_PER_REQUEST):
                names = [row.text for row in rows[start : start + _NAMES_PER_REQUEST]]
                answer = await catalogue.post("/v1/match", {"type": type, "names": names, "reasons": reasons})
                for result in answer["results"]:
                    (write_json if json else _show)(result)
                    matched += result["match"] is not None
                progress.advance(task, len(names))
        return matched

    collect_less_often(bulk=True)
    matched = Target(data, url).read(work, "authority")
    print_notice(f"{len(rows):,} names; {matched:,} would be linked unattended.")


def _show(result: dict[str, Any]) -> None:
    print(terminal_safe(result["query"]))
    for candidate in result["candidates"]:
        mark = "=" if candidate["id"] == result["match"] else "?"
        print(terminal_safe(f"  {mark} {candidate['score']:.2f}  {candidate['id']}  {candidate['heading']}"))
        for reason in candidate.get("reasons", ()):
            print(terminal_safe(f"      {'+' if reason['supports'] else '-'} {reason['text']}"))
    if not result["candidates"]:
        print("  no candidate")
