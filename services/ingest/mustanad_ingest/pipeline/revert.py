"""Taking a contribution back. The versions that it replaced are read again from the files that brought them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from mustanad_i18n import tr
from mustanad_ingest.domain.admission import AdmittedRecord, CheckedRecord, withdrawal
from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.holdings import RECORDS, restored, versions_before
from mustanad_ingest.domain.verdict import Outcome
from mustanad_ingest.pipeline.intake import apply_batch
from mustanad_ingest.pipeline.job import Job
from mustanad_ingest.pipeline.stored_versions import find_versions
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
    """Put back the versions that one file brought. Returns how many are not in it."""
    wanted = dict(digests)
    async with job.reading(source) as reading:
        async for found in find_versions(reading, source.library, wanted, job.runtime.settings.batch_size):
            await _put_back(job, found.values())
    return len(wanted)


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
