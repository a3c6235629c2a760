"""Pairing fields with their 880s through subfield $6 (MA-129)."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from mustanad_marc.record import Field, Record
from mustanad_text.folding import fold_digits, tidy

_LINK = re.compile(r"(\d{3})\s*-\s*(\d{1,4})")

LinkFault = Literal["no-linkage", "no-partner", "ambiguous"]


@dataclass(frozen=True, slots=True)
class Linkage:
    """How the 880s of one record pair up. Every number is an index into `Record.fields`."""

    partners: dict[int, list[int]]
    """The 880s of each regular field that has any."""
    alone: dict[int, str]
    """Each 880 without a partner, and the tag that it says it stands for."""
    faults: list[tuple[int, LinkFault]]


def read_link(field: Field) -> tuple[str, int] | None:
    """The tag and occurrence number in a field's $6."""
    value = field.first("6")
    return None if value is None else _read_link(value)


@lru_cache(maxsize=4096)
def _read_link(value: str) -> tuple[str, int] | None:
    found = _LINK.match(value if value.isascii() else fold_digits(tidy(value))) or _LINK.match(value.strip())
    return (found[1], int(found[2])) if found else None


def with_link(field: Field, link: str) -> Field:
    """The field with this $6 in front, and no other."""
    return field.with_subfields((("6", link), *(s for s in field.subfields if s[0] != "6")))


def next_link_number(record: Record) -> int:
    """An occurrence number that no $6 of the record uses."""
    return 1 + max((link[1] for field in record.fields if (link := read_link(field))), default=0)


def pair_fields(record: Record) -> Linkage:
    """Pair each field of a record with its 880s.

    Pair only where tag and number agree both ways and one regular field claims the number.
    """
    regular: dict[tuple[str, int], list[int]] = defaultdict(list)
    alternate: dict[tuple[str, int], list[int]] = defaultdict(list)
    linkage = Linkage({}, {}, [])
    for index, field in enumerate(record.fields):
        link = read_link(field)
        if field.tag != "880":
            if link and link[0] == "880" and link[1]:
                regular[field.tag, link[1]].append(index)
        elif link is None or link[0] == "880":
            linkage.faults.append((index, "no-linkage"))
        else:
            alternate[link].append(index)
    for link, indexes in alternate.items():
        claimants = regular.pop(link, [])
        if len(claimants) == 1:
            linkage.partners[claimants[0]] = indexes
            continue
        linkage.alone.update(dict.fromkeys(indexes, link[0]))
        if link[1]:
            linkage.faults.extend((index, "ambiguous" if claimants else "no-partner") for index in indexes)
    linkage.faults.extend((index, "no-partner") for indexes in regular.values() for index in indexes)
    linkage.faults.sort()
    return linkage
