"""The verdicts on each contribution's records. The bytes of a rejected record are kept beside its verdict."""

from collections.abc import AsyncIterator, Sequence

from mustanad_ingest.domain.admission import CheckedRecord
from mustanad_ingest.domain.verdict import (
    Outcome,
    Verdict,
    finding_from_data,
    finding_to_data,
    most_severe,
    shown_number,
)
from mustanad_marc.findings import Finding, Language
from mustanad_runtime.findings import ReportedFinding
from mustanad_runtime.packing import pack, unpack
from mustanad_runtime.store import Reader, prefix
from mustanad_runtime.store.unit_of_work import UnitOfWork

_VERDICTS = "verdicts"
_REJECTED_BYTES = "rejected_bytes"
_REFUSALS = "refusals"
_PER_DOCUMENT = 25
_MAX_BYTES = 8 << 20


def _key(contribution: str, position: int) -> str:
    return f"{contribution}/{position:012}"


def save(
    work: UnitOfWork, contribution: str, judged: Sequence[tuple[CheckedRecord, Outcome, Sequence[Finding]]]
) -> None:
    """Store a batch's verdicts. They are kept in runs, each under the position of its last."""
    for start in range(0, len(judged), _PER_DOCUMENT):
        rows = []
        for checked, outcome, findings in judged[start : start + _PER_DOCUMENT]:
            item = checked.item
            stored = [finding_to_data(finding) for finding in most_severe(findings)]
            rows.append((item.position, item.place, shown_number(item), outcome, item.converted_from, stored))
            if outcome == "rejected":
                work.put(_REJECTED_BYTES, _key(contribution, item.position), {"data": pack(item.raw[:_MAX_BYTES])})
        work.put(_VERDICTS, _key(contribution, rows[-1][0]), {"rows": rows})


def save_refusal(work: UnitOfWork, contribution: str, finding: Finding) -> None:
    """Store why a file was not read to its end."""
    work.put(_REFUSALS, contribution, finding_to_data(finding))


async def refusal(reader: Reader, contribution: str, language: Language) -> ReportedFinding | None:
    """Why the file was not read to its end."""
    found = await reader.get(_REFUSALS, contribution)
    return finding_from_data(found, language) if found else None


async def read(reader: Reader, contribution: str, language: Language, after: int = 0) -> AsyncIterator[Verdict]:
    """Yield a contribution's verdicts after a position."""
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
                        findings=[finding_from_data(finding, language) for finding in findings],
                    )


async def rejected_bytes(reader: Reader, contribution: str, position: int) -> bytes | None:
    """Return the bytes of a rejected record."""
    found = await reader.get(_REJECTED_BYTES, _key(contribution, position))
    return unpack(found["data"]) if found else None
