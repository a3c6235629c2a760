r"""Records and fields in few words: `100 1\$aName` is `=100  1\$aName`."""

import json
from datetime import UTC, datetime
from pathlib import Path

from mustanad_cataloguing import check_record, compose_authority
from mustanad_marc.mnemonic import format_field, parse_record

CREATED = datetime(2024, 3, 1, 9, 30, tzinfo=UTC)
LATER = datetime(2025, 6, 2, 10, 0, 5, 700_000, tzinfo=UTC)
AUTHORITY = "LDR 00000nz  a2200000n  4500"
BOOK = "LDR 00000nam a2200000 i 4500"


def record(*fields):
    return parse_record(f"={field[:3]}  {field[4:]}" for field in fields)


def field(text):
    return record(text).fields[0]


def line(value):
    return format_field(value)[1:].replace("  ", " ", 1)


def lines(value, *prefixes):
    return [line(own) for own in value.fields if own.tag.startswith(prefixes or "")]


def fixed(**codes):
    """An 008 that is not coded but for the positions given, as `p09="a"`."""
    positions = list("080501|||a".ljust(40, "|"))
    for name, code in codes.items():
        start = int(name[1:])
        positions[start : start + len(code)] = code
    return "008 " + "".join(positions)


def compose(*forms, **arguments):
    return compose_authority("m1", created=CREATED, updated=CREATED, forms=forms, **arguments)


def errors(value, **arguments):
    return [(f.rule, f.message.en) for f in check_record(value, **arguments) if f.severity == "error"]


def cases(*kinds):
    folder = Path(__file__).parents[1] / "cases"
    files = ("marc21-authority.jsonl", "corporate-and-meeting-names.jsonl")
    every = [json.loads(text) for name in files for text in (folder / name).read_text("utf-8").splitlines()]
    return [case for case in every if case["kind"] in kinds]
