"""The readers' findings, made from their `wording`."""

from dataclasses import replace
from typing import cast

from mustanad_formats.wording import MESSAGES
from mustanad_marc.findings import Finding, Phrase, Severity


def finding(rule: str, *, tag: str | None = None, **values: object) -> Finding:
    """Make a reader's finding from its rule and the values in its message."""
    message = MESSAGES[rule]
    values = {name: _printable(value) for name, value in (values | {"tag": tag}).items()}
    mend = message.mend and message.mend.filled(**values)
    return Finding(rule, cast(Severity, message.severity), message.says.filled(**values), mend, tag and _printable(tag))


def _printable(value: object) -> str:
    """Text quoted from a damaged file must not carry its control characters into a report."""
    text = f"{value:,}" if isinstance(value, int) else str(value)
    return "".join(c if c.isprintable() or c == "\u200c" else "\ufffd" for c in text[:200])


def placed(found: Finding, place: str) -> Finding:
    """The finding with its place in front, for a refusal that has no item to carry one."""
    return replace(found, message=Phrase(*(f"{_printable(place)}: {text}" for text in found.message)))
