"""A fault in the form of a corporate heading, and the helpers of the rules that find and mend one."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mustanad_cataloguing.drafting import qualified
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_cataloguing.vocabulary import is_term, split_qualifier
from mustanad_marc.record import Field

_MARKS = " .,،:-–"
#: The preposition that Arabic writes as part of the next word.
_ATTACHED = re.compile(r"^(?:ب(?=...)|ل(?=[^ل]..)|(?:bi|li)-)")


class Fault(NamedTuple):
    name: str
    """That of its message."""
    text: str
    mended: tuple[Field, ...] = ()
    """The headings that would put it right, if the heading itself shows them."""


class Unit(NamedTuple):
    """The $a or one $b of a heading."""

    heading: Field
    place: int
    name: str
    additions: list[str]

    def replaced(self, *names: str, additions: Iterable[str] = (), indicators: str | None = None) -> Field:
        """Return the heading with these levels in the place of this one. The last takes the additions."""
        parts = self.heading.subfields
        texts = (*names[:-1], qualified(names[-1], additions))
        levels = (("b" if self.place or index else "a", text) for index, text in enumerate(texts))
        subfields = (*parts[: self.place], *levels, *parts[self.place + 1 :])
        return clean_heading(Field("110", indicators or self.heading.indicators, subfields))


def units_of(heading: Field) -> list[Unit]:
    """Return the levels of a corporate name."""
    parts = enumerate(heading.subfields)
    return [Unit(heading, place, *split_qualifier(text)) for place, (code, text) in parts if code in "ab"]


def joined(tokens: Sequence[str]) -> str:
    """Write words as a name, without the marks and the linking words that they end in."""
    kept = [token for token in tokens if token.strip(_MARKS)]
    while kept and is_term(kept[-1], "linking"):
        kept.pop()
    return " ".join(kept).strip(_MARKS)


def readings(tokens: Sequence[str]) -> list[str]:
    """Return some words as they stand, and without a preposition that may be attached to the first."""
    text = " ".join(tokens).strip(_MARKS)
    bare = "ا" + text[1:] if text.startswith("لل") else _ATTACHED.sub("", text)
    return [text] if bare == text else [text, bare]
