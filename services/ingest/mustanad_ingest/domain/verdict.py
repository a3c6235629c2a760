"""What became of one record of a contribution, and the form in which its findings are stored."""

from collections.abc import Sequence
from typing import Any, Literal, get_args

from pydantic import BaseModel, Field

from mustanad_formats import Item
from mustanad_marc.findings import Finding, Language, Phrase, Severity
from mustanad_runtime.findings import ReportedFinding

Outcome = Literal["accepted", "unchanged", "withdrawn", "rejected"]


_MAX_FINDINGS = 100


_LONGEST_TEXT = 400


class Verdict(BaseModel):
    position: int = Field(description="The record's number in the file, from 1.")
    place: str
    record: str | None = Field(description="Its 001.")
    outcome: Outcome
    converted_from: str | None = Field(None, description="What it was, if not MARC 21.", examples=["unimarc"])
    findings: list[ReportedFinding]


def most_severe(findings: Sequence[Finding]) -> list[Finding]:
    """Return the most severe findings, errors first. The cause of a rejection stays the first of them."""
    return sorted(findings, key=lambda finding: get_args(Severity).index(finding.severity))[:_MAX_FINDINGS]


def shown_number(item: Item) -> str | None:
    """Return a record's 001, cut to a length that a report can show."""
    return item.control_number and item.control_number[:250]


def verdict_on(item: Item, outcome: Outcome, findings: Sequence[Finding], language: Language) -> Verdict:
    """The verdict as it would be read back, had it been saved."""
    return Verdict(
        position=item.position,
        place=item.place,
        record=shown_number(item),
        outcome=outcome,
        converted_from=item.converted_from,
        findings=[reported(finding, language) for finding in most_severe(findings)],
    )


def reported(finding: Finding, language: Language) -> ReportedFinding:
    """Return a finding in one language, as it would be read back."""
    return finding_from_data(finding_to_data(finding), language)


def finding_to_data(finding: Finding) -> dict[str, Any]:
    """Return a finding as it is stored, in every language."""
    return {
        "rule": finding.rule,
        "severity": finding.severity,
        "tag": finding.tag,
        "occurrence": finding.occurrence,
        "message": [text[:_LONGEST_TEXT] for text in finding.message],
        "mend": finding.mend and [text[:_LONGEST_TEXT] for text in finding.mend],
    }


def finding_from_data(stored: dict[str, Any], language: Language) -> ReportedFinding:
    """Read a stored finding in one language."""
    said = {part: stored[part] and Phrase(*stored[part]).say(language) for part in ("message", "mend")}
    return ReportedFinding.model_validate(stored | said)
