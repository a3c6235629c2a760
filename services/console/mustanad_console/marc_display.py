"""A MARC record laid out for reading: each field in its own direction, with its codes and numbers in place."""

from collections.abc import Sequence
from typing import NamedTuple

from mustanad_console.api import Json
from mustanad_console.bidi import Direction, direction

#: Subfields that hold codes and addresses, not language.
_CODED = "0124568uw"


class Subfield(NamedTuple):
    code: str
    value: str
    direction: Direction


class Row(NamedTuple):
    tag: str
    indicators: str
    direction: Direction
    subfields: list[Subfield]


def field_row(field: Sequence[Json]) -> Row:
    """Lay out one field.

    A subfield without letters, such as dates, runs the way of its field.
    """
    tag, indicators, subfields = field
    worded = [value for code, value in subfields if code not in _CODED + "i"] or [value for _, value in subfields]
    way = direction(" ".join(worded)) or "ltr"
    shown = [Subfield(code, value, direction(value) or ("ltr" if code in _CODED else way)) for code, value in subfields]
    return Row(tag, indicators, way, shown)


def rows(record: Json) -> list[Row]:
    """Lay out a record.

    The leader and the control fields have one subfield, without a code.
    """
    fixed = [("LDR", record["leader"]), *record["controls"]]
    return [Row(tag, "", "ltr", [Subfield("", value, "ltr")]) for tag, value in fixed] + [
        field_row(field) for field in record["fields"]
    ]
