"""The trail that the rules leave when a key is to be explained. Making a key alone leaves none."""

from typing import NamedTuple, Protocol

from mustanad_filing.alphabet import Alphabet

Steps = list[tuple[str, str, str]] | None
"""The name of a reason, the text that it applied to, and what that files as."""


def note(steps: Steps, reason: str, before: str = "", after: object = "") -> None:
    """Record a step, if the key is being explained."""
    if steps is not None:
        steps.append((reason, before, str(after)))


class Style(NamedTuple):
    """What a speller must know about a phrase."""

    person: bool = False
    name: bool = False
    """Of a person, body or meeting."""
    opens: bool = True
    """The phrase begins the entry, and no non-filing mark has said where filing starts."""
    literal: bool = False
    """A cataloguer's filing form, or a reference from a spelling: no word list applies."""
    arabic: bool = False
    """The language is known to be Arabic."""


class Speller(Protocol):
    """The rules of one script for the letters and words of a phrase."""

    alphabet: Alphabet

    def spell(self, text: str, style: Style, steps: Steps) -> bytes:
        """The key of a clean phrase."""
