"""The sources of rows, records and authorities: keeping each, and sending its rows when they change."""

import hashlib
from collections.abc import Iterable

import orjson

from mustanad_contracts.filing import EntriesFiled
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
    """Store, file and count the sources that have arrived."""
    stored = await work.get_many(SOURCES, arrived)
    async for key, (revision, record) in paced(arrived.items()):
        source = stored.get(key) or {"revision": -1, "version": 0, "born": generation, "generation": 0, "digest": ""}
        if revision > source["revision"]:
            kept = orjson.dumps(record.to_data()).decode() if record else None
            _file(work, key, source | {"revision": revision, "record": kept}, record, policy, generation)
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
        record = Record.from_data(orjson.loads(source["record"])) if source["record"] else None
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
    if record and "/" in key:
        rows, works = record_rows(record, policy)
    elif record:
        rows = authority_rows(key, record, policy)
    source = note_names(work, key, source, record)
    digest = hashlib.blake2b(orjson.dumps([rows, works], default=list), digest_size=12).hexdigest()
    changed = (digest, generation) != (source["digest"], source["generation"])
    if changed or resend:
        source = source | {"version": source["version"] + changed, "digest": digest, "generation": generation}
        event = {"source": key, "version": source["version"], "generation": generation, "rows": rows, "works": works}
        work.emit(EntriesFiled.model_validate(event | {"carried": source["born"] < generation}))
    work.put(SOURCES, key, source | {"headings": "\n".join([row["heading"] for row in rows])})
