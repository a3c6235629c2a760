"""What the commands for sorting, browsing and Dewey numbers share."""

import json
from enum import StrEnum
from pathlib import Path

from mustanad.cli.languages import InLanguage, Language
from mustanad.errors import CommandError

__all__ = ["InLanguage", "Language", "Rules", "Type", "read_json"]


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


def read_json(path: Path) -> object:
    """Read a JSON file however it was saved, or raise `CommandError`."""
    from mustanad_formats import UnreadableFile, decode_text

    try:
        return json.loads(decode_text(path.read_bytes()))
    except UnreadableFile as error:
        raise CommandError(f"{path}: {error}") from error
    except (ValueError, RecursionError) as error:
        raise CommandError(f"{path} is not JSON: {error}") from error
