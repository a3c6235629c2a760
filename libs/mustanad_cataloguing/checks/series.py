"""A series statement against the record of its series (MA-116)."""

from mustanad_cataloguing.messages import at, found, messages
from mustanad_cataloguing.offering import Offer
from mustanad_cataloguing.punctuation import is_punctuated
from mustanad_cataloguing.scripts import authorised_forms
from mustanad_cataloguing.series_matching import says_traced, untraced_statements
from mustanad_cataloguing.series_numbering import with_numbering
from mustanad_cataloguing.series_tracing import practice_of, series_entries
from mustanad_marc.findings import Finding
from mustanad_marc.headings import display_text
from mustanad_marc.record import Record


def check_statement(book: Record, occurrence: int, series: Record, library: str) -> tuple[list[Finding], list[Offer]]:
    """Say whether an untraced 490 that names this series needs an entry in this library, and offer it."""
    statement = next(one for one in untraced_statements(book) if one.occurrence == occurrence)
    practice, marked = practice_of(series, library), says_traced(book.fields[statement.indexes[0]])
    entries = series_entries(statement, authorised_forms(series), is_punctuated(book))
    if not entries or not (marked if practice.traced is None else practice.traced):
        return [], []
    entry = with_numbering(entries[0], practice.numbering or "")
    findings = [] if marked else [at(book, statement.indexes[0], found("MA-116.traced", text=display_text(entry)))]
    return findings, [Offer("MA-116", messages()["MA-116.entry"].says, (entry,))]
