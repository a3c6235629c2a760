"""Showing members' text so that it reads in its own direction and disturbs nothing round it."""

import re
import unicodedata
from typing import Literal

from markupsafe import Markup

Direction = Literal["ltr", "rtl"]

# An element such as <bdi> is not enough: a stray PDI or a paragraph separator ends its isolation from within.
_REORDERING = re.compile("[\u202a-\u202e\u2066-\u2069]")
_BREAKING = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029]")
_UNSEEN = "\x00-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff"
_TO_SPELL = re.compile(rf"[{_UNSEEN}]|\{{(?=U\+[0-9A-F]{{4}}\}})")
_SPELLED = re.compile(r"\{U\+(?!D[89A-F])([0-9A-F]{4})\}")
_MARKS = re.compile("[\u061c\u200e\u200f]")


def harmless(text: str) -> str:
    """The text without embeddings, overrides, isolates and control characters."""
    return _BREAKING.sub(" ", _REORDERING.sub("", text))


def direction(text: str) -> Direction | None:
    """That of the first letter. Direction marks do not count, nor do ʻayn and hamza in a romanisation."""
    for character in text:
        if unicodedata.category(character) in ("Lu", "Ll", "Lt", "Lo"):
            return "rtl" if unicodedata.bidirectional(character) in ("R", "AL") else "ltr"
    return None


def isolate(value: object) -> Markup:
    """Text as an element with its own direction. Markup of our own passes as it is."""
    if isinstance(value, Markup):
        return value
    text = unicodedata.normalize("NFC", _MARKS.sub("", harmless(str(value)))).replace("\n", " ")
    return Markup('<bdi dir="{}">{}</bdi>').format(direction(text) or "ltr", text)


def spell_out(text: str) -> str:
    """Invisible characters as `{U+202E}`, so that a cataloguer sees them and an edit keeps them. ZWNJ is spelling."""
    return _TO_SPELL.sub(lambda found: f"{{U+{ord(found[0]):04X}}}", text)


def read_spelled(text: str) -> str:
    return _SPELLED.sub(lambda found: chr(int(found[1], 16)), text)


def sentence(text: str, way: Direction) -> Markup:
    """A service's sentence, which runs the page's way even if it begins with a code or a name in another script."""
    letters = {direction(character) for character in text}
    return Markup('<bdi dir="{}">{}</bdi>').format(way if way in letters else direction(text) or way, harmless(text))
