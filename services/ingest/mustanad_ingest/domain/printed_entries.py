"""A record of a file as the ALDOC manual prints it. Pure functions."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from pydantic import BaseModel, Field

from mustanad_formats import Item
from mustanad_formats.isis_items import printed_lines, with_bodies
from mustanad_i18n import Language, tr

if TYPE_CHECKING:
    from mustanad_aldoc.profiles import Body

_NOT_A_WORKSHEET = tr("Only a record with the fields of the ALDOC worksheet has a printed entry.")
_LEFT_OUT = ("AL-16", "AL-37", "AL-71")


class PrintedEntry(BaseModel):
    position: int = Field(description="The record's number in the file, from 1.")
    record: str | None = Field(description="Its 001.")
    lines: list[str] = Field(description="In an Arabic entry, numbers and Latin words are between U+2066 and U+2069.")
    omissions: list[str] = Field(description="Why there are no lines, or why a body is not in them.")


def printed(item: Item, bodies: Mapping[str, "Body"], language: Language) -> PrintedEntry:
    """Return an item's entry, with the names that a master file has for its codes (AL-69)."""
    item = with_bodies(item, bodies)
    lines = printed_lines(item)
    reasons = [one.message for one in item.findings if one.rule in _LEFT_OUT or one.severity == "error"]
    omissions = [reason.say(language) for reason in reasons or [_NOT_A_WORKSHEET] * (not lines)]
    return PrintedEntry(position=item.position, record=item.control_number, lines=lines, omissions=omissions)
