"""The fields of the ALDOC worksheet (AL-9), and the ways in which a tag is written (AL-4)."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from mustanad_aldoc.tables import rows
from mustanad_text.folding import fold_digits, tidy


class Definition(NamedTuple):
    tag: str
    mnemonic: str
    subfields: tuple[str, ...]
    essential: bool
    repeatable: bool
    private: bool
    master_only: bool


@cache
def definitions() -> dict[str, Definition]:
    """Each field's definition, under its own tag and under those of its subfields."""
    found = {}
    for tag, mnemonic, marks, subfields in rows("fields.tsv"):
        own = Definition(tag, mnemonic, tuple(subfields.split()), *(mark in marks for mark in "ERPM"))
        found.update(dict.fromkeys((tag, *own.subfields), own))
    return found


@cache
def _tags_by_name() -> dict[str, str]:
    mnemonics = {own.mnemonic: own.tag for own in definitions().values() if own.mnemonic}
    return mnemonics | {tag: tag for tag in definitions()}


@lru_cache(maxsize=4096)
def normal_tag(tag: str) -> str:
    """One spelling for `B 210`, `b210` and `210 B`, and for `24`, `024` and `v24`."""
    packed = fold_digits(tidy(tag)).upper().replace(" ", "")
    if found := re.fullmatch(r"V?0*(\d{1,5})", packed):
        return found[1].zfill(3)
    return packed[3] + packed[:3] if re.fullmatch(r"\d{3}[A-Z]", packed) else packed


def aldoc_tag(name: str) -> str | None:
    """The ALDOC field or subfield that a tag or mnemonic names."""
    return _tags_by_name().get(normal_tag(name))
