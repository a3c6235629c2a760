"""The report of changes: what the corrected records do to a library's headings, and what they hold back."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Literal, NamedTuple

from pydantic import BaseModel, Field

from mustanad_cataloguing import Change, reason_text
from mustanad_cataloguing.authority import stood_for
from mustanad_cataloguing.series import series_headings
from mustanad_formats import write_csv
from mustanad_marc import record as marc
from mustanad_marc.findings import Language
from mustanad_marc.headings import display_text, find_headings, heading_part, trim
from mustanad_marc.mnemonic import format_field
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Document, Reader
from mustanad_search.exports.corrected import review_records, stored_records
from mustanad_search.exports.editions import ExportOptions
from mustanad_search.storage.records import RECORD_STATES, split_key, stored_links, stored_record
from mustanad_text.folding import tidy

Outcome = Literal["changed", "held", "warning"]

_OUTCOMES: tuple[Outcome, ...] = ("changed", "held", "warning")
_EXAMPLES = 5
_COLUMNS = (
    "outcome", "tag", "before", "after", "why", "records", "examples", "authority", "reasons", "before_field",
    "after_field",
)  # fmt: skip


class HeadingChange(BaseModel):
    outcome: Outcome = Field(description="The text changes; it stays, though its authority has another; or take note.")
    tag: str = Field(description="For an 880, the tag that it stands for.")
    before: str = Field(description="The heading as it was sent.")
    after: str = Field(
        description="As it comes back; what it was kept from becoming; or the other heading of a warning."
    )
    why: str
    records: int = Field(description="How many of the library's records have it.")
    examples: list[str] = Field(description="The 001 of the first few.")
    authority: str | None
    reasons: list[str] = Field(description="`why`, as codes.")
    before_field: str = Field(description="The heading with its indicators and subfield codes, in mnemonic form.")
    after_field: str


class Summary(BaseModel):
    records: int = Field(description="The library's bibliographic records.")
    changed_records: int = Field(description="Those in which a heading's text changes.")
    changed: int = Field(description="Distinct headings, as are the next two.")
    held: int
    warning: int


class ChangeReport(BaseModel):
    library: str
    summary: Summary
    results: list[HeadingChange] = Field(description="Changes first; within each outcome, the most used first.")


class _Row(NamedTuple):
    outcome: Outcome
    before: marc.Field
    after: marc.Field | str
    authority: str | None
    reasons: tuple[str, ...]


class _Tally:
    """Its memory grows with the distinct headings that change, and not with the records."""

    def __init__(self) -> None:
        self.records = self.changed_records = 0
        self.counts: Counter[_Row] = Counter()
        self.examples: dict[_Row, list[str]] = {}

    def add(self, number: str, rows: set[_Row]) -> None:
        self.records += 1
        self.changed_records += any(row.outcome == "changed" for row in rows)
        self.counts.update(rows)
        for row in rows:
            if self.counts[row] <= _EXAMPLES:
                self.examples.setdefault(row, []).append(number)


async def change_report(
    reader: Reader, library: str, options: ExportOptions, language: Language, outcome: Outcome | None, part: slice
) -> ChangeReport:
    """Report each distinct heading that a library's corrected records change or hold back.

    It is worked out from the corrected records themselves, so it cannot disagree with them.
    """
    tally = _Tally()
    async for page in stored_records(reader, library, None):
        states, corrected = await reader.get_many(RECORD_STATES, page), await review_records(reader, page, options)
        async for key, (_, changes) in paced(corrected.items()):
            tally.add(split_key(key)[1], {*map(_row, changes), *_warnings(page[key], states[key])})
    found = Counter(row.outcome for row in tally.counts)
    wanted = [row for row in tally.counts if outcome in (None, row.outcome)]
    wanted.sort(key=lambda row: (_OUTCOMES.index(row.outcome), -tally.counts[row], row.before, str(row[2:])))
    summary = Summary(records=tally.records, changed_records=tally.changed_records, **{o: found[o] for o in _OUTCOMES})
    results = [_described(row, tally.counts[row], tally.examples[row], language) async for row in paced(wanted[part])]
    return ChangeReport(library=library, summary=summary, results=results)


def _heading(field: marc.Field) -> marc.Field:
    """Without what varies from record to record: relators, numbering, identifiers and the closing mark."""
    field = stood_for(field) if field.tag == "880" else field
    managed = heading_part(field.with_tag("830") if field.tag in ("440", "490") else field).subfields
    parts = [(code, tidy(text)) for code, text in managed]
    return field.with_subfields((*parts[:-1], *((code, trim(text)) for code, text in parts[-1:])))


def _numbered(heading: marc.Field, entry: marc.Field) -> marc.Field:
    return heading.with_subfields((*heading.subfields, *(("v", trim(text)) for text in entry.values("v"))))


def _shown(heading: marc.Field) -> str:
    return " ; ".join((display_text(heading), *heading.values("v" * (heading.tag == "830"))))


def _row(change: Change) -> _Row:
    before, after = _heading(change.before), _heading(change.after)
    if "series-numbering" in change.reasons:
        before, after = _numbered(before, change.before), _numbered(after, change.after)
    unknown = change.held and change.before == change.after
    return _Row(
        "held" if change.held else "changed", before, "" if unknown else after, change.authority, change.reasons
    )


def _warnings(stored: Document, state: Document) -> Iterator[_Row]:
    if state.get("clashes") and state["linked"] == stored["version"]:
        record = stored_record(stored)
        headings = {(one.tag, one.occurrence): one for one in (*find_headings(record), *series_headings(record))}
        ids = {(link.tag, link.occurrence): link.authority for link in stored_links(state)}
        for tag, occurrence, _, other in state["clashes"]:
            sent = _heading(headings[tag, occurrence].forms[0])
            yield _Row("warning", sent, other, ids.get((tag, occurrence)), ("shared-identifier",))


def _described(row: _Row, records: int, examples: list[str], language: Language) -> HeadingChange:
    return HeadingChange(
        outcome=row.outcome,
        tag=row.before.tag,
        before=_shown(row.before),
        after=row.after if isinstance(row.after, str) else _shown(row.after),
        why=" ".join(reason_text(code).say(language) for code in row.reasons),
        records=records,
        examples=examples,
        authority=row.authority,
        reasons=list(row.reasons),
        before_field=format_field(row.before).removeprefix("="),
        after_field="" if isinstance(row.after, str) else format_field(row.after).removeprefix("="),
    )


def as_csv(report: ChangeReport) -> bytes:
    """Write a report as CSV."""
    rows = ([getattr(change, column) for column in _COLUMNS] for change in report.results)
    cells = ([" ".join(cell) if isinstance(cell, list) else cell for cell in row] for row in rows)
    return b"".join(write_csv(chain([_COLUMNS], cells)))
