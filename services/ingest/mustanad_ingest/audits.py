"""What `mustanad verify` asks of ingest."""

import hashlib
from collections import Counter
from collections.abc import AsyncIterator

from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.holdings import RECORDS
from mustanad_ingest.storage import uploads
from mustanad_ingest.storage.contributions import BY_LIBRARY, CONTRIBUTIONS, QUEUE
from mustanad_ingest.storage.libraries import LIBRARIES, TALLIES
from mustanad_runtime.admin.audits import Audit, Entry, Fault, Page, Sums
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import prefix


async def libraries(runtime: Runtime) -> AsyncIterator[Page]:
    """List each library, and check its count of records."""
    store = runtime.store
    async for page in store.pages(LIBRARIES):
        for key, library in page:
            code, live = library["code"], 0
            async for records in store.pages(RECORDS, prefix(f"{code}/")):
                live += sum(record["live"] for _, record in records)
                yield []
            if live != (counted := (await store.get(TALLIES, code) or {}).get("holdings", 0)):
                yield [Fault(code, f"has {live} live records, and its tally says {counted}")]
            yield [Entry(key, library["name"])]


async def contributions(runtime: Runtime) -> AsyncIterator[Page]:
    """Check each contribution's stored file against its checksum, and the libraries' totals."""
    store = runtime.store
    totals: dict[str, Counter[str]] = {}
    async for page in store.pages(CONTRIBUTIONS):
        for id, document in page:
            one, digest = Contribution.model_validate(document), hashlib.sha256()
            async for chunk in uploads.read(store, id):
                digest.update(chunk)
                yield []
            faults = {
                "its file is not as it was received": digest.hexdigest() != one.sha256,
                "its counts do not add up": one.records != one.accepted + one.unchanged + one.rejected,
                "it is not listed under its library": not await store.get(BY_LIBRARY, one.place_in_library),
                "it is neither finished nor queued": not (one.finished or await store.get(QUEUE, one.place_in_library)),
            }
            totals.setdefault(one.library, Counter()).update(accepted=one.accepted, rejected=one.rejected)
            yield [Entry(id, one.state), *(Fault(id, what) for what, found in faults.items() if found)]
    for code, total in totals.items():
        tally = await store.get(TALLIES, code) or {}
        wrong = {outcome: count for outcome, count in total.items() if count != tally.get(outcome, 0)}
        yield [Fault(code, f"its contributions have {n} {name}, and its tally differs") for name, n in wrong.items()]


async def records(runtime: Runtime) -> AsyncIterator[Page]:
    """List each bibliographic record with its version.

    A record with no version was withdrawn before it ever came, and no other service heard of it.
    """
    async for page in runtime.store.pages(RECORDS):
        yield [Entry(key, f"version {one['version']}") for key, one in page if _kind(key) == "b" and one["version"]]


async def authority_records(runtime: Runtime) -> AsyncIterator[Page]:
    """List a count and checksum of each library's authority records."""
    sums = Sums()
    async for page in runtime.store.pages(RECORDS):
        for key, one in page:
            if _kind(key) == "a" and one["version"]:
                library, _, number = key.split("/", 2)
                sums.add(library, [f"{library}/{number}", one["version"]])
        yield []
    yield sums.entries()


def _kind(key: str) -> str:
    return key.split("/")[1]


AUDITS: dict[str, Audit] = {
    "libraries": libraries,
    "contributions": contributions,
    "records": records,
    "member-files": authority_records,
}
