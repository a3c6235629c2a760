"""The sources of rows, records and authorities: keeping each, and sending its rows when they change."""

import hashlib
from collections.abc import Iterable

import msgspec

from mustanad_contracts.filing import EntriesFiled
from mustanad_filing import doubtful_names, foreign_names
from mustanad_marc.record import Record
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Document, Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_sortkey.domain.policy import Policy
from mustanad_sortkey.domain.rows import Row, authority_rows, record_rows
from mustanad_sortkey.pipeline.arrivals import Arrival
from mustanad_sortkey.pipeline.foreign import note_names

SOURCES = "sources"
#: Shard -> count. Only their sum means anything: a batch adds all its new sources to one of its shards.
_COUNTS = "source_counts"


async def file_arrivals(work: UnitOfWork, arrived: dict[str, Arrival], policy: Policy, generation: int) -> None:
    """Store, file and count the sources that have arrived. One whose filed part is as it was is not filed again."""
    stored = await work.get_many(SOURCES, arrived)
    async for key, arrival in paced(arrived.items()):
        source = stored.get(key) or {"revision": -1, "version": 0, "born": generation, "generation": 0, "digest": ""}
        if arrival.revision <= source["revision"]:
            continue
        record = arrival.filed_part()
        kept = msgspec.json.encode(record).decode() if record else None
        revised = source | {"revision": arrival.revision, "record": kept}
        if source["generation"] == generation and source["record"] == kept:
            work.put(SOURCES, key, revised)
        else:
            _file(work, key, revised, record, policy, generation)
    if new := arrived.keys() - stored.keys():
        await add_to_count(work, min(new), len(new))


async def add_to_count(work: UnitOfWork, key: str, sources: int) -> None:
    """Add to the count of the shard that has this key."""
    shard, _ = work.place_of(key)
    work.put(_COUNTS, shard, {"count": (await work.get(_COUNTS, shard) or {"count": 0})["count"] + sources})


async def count_sources(reader: Reader) -> int:
    """Count the sources, live or not."""
    return sum([one["count"] async for page in reader.pages(_COUNTS) for _, one in page])


async def refile(
    work: UnitOfWork, sources: Iterable[tuple[str, Document]], policy: Policy, generation: int, *, resend: bool = False
) -> None:
    """File stored sources again. With `resend`, rows that have not changed are sent too."""
    async for key, source in paced(sources):
        record = msgspec.json.decode(source["record"], type=Record) if source["record"] else None
        _file(work, key, source, record, policy, generation, resend=resend)


def _file(
    work: UnitOfWork,
    key: str,
    source: Document,
    record: Record | None,
    policy: Policy,
    generation: int,
    *,
    resend: bool = False,
) -> None:
    rows: list[Row] = []
    works: list[dict[str, str]] = []
    doubtful = doubtful_names(record) if record else set()
    shown = foreign_names(record) if record and doubtful and "/" not in key else set()
    if record and "/" in key:
        rows, works = record_rows(record, policy)
    elif record:
        rows = authority_rows(key, record, policy, (doubtful & policy.foreign) | shown)
    source = note_names(work, key, source, doubtful, shown)
    digest = hashlib.blake2b(msgspec.json.encode([rows, works]), digest_size=12).hexdigest()
    changed = (digest, generation) != (source["digest"], source["generation"])
    if changed or resend:
        source = source | {"version": source["version"] + changed, "digest": digest, "generation": generation}
        event = {"source": key, "version": source["version"], "generation": generation, "rows": rows, "works": works}
        work.emit(EntriesFiled.model_validate(event | {"carried": source["born"] < generation}))
    work.put(SOURCES, key, source | {"headings": "\n".join([row["heading"] for row in rows])})
