"""Showing members' text so that it reads in its own direction and disturbs nothing round it."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Literal

from markupsafe import Markup, escape

Direction = Literal["ltr", "rtl"]

# An element such as <bdi> is not enough: a stray PDI or a paragraph separator ends its isolation from within.
_REORDERING = re.compile("[\u202a-\u202e\u2066-\u2069]")
_BREAKING = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029]")
_UNSEEN = "\x00-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff"
_TO_SPELL = re.compile(rf"[{_UNSEEN}]|\{{(?=U\+[0-9A-F]{{4}}\}})")
_SPELLED = re.compile(r"\{U\+(?!D[89A-F])([0-9A-F]{4})\}")
_SEPARATOR = re.compile(r'([;؛:] | = |[«»“”"])')
_FOREIGN_RUN = re.compile("(?<!d)d*f(?:[^n]*[fd])?")
_YEARS = re.compile(r"\d{2,4}[؟?]?-\d{2,4}")
#: In `جاحظ، -868 or 869` the English word would take the year after it along, and turn the rest round.
_WORD_BETWEEN_YEARS = re.compile(r"(?<=[\d?] )[a-z]+(?= \d)")
_MARKS = re.compile("[\u061c\u200e\u200f]")


def harmless(text: str) -> str:
    """The text without embeddings, overrides, isolates and control characters."""
    return _BREAKING.sub(" ", _REORDERING.sub("", text))


def direction(text: str) -> Direction | None:
    """Return the direction of a text's first letter. Direction marks do not count, nor do ʻayn and hamza."""
    for character in text:
        if unicodedata.category(character) in ("Lu", "Ll", "Lt", "Lo"):
            return "rtl" if unicodedata.bidirectional(character) in ("R", "AL") else "ltr"
    return None


def isolate(value: object) -> Markup:
    """Text as an element with its own direction. Markup of our own passes as it is."""
    if isinstance(value, Markup):
        return value
    way = direction(str(value)) or "ltr"
    return Markup('<bdi dir="{}">{}</bdi>').format(way, running_text(str(value), way))


def running_text(text: str, way: Direction) -> Markup:
    """Text within an element that runs `way`, with its years kept in order and on one line."""
    html = str(escape(unicodedata.normalize("NFC", _MARKS.sub("", harmless(text))).replace("\n", " ")))
    if way == "rtl":
        html = _WORD_BETWEEN_YEARS.sub(r'<bdi dir="ltr">\g<0></bdi>', html)
    return Markup(_YEARS.sub(r'<span class="unbroken">\g<0></span>', html))


def spell_out(text: str) -> str:
    """Invisible characters as `{U+202E}`, so that a cataloguer sees them and an edit keeps them. ZWNJ is spelling."""
    return _TO_SPELL.sub(lambda found: f"{{U+{ord(found[0]):04X}}}", text)


def read_spelled(text: str) -> str:
    """Turn `{U+202E}` and the like back into their characters."""
    return _SPELLED.sub(lambda found: chr(int(found[1], 16)), text)


def sentence(text: str, way: Direction) -> Markup:
    """A service's sentence. It runs the page's way, and each name or code in the other direction is isolated."""
    text = _MARKS.sub("", harmless(text))
    if way not in map(direction, text):
        return isolate(text)
    # The services' sentences list names and pairs of words with these separators, which belong to the sentence.
    pieces = [piece for clause in _SEPARATOR.split(text) for piece in _isolating_runs(clause, way)]
    return Markup('<bdi dir="{}">{}</bdi>').format(way, Markup().join(pieces))


def _isolating_runs(clause: str, way: Direction) -> Iterator[str]:
    kinds = "".join(_kind(character, way) for character in clause)
    reached = 0
    for run in _FOREIGN_RUN.finditer(kinds):
        start, end = run.span()
        end += clause[end : end + 1] == ")" and clause.count("(", start, end) > clause.count(")", start, end)
        yield from (running_text(clause[reached:start], way), isolate(clause[start:end]))
        reached = end
    yield running_text(clause[reached:], way)


def _kind(character: str, way: Direction) -> str:
    """`n` for a letter that runs `way`, `f` for one that does not, `d` for what clings to a word, else a space."""
    if own := direction(character):
        return "n" if own == way else "f"
    return "d" if character in "$’'" or unicodedata.category(character) in ("Nd", "Mn", "Lm") else " "
