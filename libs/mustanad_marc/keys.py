"""The strict conflict key (MA-134) and the loose match key (MA-138, CM-11) of a heading."""

import re
from functools import lru_cache
from itertools import starmap

from mustanad_marc.headings import REMEMBERED_FIELDS, heading_part
from mustanad_marc.record import Field
from mustanad_text.folding import fold, fold_strictly, words
from mustanad_text.marks import marks_disagree, signs

_COMMA = re.compile("[,،]")


@lru_cache(maxsize=REMEMBERED_FIELDS)
def conflict_key(field: Field) -> str:
    """Return the strict key of a heading.

    Equal for two headings that may not both be established. Subfields are parted by `$` and their code.
    """
    return "".join(starmap(_strict_part, heading_part(field).subfields))


@lru_cache(maxsize=REMEMBERED_FIELDS)
def _strict_part(code: str, value: str) -> str:
    pieces = _COMMA.split(fold_strictly(value), maxsplit=1) if code == "a" else [fold_strictly(value)]
    text = ",".join(filter(None, [" ".join(words(piece)) for piece in pieces]))
    return text and f"${code}{text}"


def match_key(field: Field) -> str:
    """Return the loose key of a heading.

    Equal for headings that differ only in hamza, final letters, ابن for بن, punctuation or word spacing.
    """
    return "".join(starmap(_loose_part, heading_part(field).subfields))


@lru_cache(maxsize=REMEMBERED_FIELDS)
def _loose_part(code: str, value: str) -> str:
    text = "".join(["بن" if word == "ابن" else word for word in words(fold(value))])
    return text and f"${code}{text}"


def told_apart(one: Field, other: Field, *, names: bool = False) -> bool:
    """Whether two headings with one key are two all the same, by signs or marks that the keys drop."""
    ours, theirs = (" ".join(value for _, value in heading_part(field).subfields) for field in (one, other))
    if ours == theirs:
        return False
    return signs(ours) != signs(theirs) or marks_disagree(ours, theirs, names=names)
