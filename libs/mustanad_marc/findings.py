"""What a reader or a check has to say about a record, in the three languages of the catalogue."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from mustanad_i18n import Language as Language
from mustanad_i18n import Phrase as Phrase

Severity = Literal["error", "warning", "notice"]


@dataclass(frozen=True, slots=True)
class Finding:
    rule: str
    """A rule of the rule books, such as `MA-6`, or a short name such as `iso2709-length`."""
    severity: Severity
    message: Phrase
    mend: Phrase | None = None
    tag: str | None = None
    occurrence: int | None = None
    """From 1, among the record's fields with that tag."""


class Message(NamedTuple):
    """The wording of one kind of finding, before its placeholders are filled in."""

    severity: str
    says: Phrase
    mend: Phrase | None = None
