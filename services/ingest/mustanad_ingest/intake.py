"""Taking a batch of examined records into the catalogue: versions, events, verdicts and counts, in one commit."""

from collections import Counter
from collections.abc import Sequence

from mustanad_contracts.records import RecordChanged, record_key
from mustanad_ingest import originals, verdicts
from mustanad_ingest.admission import REPEATED, Admitted, Examined
from mustanad_ingest.contributions import Contribution
from mustanad_ingest.libraries import TALLIES
from mustanad_ingest.oai_identifiers import with_deletions_resolved
from mustanad_ingest.verdicts import Outcome
from mustanad_runtime.store import Document
from mustanad_runtime.work import Work

RECORDS = "records"
_MOST_REPEATS = 1000


async def take_in(work: Work, contribution: Contribution, batch: Sequence[Examined]) -> None:
    """The counts of the contribution are raised in place."""
    library = contribution.library
    batch = await with_deletions_resolved(work, library, batch)
    keys = {e.item.position: record_key(library, a.kind, a.control_number) for e in batch if (a := e.admitted)}
    held = await work.get_many(RECORDS, keys.values())
    tally: Counter[str] = Counter()
    judged = []
    for examined in batch:
        findings = list(examined.findings)
        outcome: Outcome = "unchanged" if examined.is_deletion else "rejected"
        if admitted := examined.admitted:
            key = keys[examined.item.position]
            old = held.get(key)
            outcome, new = _judge(contribution, admitted, old)
            if new:
                held[key] = new
                if new["live"] and examined.item.converted_from:
                    new["converted"] = True
                    originals.keep(work, key, examined.item)
                elif old and old.get("converted"):
                    originals.forget(work, key)
                work.put(RECORDS, key, new)
                tally["holdings"] += new["live"] - bool(old and old["live"])
                findings += [REPEATED] * bool(old and old["contribution"] == contribution.id)
            if new and outcome != "unchanged":
                work.emit(_event(contribution, admitted, new["version"]))
                contribution.headings += new["live"] if admitted.kind == "authority" else len(admitted.headings)
        tally["accepted" if outcome == "withdrawn" else outcome] += 1
        contribution.withdrawn += outcome == "withdrawn"
        contribution.warnings += sum(f.severity != "notice" for f in findings) if outcome != "rejected" else 0
        judged.append((examined, outcome, findings))
    verdicts.save(work, contribution.id, judged)
    contribution.records += len(batch)
    contribution.accepted += tally["accepted"]
    contribution.unchanged += tally["unchanged"]
    contribution.rejected += tally["rejected"]
    await add_to_tally(work, library, tally)


async def add_to_tally(work: Work, library: str, counts: Counter[str]) -> None:
    tally = Counter(await work.get(TALLIES, library))
    tally.update(counts)
    work.put(TALLIES, library, dict(tally))


def _judge(contribution: Contribution, admitted: Admitted, old: Document | None) -> tuple[Outcome, Document | None]:
    """The outcome, and what to hold of the record if that changes.

    A file may have one 001 twice. Its replaced copies are remembered, so that sending it again changes nothing.
    """
    same_contribution = old is not None and old["contribution"] == contribution.id
    sent_again = old is not None and old["file"] == contribution.sha256 and not same_contribution
    if old and (old["digest"] == admitted.digest or (sent_again and admitted.digest in old["replaced"])):
        return "unchanged", None
    live = not admitted.record.is_deleted
    changes = live or bool(old and old["live"])
    new = {
        "version": (old["version"] if old else 0) + changes,
        "digest": admitted.digest,
        "live": live,
        "contribution": contribution.id,
        "file": contribution.sha256,
        "replaced": [*old["replaced"], old["digest"]][:_MOST_REPEATS] if old and same_contribution else [],
    }
    return ("accepted" if live else "withdrawn") if changes else "unchanged", new


def _event(contribution: Contribution, admitted: Admitted, version: int) -> RecordChanged:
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
    )
