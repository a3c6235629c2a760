"""Building MARC fields with ISBD punctuation, in the script of their text."""

from collections.abc import Iterable, Mapping

from mustanad_marc.record import Field, Subfield
from mustanad_text.scripts import ARABIC, script_of

_ARABIC_MARKS = str.maketrans(",;", "،؛")


def in_script(marks: str, text: str) -> str:
    """Commas and semicolons as the text's script writes them."""
    return marks.translate(_ARABIC_MARKS) if script_of(text) == ARABIC else marks


def make_field(tag: str, indicators: str, parts: Iterable[Subfield], marks: Mapping[str, str] | None = None) -> Field:
    """A field without its empty subfields. `marks` gives the punctuation that goes before each code."""
    kept = [(code, text) for code, text in parts if text]
    for at in range(1, len(kept)):
        code, before = kept[at - 1]
        mark = in_script((marks or {}).get(kept[at][0], ""), kept[0][1])
        if mark and not before.endswith(mark.strip()) and not (code == "d" and before.endswith("-")):
            kept[at - 1] = (code, before + mark)
    return Field(tag, indicators, tuple(kept))
