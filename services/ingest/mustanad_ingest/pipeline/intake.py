"""Taking a batch of checked records into the catalogue: versions, events, verdicts and counts, in one commit."""

from collections import Counter
from collections.abc import Callable, Sequence

from mustanad_contracts.records import RecordChanged, record_key
from mustanad_formats.endings import CUT_SHORT
from mustanad_ingest.domain.admission import REPEATED, AdmittedRecord, CheckedRecord
from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.holdings import RECORDS, decide_outcome
from mustanad_ingest.domain.replacement_checks import warnings_on_replacing
from mustanad_ingest.domain.verdict import Outcome
from mustanad_ingest.pipeline.isis_records import note_source, with_master_file
from mustanad_ingest.pipeline.oai_identifiers import with_deletions_resolved
from mustanad_ingest.pipeline.row_numbers import with_rows_apart
from mustanad_ingest.storage import originals, verdicts
from mustanad_ingest.storage.libraries import LIBRARIES, TALLIES
from mustanad_runtime.store import Document
from mustanad_runtime.store.unit_of_work import UnitOfWork

OutcomeRule = Callable[[Contribution, AdmittedRecord, Document | None], tuple[Outcome, Document | None]]


async def store_batch(
    work: UnitOfWork, contribution: Contribution, batch: Sequence[CheckedRecord]
) -> Sequence[CheckedRecord]:
    """Store a batch of a file's records, and return them with their final numbers. The contribution's counts rise."""
    batch = await with_deletions_resolved(work, contribution.library, batch)
    batch = await with_rows_apart(work, contribution.library, batch)
    for checked in batch:
        if checked.admitted and not checked.admitted.record.is_deleted:
            contribution.kinds = sorted({*contribution.kinds, checked.admitted.kind})
        contribution.unreadable += checked.is_unreadable
    if batch:
        contribution.cut_short |= any(finding.rule in CUT_SHORT for one in batch for finding in one.findings)
        contribution.ends_unreadable = batch[-1].is_unreadable and not contribution.harvest
    await apply_batch(work, contribution, batch, decide_outcome)
    return batch


async def apply_batch(
    work: UnitOfWork, contribution: Contribution, batch: Sequence[CheckedRecord], decide: OutcomeRule
) -> None:
    """Decide each record's outcome, and write its version, event and verdict."""
    library = contribution.library
    batch = await with_master_file(work, contribution, batch)
    trusted = (await work.get(LIBRARIES, library.casefold()) or {}).get("trusted", True)
    keys = {e.item.position: record_key(library, a.kind, a.control_number) for e in batch if (a := e.admitted)}
    held = await work.get_many(RECORDS, keys.values())
    tally: Counter[str] = Counter()
    judged = []
    for checked in batch:
        findings = list(checked.findings)
        outcome: Outcome = "unchanged" if checked.is_deletion else "rejected"
        if admitted := checked.admitted:
            key = keys[checked.item.position]
            old = held.get(key)
            outcome, new = decide(contribution, admitted, old)
            if new:
                held[key] = new
                if new["live"] and checked.item.converted_from:
                    new["converted"] = True
                    originals.save(work, key, checked.item)
                elif old and old.get("converted"):
                    originals.delete(work, key)
                work.put(RECORDS, key, new)
                tally["holdings"] += new["live"] - bool(old and old["live"])
                findings += [REPEATED] * bool(old and old["contribution"] == contribution.id)
            if new and old and new["live"] and old["live"]:
                contribution.replaced += 1
                if old.get("gist") and contribution.action == "load":
                    findings += warnings_on_replacing(old["gist"], new["gist"])
            if new and outcome != "unchanged":
                work.emit(record_event(contribution, admitted, new["version"], trusted))
                note_source(work, library, key, checked)
                contribution.headings += new["live"] if admitted.kind == "authority" else len(admitted.headings)
        tally["accepted" if outcome == "withdrawn" else outcome] += 1
        contribution.withdrawn += outcome == "withdrawn"
        contribution.warnings += sum(f.severity != "notice" for f in findings) if outcome != "rejected" else 0
        judged.append((checked, outcome, findings))
    verdicts.save(work, contribution.id, judged)
    contribution.records += len(batch)
    contribution.accepted += tally["accepted"]
    contribution.unchanged += tally["unchanged"]
    contribution.rejected += tally["rejected"]
    await add_to_tally(work, library, tally)


async def add_to_tally(work: UnitOfWork, library: str, counts: Counter[str]) -> None:
    """Add to a library's running counts."""
    tally = Counter(await work.get(TALLIES, library))
    tally.update(counts)
    work.put(TALLIES, library, dict(tally))


def record_event(contribution: Contribution, admitted: AdmittedRecord, version: int, trusted: bool) -> RecordChanged:
    """Make the event of one version of a record."""
    return RecordChanged(
        version=version,
        library=contribution.library,
        control_number=admitted.control_number,
        kind=admitted.kind,
        withdrawn=admitted.record.is_deleted,
        record=admitted.record,
        headings=admitted.headings,
        contribution=contribution.id,
        received=contribution.received,
        trusted=trusted,
    )
