"""What a reader or a check has to say about a record, in the three languages of the catalogue."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Language = Literal["ar", "fa", "en"]
Severity = Literal["error", "warning", "notice"]


class Phrase(NamedTuple):
    """One sentence in English, Arabic and Persian."""

    en: str
    ar: str
    fa: str

    def filled(self, **values: object) -> "Phrase":
        """The phrase with its `{placeholders}` filled in."""
        return Phrase(*(text.format(**values) for text in self))

    def say(self, language: Language) -> str:
        return {"en": self.en, "ar": self.ar, "fa": self.fa}[language]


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
