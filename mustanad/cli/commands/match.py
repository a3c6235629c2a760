"""`mustanad match`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mustanad.cli.output import progress_bars, remark, safe, write_json
from mustanad.cli.reading import NameTypes
from mustanad.cli.target import Data, Json, Target, Url, collect_less_often
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client import Catalogue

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
    remark(f"{len(rows):,} names; {matched:,} would be linked unattended.")


def _show(result: dict[str, Any]) -> None:
    print(safe(result["query"]))
    for candidate in result["candidates"]:
        mark = "=" if candidate["id"] == result["match"] else "?"
        print(safe(f"  {mark} {candidate['score']:.2f}  {candidate['id']}  {candidate['heading']}"))
        for reason in candidate.get("reasons", ()):
            print(safe(f"      {'+' if reason['supports'] else '-'} {reason['text']}"))
    if not result["candidates"]:
        print("  no candidate")
