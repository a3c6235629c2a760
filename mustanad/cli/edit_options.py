"""What the commands that change the authority file share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from mustanad.cli.output import print_notice, write_json, write_table
from mustanad.cli.target import Target
from mustanad.errors import CommandError

if TYPE_CHECKING:
    from mustanad.client.catalogue import Catalogue

Why = Annotated[str, typer.Option(help="The reason, for the history.")]
Preview = Annotated[bool, typer.Option("--preview", help="Show the outcome and change nothing.")]
Language = Annotated[str, typer.Option("--language", metavar="en|ar|fa", help="The language of the messages.")]


def authority_path(id: str, *rest: str) -> str:
    """Return the route of an authority, or of a part of it."""
    return "/".join(("/v1/authorities", quote(id, safe=""), *rest))


def change(target: Target, method: str, path: str, json: bool, preview: bool = False, **options: Any) -> None:
    """Make a change, wait until readers see it, and show what came of it. `options` are httpx's."""
    options["params"] = {**options.get("params", {}), "preview": preview}
    options["json"] = options.pop("body", None)

    async def work(catalogue: "Catalogue") -> Any:
        outcome = (await catalogue.request(method, path, **options)).json()
        await catalogue.settle()
        return outcome

    outcome = target.write(work)
    if json:
        return write_json(outcome)
    rows = ([one["id"], one["status"], " ".join(one["replaced_by"]), one["heading"]] for one in outcome["authorities"])
    write_table(["id", "status", "replaced by", "heading"], rows)
    if (made := outcome["change"]) is None:
        return print_notice("A preview: nothing was changed.")
    return print_notice(
        f"Change {made['id']}." + ("" if made["undoes"] else f" `mustanad undo {made['id']}` undoes it.")
    )


def typed_record(path: Path) -> dict[str, Any]:
    """The one record in a file, as the routes take it: mnemonic lines, or any MARC format."""
    from mustanad_formats import UnreadableFile, decode_text, read_records

    try:
        with path.open("rb") as stream:
            if stream.read(400).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \r\n\t").startswith(b"="):
                return {"mnemonic": decode_text(path.read_bytes())}
            stream.seek(0)
            items = [item for item, _ in zip(read_records(stream), range(2), strict=False)]
    except UnreadableFile as error:
        raise CommandError(f"{path}: {error}") from error
    if len(items) != 1:
        raise CommandError(f"{path} must hold exactly one record")
    if items[0].record is None:
        raise CommandError(f"{path}: {items[0].findings[0].message.en}")
    return {"record": items[0].record.to_data()}
