"""Withdrawing the records that a complete file lacks, or all of a library's."""

from collections.abc import AsyncIterator, Collection, Iterable, Mapping

from mustanad_contracts.records import RecordKind, record_key
from mustanad_i18n import Phrase, tr
from mustanad_ingest.domain.admission import withdrawal
from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.holdings import RECORDS, decide_outcome
from mustanad_ingest.pipeline.intake import apply_batch
from mustanad_ingest.pipeline.job import Job
from mustanad_ingest.storage import contributions, verdicts
from mustanad_runtime.store import Document, Reader, prefix
from mustanad_text.folding import tidy

#: Past this share of what the library holds, a missing part of the export is likelier than a weeding.
_MAX_UNFORCED = 0.2


async def live_records(
    reader: Reader, library: str, kinds: Iterable[RecordKind]
) -> AsyncIterator[tuple[str, Document]]:
    """Yield a library's records of these kinds that have not been withdrawn."""
    for kind in kinds:
        async for page in reader.pages(RECORDS, prefix(record_key(library, kind, ""))):
            for key, held in page:
                if held["live"]:
                    yield key, held


def why_not_withdraw(files: Collection[Contribution], missing: int, held: int, *, force: bool) -> Phrase | None:
    """Give the reason, if there is one, to doubt that the `missing` records have really been weeded."""
    unreadable = sum(one.unreadable for one in files)
    if any(one.failure or one.cut_short or one.ends_unreadable for one in files):
        reason = tr("The file was cut short, so nothing was withdrawn. Send the whole of it.")
    elif missing and unreadable and not force:
        reason = tr(
            "Nothing was withdrawn: {unreadable} records could not be read, and may be among the {missing} "
            "that seem to be gone. Mend them, or give --force."
        )
    elif missing > _MAX_UNFORCED * held and not force:
        reason = tr("Nothing was withdrawn: {missing} of {held} records would go. If that is right, give --force.")
    else:
        return None
    return reason.filled(unreadable=f"{unreadable:,}", missing=f"{missing:,}", held=f"{held:,}")


async def withdraw_missing(job: Job) -> None:
    """Withdraw the records that a complete file lacks, unless that looks like a mistake.

    A record that was sent and rejected is not missing. Of a harvest of one set, only its own records can be.
    """
    store, contribution = job.runtime.store, job.contribution
    files = [*[await contributions.find(store, id) for id in contribution.together_with], contribution]
    sent = {tidy(v.record) for one in files async for v in verdicts.read(store, one.id, "en") if v.record}
    kinds = {kind for one in files for kind in one.kinds}
    own, held, missing = {one.id for one in files}, 0, []
    sources: dict[str, str | None] = {}
    async for key, record in live_records(store, contribution.library, sorted(kinds)):
        if not contribution.only_harvested or await _harvest_of(store, record, sources) == contribution.harvest:
            held += record["contribution"] not in own or bool(record.get("earlier"))
            missing += [key] if key.split("/", 2)[2] not in sent else []
    if not contribution.withdrawing:
        contribution.hold_back(why_not_withdraw(files, len(missing), held, force=contribution.force))
    if not contribution.held_back:
        await withdraw(job, missing)


async def _harvest_of(reader: Reader, record: Mapping[str, str], known: dict[str, str | None]) -> str | None:
    if (id := record["contribution"]) not in known:
        known[id] = (await contributions.find(reader, id)).harvest_name
    return known[id]


async def withdraw_all(job: Job) -> None:
    """Withdraw every record of the job's library."""
    found = live_records(job.runtime.store, job.contribution.library, ("bibliographic", "authority"))
    await withdraw(job, [key async for key, _ in found])


async def withdraw(job: Job, keys: list[str], *, as_missing: bool = True) -> None:
    """Withdraw the records under these keys, in batches."""
    for batch in job.in_batches(keys):
        async with job.step() as work:
            job.contribution.withdrawing |= as_missing
            await apply_batch(work, job.contribution, job.numbered(map(withdrawal, batch)), decide_outcome)
