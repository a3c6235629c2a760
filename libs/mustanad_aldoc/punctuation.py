"""Building MARC fields with ISBD punctuation, in the script of their text."""

from collections.abc import Iterable, Mapping

from mustanad_marc.record import Field, Subfield
from mustanad_text.punctuation import in_script as in_script


def make_field(tag: str, indicators: str, parts: Iterable[Subfield], marks: Mapping[str, str] | None = None) -> Field:
    """A field without its empty subfields. `marks` gives the punctuation that goes before each code."""
    kept = [(code, text) for code, text in parts if text]
    for at in range(1, len(kept)):
        code, before = kept[at - 1]
        mark = in_script((marks or {}).get(kept[at][0], ""), kept[0][1])
        if mark and not before.endswith(mark.strip()) and not (code == "d" and before.endswith("-")):
            kept[at - 1] = (code, before + mark)
    return Field(tag, indicators, tuple(kept))
