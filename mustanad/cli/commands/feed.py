"""`mustanad feed`."""

import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from mustanad.cli.commands.export import EstablishedOnly, Language, LinksOnly, Script, replacing
from mustanad.cli.languages import ALSO_LANG
from mustanad.cli.output import print_notice, terminal_safe, write_json
from mustanad.cli.target import Data, Json, Target, Url
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

commands = typer.Typer()


@commands.command(context_settings=ALSO_LANG)
def feed(
    library: Annotated[str, typer.Option(metavar="CODE", help="Whose records.")],
    cursor: Annotated[str | None, typer.Option(help="Where the last reading ended. Default: the start.")] = None,
    cursor_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Read the cursor from this file, and keep the new one in it.")
    ] = None,
    links_only: LinksOnly = False,
    established_only: EstablishedOnly = False,
    script: Script = None,
    language: Language = None,
    data: Data = None,
    url: Url = None,
    json: Json = False,
) -> None:
    """What has changed in a library's corrected records, with the fields before and after."""
    if cursor is None and cursor_file and cursor_file.exists():
        cursor = _saved_cursor(cursor_file)
    wishes = {"flip": not links_only, "script": script, "language": language, "established_only": established_only}

    async def work(catalogue: "Catalogue") -> tuple[int, str]:
        read = partial(catalogue.get, f"/v1/feeds/{quote(library, safe='')}", limit=500, **wishes)
        page: dict[str, Any] = {"cursor": cursor, "more": True}
        count = 0
        while page["more"]:
            page = await read(cursor=page["cursor"])
            count += len(page["results"])
            for change in page["results"]:
                (write_json if json else _show)(change)
        return count, str(page["cursor"])

    with ExitStack() as stack:
        saved = stack.enter_context(replacing(cursor_file)) if cursor_file else None
        count, reached = Target(data, url).read(work, "search")
        sys.stdout.flush()  # The cursor moves only once the changes are out.
        if saved:
            saved.write(f"{reached}\n".encode())
    print_notice(f"Changes: {count:,}. Cursor: {reached}")


def _saved_cursor(path: Path) -> str | None:
    text = path.read_text("utf-8-sig", errors="replace").strip()
    if text and not (text.isascii() and text.isdigit()):
        raise CommandError(f"{path} does not hold a cursor, which is a number; the file is left as it is")
    return text or None


def _show(change: dict[str, Any]) -> None:
    print(terminal_safe(f"{change['record']}  {change['reason']}  {change['time']}"))
    for sign, side in (("-", "before"), ("+", "after")):
        for line in change[side]:
            print(terminal_safe(f"  {sign} {line}"))
