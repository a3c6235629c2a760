"""Taking a contribution back. The versions that it replaced are read again from the files that brought them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from mustanad_contracts.records import record_key
from mustanad_i18n import tr
from mustanad_ingest.domain.admission import AdmittedRecord, CheckedRecord, withdrawal
from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.holdings import RECORDS, restored, versions_before
from mustanad_ingest.domain.verdict import Outcome
from mustanad_ingest.pipeline.intake import apply_batch
from mustanad_ingest.pipeline.job import Job
from mustanad_ingest.pipeline.row_numbers import renumbered
from mustanad_ingest.storage import contributions
from mustanad_runtime.store import Document, prefix


async def revert(job: Job) -> None:
    """Put back what a contribution replaced or withdrew, and withdraw what it added.

    A record that has been put back no longer belongs to the contribution, so that this can start again.
    """
    store, contribution = job.runtime.store, job.contribution
    added: list[str] = []
    sources: defaultdict[str, dict[str, str]] = defaultdict(dict)
    changed_since = unknown = 0
    async for page in store.pages(RECORDS, prefix(f"{contribution.library}/")):
        for key, held in page:
            earlier = versions_before(held)
            if held["contribution"] != contribution.reverts:
                changed_since += any(one and one.contribution == contribution.reverts for one in earlier)
            elif earlier and earlier[-1] is None:
                unknown += 1
            elif earlier and (last := earlier[-1]) and last.live:
                sources[last.contribution][key] = last.digest
            else:
                added.append(key)
    for source, digests in sorted(sources.items()):
        unknown += await _restore_from(job, await contributions.find(store, source), digests)
    for keys in job.in_batches(added):
        await _put_back(job, map(withdrawal, keys))
    contribution.left = changed_since + unknown
    if unknown:
        reason = tr("{count} records were left as they are: what they replaced is no longer known.")
        contribution.hold_back(reason.filled(count=f"{unknown:,}"))


async def _restore_from(job: Job, source: Contribution, digests: Mapping[str, str]) -> int:
    """Returns how many are not in the file. A release may read a record otherwise, so its number is enough."""
    wanted = dict(digests)
    read_otherwise: dict[str, CheckedRecord] = {}
    async with job.reading(source) as reading:
        while wanted and not reading.finished:
            batch, found = await reading.next_batch(job.runtime.settings.batch_size), []
            for checked in (one for sent in batch for one in (sent, renumbered(sent)) if one):
                if (admitted := checked.admitted) and not admitted.record.is_deleted:
                    key = record_key(source.library, admitted.kind, admitted.control_number)
                    if wanted.get(key) == admitted.digest:
                        found.append(checked)
                        del wanted[key]
                    elif key in wanted:
                        read_otherwise[key] = checked
            await _put_back(job, found)
    for keys in job.in_batches(sorted(wanted.keys() & read_otherwise.keys())):
        await _put_back(job, (read_otherwise[key] for key in keys))
    return len(wanted.keys() - read_otherwise.keys())


async def _put_back(job: Job, records: Iterable[CheckedRecord]) -> None:
    if batch := job.numbered(replace(one, findings=()) for one in records):
        async with job.step() as work:
            await apply_batch(work, job.contribution, batch, _restore)


def _restore(
    contribution: Contribution, admitted: AdmittedRecord, held: Document | None
) -> tuple[Outcome, Document | None]:
    assert held is not None
    new = restored(held, admitted, contribution.id)
    return "accepted" if new["live"] else "withdrawn" if held["live"] else "unchanged", new
