"""The MARC 21 authority format, read from data/authority-format.txt (MA-153)."""

from functools import cache
from typing import NamedTuple

from mustanad_text.wordlists import read_data


class FieldRule(NamedTuple):
    repeats: str
    """`R`, `N`, or `r` where a repeat is only a warning."""
    first: str
    second: str
    once: str
    many: str


class Format(NamedTuple):
    version: int
    leader: dict[int, str]
    fixed: dict[int, str]
    fields: dict[str, FieldRule]


@cache
def authority_format() -> Format:
    """Load the definition of the format's fields, once."""
    text = read_data("mustanad_cataloguing", "authority-format.txt")
    rows: dict[str, list[list[str]]] = {}
    for line in text.splitlines():
        if line and not line.startswith("#"):
            kind, *cells = line.split()
            rows.setdefault(kind, []).append([cell.replace("#", " ").replace("-", "") for cell in cells])
    fields = {tag: FieldRule(r, i1, i2, once + "6", many + "78") for tag, r, i1, i2, once, many in rows["field"]}
    for block, block_once, block_many in rows["block"]:
        for ending, first, once, many in rows["heading"]:
            second = "01234567" if block == "7" else "0123456789" if ending == "30" else " "
            fields[block + ending] = FieldRule("R", first, second, once + block_once, many + "vxyz" + block_many)
    leader, fixed = ({int(position): codes for position, codes in rows[name]} for name in ("leader", "008"))
    return Format(int(rows["version"][0][0]), leader, fixed, fields)
