"""The option `--language`, which may also be spelt `--lang`."""

from enum import StrEnum
from typing import Annotated

import typer


class Language(StrEnum):
    EN = "en"
    AR = "ar"
    FA = "fa"


InLanguage = Annotated[Language, typer.Option("--language", help="The language of the messages.")]

#: The `context_settings` of each command or group that has the option. A second name would show in the help.
ALSO_LANG = {"token_normalize_func": lambda name: "language" if name == "lang" else name}
