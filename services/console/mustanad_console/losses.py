"""What a save would take, or has taken, out of the record that a cataloguer typed."""

from collections.abc import Iterable

from mustanad_cataloguing import main_heading, trace_former
from mustanad_marc.record import Field, Record
from mustanad_text.folding import tidy

#: The rules put these marks between subfields, or take them away.
_PUNCTUATION = " .,،:;؛"


def repeating_heading(base: Record, edited: Record) -> list[Field]:
    """Return the variants that a change of heading would take out: those that repeat the new or the former one."""
    former = main_heading(base)
    return missing(edited, trace_former(edited, former)) if former else []


def replaced_headings(base: Record, typed: Iterable[Field], edited: Record) -> list[Field]:
    """Return the typed headings that another has replaced. The record's own is no loss: it becomes a variant."""
    return [field for field in typed if field.tag.startswith("1") and field not in (*edited.fields, *base.fields)]


def missing(typed: Record, saved: Record) -> list[Field]:
    """Return the typed fields that the saved record lacks. One that only gained subfields or punctuation is there."""
    present = set(saved.fields)
    kept = [(field.tag, _content(field)) for field in saved.fields]
    changed = ((field, _content(field)) for field in typed.fields if field not in present)
    return [field for field, own in changed if not any(tag == field.tag and own <= other for tag, other in kept)]


def overruled_positions(base: Record, typed: Record, saved: Record) -> list[str]:
    """Return the positions of the leader and the 008 that were changed, and then saved with another code."""
    values = {
        "LDR": [record.leader for record in (base, typed, saved)],
        "008": [record.control("008") or "" for record in (base, typed, saved)],
    }
    return [
        f"{tag}/{at:02}"
        for tag, versions in values.items()
        for at, (before, wanted, after) in enumerate(zip(*versions, strict=False))
        if wanted not in (before, after)
    ]


def _content(field: Field) -> set[tuple[str, str]]:
    return {(code, tidy(text).strip(_PUNCTUATION)) for code, text in field.subfields}
