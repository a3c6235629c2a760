"""Sending the libraries, the tokens and the records again. The records are read from the files that brought them."""

import logging
from collections import defaultdict
from collections.abc import Mapping
from typing import cast

from mustanad_contracts.access import TokenChanged
from mustanad_ingest.domain.admission import CheckedRecord, withdrawal
from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.holdings import RECORDS
from mustanad_ingest.pipeline.intake import record_event
from mustanad_ingest.pipeline.isis_records import with_codes_resolved
from mustanad_ingest.pipeline.stored_versions import find_versions, open_file
from mustanad_ingest.pipeline.workers import WorkerPool
from mustanad_ingest.storage import contributions
from mustanad_ingest.storage.libraries import LIBRARIES, library_scope, save_library
from mustanad_runtime.admin.republish import Page, by_documents, by_pages
from mustanad_runtime.auth import TOKENS
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING, prefix
from mustanad_runtime.store.unit_of_work import UnitOfWork

log = logging.getLogger(__name__)


async def _libraries(work: UnitOfWork, page: Page) -> None:
    for _, library in page:
        save_library(work, library)


async def _records(runtime: Runtime, after: str | None) -> str | None:
    """Send the records of the next library."""
    for key, library in await runtime.store.scan(LIBRARIES, EVERYTHING.after(after), limit=1):
        digests: defaultdict[str, dict[str, str]] = defaultdict(dict)
        async for page in runtime.store.pages(RECORDS, prefix(f"{library['code']}/")):
            for record, held in page:
                if held["version"]:
                    digests[held["contribution"]][record] = held["digest"]
        for id, wanted in sorted(digests.items()):
            await _resend_contribution(runtime, await contributions.find(runtime.store, id), wanted)
        return key
    return None


async def _resend_contribution(runtime: Runtime, source: Contribution, wanted: dict[str, str]) -> None:
    """What its file lacks, the contribution withdrew without a record: it was missing, reverted or removed."""
    limits, size = cast(WorkerPool, runtime.provided[WorkerPool]).settings, runtime.settings.batch_size
    if source.action == "load":
        async with open_file(runtime, limits, None, source) as reading:
            async for found in find_versions(reading, source.library, wanted, size):
                await _resend(runtime, source, found)
    absent = sorted(wanted)
    for start in range(0, len(absent), size):
        await _resend(runtime, source, {key: withdrawal(key) for key in absent[start : start + size]})


async def _resend(runtime: Runtime, source: Contribution, records: Mapping[str, CheckedRecord]) -> None:
    async with runtime.unit_of_work(library_scope(source.library)) as work:
        trusted = (await work.get(LIBRARIES, source.library.casefold()) or {}).get("trusted", True)
        resolved = await with_codes_resolved(work, source.library, list(records.values()))
        records = dict(zip(records, resolved, strict=True))
        for key, held in (await work.get_many(RECORDS, records)).items():
            admitted = records[key].admitted
            if admitted is None or held["contribution"] != source.id:
                continue  # A newer version has just been sent.
            if not held["live"] and not admitted.record.is_deleted:
                admitted = withdrawal(key).admitted
            if admitted and held["live"] != admitted.record.is_deleted:
                work.emit(record_event(source, admitted, held["version"], trusted))
            else:
                log.error("a record cannot be read from its file again", extra={"key": key, "file": source.id})
    await runtime.flush()


REPUBLISHERS = (
    by_pages(LIBRARIES, LIBRARIES, _libraries),
    by_documents(TOKENS, TOKENS, TokenChanged.model_validate),
    _records,
)
