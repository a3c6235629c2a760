"""What a contribution of ISIS records does to the library's other records. Each task can start again after a crash."""

from collections import defaultdict
from collections.abc import AsyncIterator, Mapping

from mustanad_formats.isis_items import cited_codes
from mustanad_ingest.domain.admission import CheckedRecord
from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.holdings import RECORDS
from mustanad_ingest.domain.replacement_checks import is_another_record, summary_of
from mustanad_ingest.pipeline.intake import record_event
from mustanad_ingest.pipeline.isis_records import (
    FOLLOW_UPS,
    FORMER_NUMBERS,
    note_source,
    save_master_records,
    with_codes_resolved,
)
from mustanad_ingest.pipeline.job import Job
from mustanad_ingest.pipeline.stored_versions import find_versions
from mustanad_ingest.pipeline.withdrawal import live_records, withdraw
from mustanad_ingest.storage import contributions, master_files
from mustanad_ingest.storage.libraries import LIBRARIES
from mustanad_ingest.storage.master_files import CITATIONS
from mustanad_runtime.store import Document, prefix


async def follow_up_isis(job: Job) -> None:
    """Do the tasks that the library's ISIS records have made due."""
    library = job.contribution.library
    state = await job.runtime.store.get(FOLLOW_UPS, library)
    if not state or not (due := state["due"]):
        return
    if "survey" in due:
        await _survey(job, state["since"])
    if "supersede" in due:
        await _withdraw_superseded(job)
    if "survey" in due or "resolve" in due:
        await _resolve_again(job)
    async with job.step() as work:
        work.put(FOLLOW_UPS, library, state | {"due": []})


async def _survey(job: Job, since: str) -> None:
    """Note the codes and numbers of the records that were stored before any were noted. It is done once."""
    library = job.contribution.library
    live = live_records(job.runtime.store, library, ("authority", "bibliographic"))
    earlier = {key: held async for key, held in live if held.get("converted") and held["contribution"] < since}
    async for _, found in _read_again(job, earlier):
        async with job.step() as work:
            await save_master_records(work, library, list(found.values()))
            for key, checked in found.items():
                note_source(work, library, key, checked)


async def _withdraw_superseded(job: Job) -> None:
    """Withdraw each record under a former number that this contribution has sent under its own."""
    store, contribution = job.runtime.store, job.contribution
    superseded = []
    async for page in store.pages(FORMER_NUMBERS, prefix(f"{contribution.library}/")):
        held = await store.get_many(RECORDS, (own for key, former in page for own in (key, former["key"])))
        for key, former in page:
            new = held.get(former["key"])
            if held[key]["live"] and new and new["contribution"] == contribution.id:
                differs = former["gist"] and new["gist"] and is_another_record(former["gist"], new["gist"])
                superseded += [] if differs else [key]
    await withdraw(job, superseded, as_missing=False)


async def _resolve_again(job: Job) -> None:
    """Send a new version of each record whose codes no longer stand for what they did."""
    store, library = job.runtime.store, job.contribution.library
    stale: dict[str, Document] = {}
    async for page in store.pages(CITATIONS, prefix(f"{library}/")):
        codes = {key: [row[0] for row in cited["codes"]] for key, cited in page}
        bodies = await master_files.find_bodies(store, library, (code for own in codes.values() for code in own))
        keys = [key for key, cited in page if cited != master_files.citation(codes[key], bodies)]
        stale |= {key: held for key, held in (await store.get_many(RECORDS, keys)).items() if held["live"]}
    async for source, found in _read_again(job, stale):
        async with job.step() as work:
            trusted = (await work.get(LIBRARIES, library.casefold()) or {}).get("trusted", True)
            resolved = await with_codes_resolved(work, library, list(found.values()))
            for key, checked in zip(found, resolved, strict=True):
                if not (checked.admitted and cited_codes(checked.item)):
                    work.delete(CITATIONS, key)
                    continue
                version = stale[key]["version"] + 1
                work.put(RECORDS, key, stale[key] | {"version": version, "gist": summary_of(checked.admitted.record)})
                work.emit(record_event(source, checked.admitted, version, trusted))
                note_source(work, library, key, checked)


async def _read_again(
    job: Job, records: Mapping[str, Document]
) -> AsyncIterator[tuple[Contribution, dict[str, CheckedRecord]]]:
    digests: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for key, held in records.items():
        digests[held["contribution"]][key] = held["digest"]
    for id, wanted in sorted(digests.items()):
        source = await contributions.find(job.runtime.store, id)
        async with job.reading(source) as reading:
            async for found in find_versions(reading, source.library, wanted, job.runtime.settings.batch_size):
                if found:
                    yield source, found
