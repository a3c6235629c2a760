"""Making findings and offers from their wording, which is in `wording`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import cast

from mustanad_cataloguing.wording import authority_file, corrections, headings, offers, record_format
from mustanad_marc.findings import Finding, Phrase, Severity
from mustanad_marc.findings import Message as Message
from mustanad_marc.record import Field, Record


@cache
def messages() -> dict[str, Message]:
    """Return the rule books' messages by name: the rule, a full stop and a word."""
    return record_format.MESSAGES | headings.MESSAGES | authority_file.MESSAGES | offers.MESSAGES


@cache
def correction_messages() -> dict[str, Message]:
    """The reasons for a change to a heading, and the findings on what could not be mended."""
    return corrections.MESSAGES


def _quoted(value: object) -> str:
    return "".join(c if c.isprintable() or c == "\u200c" else "\ufffd" for c in str(value)[:200])


def found(name: str, tag: str | None = None, **values: object) -> Finding:
    """Make a finding from the name of its message and the values in it."""
    message = messages().get(name) or correction_messages()[name]
    values = {key: _quoted(value) for key, value in (values | {"tag": tag}).items()}
    says, mend = message.says.filled(**values), message.mend and message.mend.filled(**values)
    return Finding(name.partition(".")[0], cast(Severity, message.severity), says, mend, tag and _quoted(tag))


def reason_text(code: str) -> Phrase:
    """Why a heading was changed, or kept from changing, by a code of `Change.reasons`."""
    return correction_messages()[f"change.{code}"].says


def at(record: Record, index: int, finding: Finding) -> Finding:
    """The finding, placed on one field of the record."""
    tag = record.fields[index].tag
    occurrence = sum(field.tag == tag for field in record.fields[: index + 1])
    return replace(finding, tag=_quoted(tag), occurrence=occurrence)


def numbered(record: Record, *tags: str) -> Iterator[tuple[int, Field]]:
    """Yield the position and the field of each field with one of these tags."""
    return ((index, field) for index, field in enumerate(record.fields) if field.tag in tags)
