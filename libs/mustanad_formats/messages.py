"""The readers' findings, whose wording is kept in data/messages.toml."""

import tomllib
from dataclasses import replace
from functools import cache
from typing import Any

from mustanad_marc.findings import Finding, Phrase
from mustanad_text.wordlists import read_data


@cache
def _catalogue() -> dict[str, Any]:
    return tomllib.loads(read_data("mustanad_formats", "messages.toml"))


def finding(rule: str, *, tag: str | None = None, **values: object) -> Finding:
    entry = _catalogue()[rule]
    values = {name: _printable(value) for name, value in (values | {"tag": tag}).items()}
    mend = Phrase(*entry["mend"]).filled(**values) if "mend" in entry else None
    return Finding(rule, entry["severity"], Phrase(*entry["says"]).filled(**values), mend, tag and _printable(tag))


def _printable(value: object) -> str:
    """Text quoted from a damaged file must not carry its control characters into a report."""
    text = f"{value:,}" if isinstance(value, int) else str(value)
    return "".join(c if c.isprintable() or c == "\u200c" else "\ufffd" for c in text[:200])


def placed(found: Finding, place: str) -> Finding:
    """The finding with its place in front, for a refusal that has no item to carry one."""
    return replace(found, message=Phrase(*(f"{_printable(place)}: {text}" for text in found.message)))
