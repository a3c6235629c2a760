"""The 830 that traces a series statement, and how one library wants it (MA-114, MA-116)."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from mustanad_cataloguing.flipping import flip_field
from mustanad_cataloguing.scripts import script_code
from mustanad_cataloguing.series_matching import series_forms
from mustanad_cataloguing.upkeep import with_fields
from mustanad_cataloguing.using import series_treatment
from mustanad_marc.headings import Heading, heading_script
from mustanad_marc.linkage import next_link_number, with_link
from mustanad_marc.record import Field, Record


class Practice(NamedTuple):
    """What a series' record says of one library's entries."""

    traced: bool | None = None
    numbering: str | None = None


def practice_fields(series: Record) -> list[Field] | None:
    """The 642s and 645s of a series, which are all that `practice_of` reads; None for any other record."""
    return series.tagged("642", "645") if series_forms(series) else None


def practice_of(series: Record, library: str) -> Practice:
    """Return a library's practice. What holds only for some volumes ($d) is left to a cataloguer."""
    fields = (
        field.with_subfields((("a", ""), *field.subfields)) if field.first("d") else field for field in series.fields
    )
    treatment = series_treatment(replace(series, fields=tuple(fields)), library)
    return Practice({"t": True, "n": False}.get((treatment.tracing or "").strip()), treatment.numbering or None)


def series_entries(statement: Heading, forms: Mapping[str, Field], punctuated: bool) -> list[Field]:
    """The 830 of a statement in each of its scripts that has an authorised form; failing that, in the heading's."""
    stated = {heading_script(form): form for form in reversed(statement.forms)}
    pairs = [(stated[script], forms[script]) for script in reversed(stated) if script in forms]
    pairs.sort(key=lambda pair: pair[0] is not statement.forms[0])
    entries = []
    for sent, form in pairs or [(statement.forms[0], form) for form in list(forms.values())[:1]]:
        numbered = Field("830", " 0", (("a", "*"), *(("v", number) for number in sent.values("v"))))
        entries.append(flip_field(numbered, form, punctuated))
    return entries


def with_entries(record: Record, entries: list[Field]) -> Record:
    """The record with the first entry as its last 830, and the others as that field's 880s."""
    first, *others = entries
    number = next_link_number(record)
    alternates = [
        with_link(entry, f"830-{number:02}{script_code(heading_script(entry))}").with_tag("880") for entry in others
    ]
    return with_fields(record, [with_link(first, f"880-{number:02}") if others else first, *alternates])
