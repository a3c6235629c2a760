"""What became of each record of a contribution. The bytes of a rejected one are kept beside its verdict."""

from collections.abc import AsyncIterator, Sequence
from typing import Literal, get_args

from pydantic import BaseModel, Field

from mustanad_formats import Item
from mustanad_ingest.admission import Examined
from mustanad_marc.findings import Finding, Language, Phrase, Severity
from mustanad_runtime.packing import pack, unpack
from mustanad_runtime.store import Document, Reader, prefix
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_runtime.web.findings import ReportedFinding

Outcome = Literal["accepted", "unchanged", "withdrawn", "rejected"]

_VERDICTS = "verdicts"
_REJECTED_BYTES = "rejected_bytes"
_REFUSALS = "refusals"
_PER_DOCUMENT = 25
_MAX_FINDINGS = 100
_LONGEST_TEXT = 400
_MAX_BYTES = 8 << 20


class Verdict(BaseModel):
    position: int = Field(description="The record's number in the file, from 1.")
    place: str
    record: str | None = Field(description="Its 001.")
    outcome: Outcome
    converted_from: str | None = Field(None, description="What it was, if not MARC 21.", examples=["unimarc"])
    findings: list[ReportedFinding]


def _key(contribution: str, position: int) -> str:
    return f"{contribution}/{position:012}"


def save(work: UnitOfWork, contribution: str, judged: Sequence[tuple[Examined, Outcome, Sequence[Finding]]]) -> None:
    """Verdicts are stored in runs, each under the position of its last."""
    for start in range(0, len(judged), _PER_DOCUMENT):
        rows = []
        for examined, outcome, findings in judged[start : start + _PER_DOCUMENT]:
            item = examined.item
            stored = [_stored(finding) for finding in _gravest(findings)]
            rows.append((item.position, item.place, _number(item), outcome, item.converted_from, stored))
            if outcome == "rejected":
                work.put(_REJECTED_BYTES, _key(contribution, item.position), {"data": pack(item.raw[:_MAX_BYTES])})
        work.put(_VERDICTS, _key(contribution, rows[-1][0]), {"rows": rows})


def _gravest(findings: Sequence[Finding]) -> list[Finding]:
    """Errors first. The cause of a rejection stays the first of them."""
    return sorted(findings, key=lambda finding: get_args(Severity).index(finding.severity))[:_MAX_FINDINGS]


def _number(item: Item) -> str | None:
    return item.control_number and item.control_number[:250]


def verdict_on(item: Item, outcome: Outcome, findings: Sequence[Finding], language: Language) -> Verdict:
    """The verdict as it would be read back, had it been saved."""
    return Verdict(
        position=item.position,
        place=item.place,
        record=_number(item),
        outcome=outcome,
        converted_from=item.converted_from,
        findings=[reported(finding, language) for finding in _gravest(findings)],
    )


def reported(finding: Finding, language: Language) -> ReportedFinding:
    return _reported(_stored(finding), language)


def save_refusal(work: UnitOfWork, contribution: str, finding: Finding) -> None:
    work.put(_REFUSALS, contribution, _stored(finding))


async def refusal(reader: Reader, contribution: str, language: Language) -> ReportedFinding | None:
    """Why the file was not read to its end."""
    found = await reader.get(_REFUSALS, contribution)
    return _reported(found, language) if found else None


def _stored(finding: Finding) -> Document:
    return {
        "rule": finding.rule,
        "severity": finding.severity,
        "tag": finding.tag,
        "occurrence": finding.occurrence,
        "message": [text[:_LONGEST_TEXT] for text in finding.message],
        "mend": finding.mend and [text[:_LONGEST_TEXT] for text in finding.mend],
    }


async def read(reader: Reader, contribution: str, language: Language, after: int = 0) -> AsyncIterator[Verdict]:
    async for page in reader.pages(_VERDICTS, prefix(f"{contribution}/").after(_key(contribution, after)), size=10):
        for _, document in page:
            for position, place, record, outcome, origin, findings in document["rows"]:
                if position > after:
                    yield Verdict(
                        position=position,
                        place=place,
                        record=record,
                        outcome=outcome,
                        converted_from=origin,
                        findings=[_reported(finding, language) for finding in findings],
                    )


def _reported(stored: Document, language: Language) -> ReportedFinding:
    said = {part: stored[part] and Phrase(*stored[part]).say(language) for part in ("message", "mend")}
    return ReportedFinding.model_validate(stored | said)


async def rejected_bytes(reader: Reader, contribution: str, position: int) -> bytes | None:
    found = await reader.get(_REJECTED_BYTES, _key(contribution, position))
    return unpack(found["data"]) if found else None
