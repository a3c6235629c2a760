"""The options that say how a file of records is read."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from mustanad.errors import CommandError


class Flavours(StrEnum):
    MARC21 = "marc21"
    UNIMARC = "unimarc"
    ISIS = "isis"


class NameTypes(StrEnum):
    PERSON = "person"
    CORPORATE = "corporate"
    MEETING = "meeting"


Encoding = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The code page, such as windows-1256, where the bytes do not show it."),
]
Flavour = Annotated[Flavours | None, typer.Option(help="What the tags mean, where the records do not show it.")]
Profile = Annotated[
    str | None, typer.Option(metavar="NAME|FILE", help="An ISIS profile: a shipped name, or a .json file.")
]
NameType = Annotated[NameTypes | None, typer.Option(help="The type of the names in a list that does not give it.")]
IdField = Annotated[
    str | None,
    typer.Option(metavar="FIELD", help="Where a record's number is, if not in 001: 999c (Koha), 035a, 907a."),
]


def given_settings(
    encoding: str | None,
    flavour: Flavours | None,
    profile: str | None,
    name_type: NameTypes | None,
    id_field: str | None = None,
) -> dict[str, str]:
    """The settings that were given, with a profile's file read into JSON text."""
    if profile and (profile.lower().endswith(".json") or "/" in profile):
        import json

        from mustanad_formats import UnreadableFile, decode_text

        try:
            profile = json.dumps(json.loads(decode_text(Path(profile).read_bytes())), separators=(",", ":"))
        except (UnreadableFile, ValueError) as error:
            raise CommandError(f"{profile} is not a profile in JSON: {error}") from None
    given = {"encoding": encoding, "flavour": flavour, "profile": profile, "name_type": name_type, "id_field": id_field}
    return {name: str(value) for name, value in given.items() if value}


def require_file(path: Path) -> None:
    """Raise `CommandError` unless the path is a file."""
    if not path.exists() or path.is_dir():
        raise CommandError(f"{path} is a folder: name the files in it" if path.is_dir() else f"{path}: no such file")
