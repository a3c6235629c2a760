"""What the commands for sorting, browsing and Dewey numbers share."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from mustanad.errors import CommandError


class Rules(StrEnum):
    NLI_FA = "nli-fa"
    NLI_FA_WORDS = "nli-fa-words"
    AR = "ar"
    LATIN = "latin"
    DEWEY = "dewey"
    LCC = "lcc"


class Type(StrEnum):
    PERSON = "person"
    CORPORATE = "corporate"
    MEETING = "meeting"
    UNIFORM_TITLE = "uniform_title"
    SERIES = "series"
    TITLE = "title"
    SUBJECT = "subject"


class Language(StrEnum):
    EN = "en"
    AR = "ar"
    FA = "fa"


InLanguage = Annotated[Language, typer.Option("--language", help="Of the explanations.")]


def read_json(path: Path) -> object:
    from mustanad_formats import UnreadableFile, decode_text

    try:
        return json.loads(decode_text(path.read_bytes()))
    except UnreadableFile as error:
        raise CommandError(f"{path}: {error}") from error
    except (ValueError, RecursionError) as error:
        raise CommandError(f"{path} is not JSON: {error}") from error
