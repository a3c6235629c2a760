"""What a record says about its own use: warnings on linking, staff notes, successors and series treatment."""

from collections.abc import Iterator
from typing import NamedTuple

from mustanad_cataloguing.authority import block, fixed, main_heading, record_status
from mustanad_cataloguing.displays import note_text
from mustanad_cataloguing.messages import found
from mustanad_cataloguing.vocabulary import bare_words, opens_with, split_qualifier
from mustanad_cataloguing.years import years_of_name
from mustanad_marc.findings import Finding
from mustanad_marc.headings import Use, trim
from mustanad_marc.identifiers import own_id
from mustanad_marc.record import Field, Record

_NOTE_KINDS = ("not-same", "subject-usage", "descriptive-usage", "old-heading")


class Treatment(NamedTuple):
    """How one library treats a series. None where the record does not say, or says it differently by volumes."""

    analysis: str | None
    tracing: str | None
    classification: str | None
    numbering: str | None


def staff_notes(record: Record) -> list[tuple[str, str]]:
    """The 667s with a set opening: `not-same`, `subject-usage`, `descriptive-usage` or `old-heading` (MA-118)."""
    notes = [note_text(field) for field in record.tagged("667")]
    return [(kind, note) for note in notes for kind in _NOTE_KINDS if opens_with(note, kind)]


def successors(record: Record) -> list[tuple[str | None, str]]:
    """The ids, where cited, and the headings that the 682 of a deleted record names (MA-14, MA-15)."""
    named: list[tuple[str | None, str]] = []
    for field in record.tagged("682"):
        for code, value in field.subfields:
            if code == "a":
                named.append((None, trim(value)))
            elif named and (cited := own_id(field._replace(subfields=((code, value),)))):
                named[-1] = (cited, named[-1][1])
    return named


def check_use(authority: Record, use: Use, year: int | None = None) -> list[Finding]:
    """What a cataloguer should know before linking a work, published in the Gregorian `year`, to this record."""
    return list(_use(authority, use, year))


def _use(record: Record, use: Use, year: int | None) -> Iterator[Finding]:
    status, heading = record_status(record), main_heading(record)
    if status not in ("established", "provisional"):
        yield found("MA-16.split" if status == "split" else "MA-17.deleted")
        return
    if fixed(record, 31) == "b" or status == "provisional":
        yield found("MA-39.unsettled")
    if fixed(record, 32) == "b":
        yield found("MA-39.undifferentiated")
    limit = "subject-usage" if use == "subject" else "descriptive-usage"
    yield from (found("MA-118.note", text=note) for kind, note in staff_notes(record) if kind in ("not-same", limit))
    if year and heading and heading.tag == "110" and use in ("main", "added"):
        start, end = years_of_name(record, heading)
        if (start and year < start) or (end and year > end):
            yield found("CM-97.years", value=year, text=f"{start or ''}-{end or ''}")


def series_treatment(record: Record, library: str) -> Treatment:
    """The library's own 644, 645, 646 and 642 by $5, or else those that name no library (MA-114)."""

    def value(tag: str) -> str | None:
        fields = record.tagged(tag)
        own = [f for f in fields if library.casefold() in (code.strip().casefold() for code in f.values("5"))]
        values = {field.first("a") for field in own or (field for field in fields if not field.first("5"))}
        return values.pop() if len(values) == 1 else None

    return Treatment(value("644"), value("645"), value("646"), value("642"))


def matches_series(record: Record, statement: str, publisher: str | None = None) -> bool:
    """Whether a series statement names this series, but for qualifier, subtitle and article (MA-115, MA-142)."""

    def title(text: str) -> tuple[str, ...]:
        return bare_words(split_qualifier(text)[0].partition(":")[0])

    def titles(field: Field) -> list[str]:
        return field.values("a" if field.tag[1:] == "30" else "t")

    if not title(statement) or title(statement) not in (title(t) for f in block(record, "14") for t in titles(f)):
        return False
    publishers = [set(bare_words(value)) for field in record.tagged("643") for value in field.values("b")]
    given = set(bare_words(publisher or ""))
    return not given or not publishers or any(given <= known or known <= given for known in publishers)
