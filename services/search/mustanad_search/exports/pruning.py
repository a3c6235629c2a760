"""Pruning the journal of records, so that each record keeps one entry from before the time that feeds reach back.

That entry leads from the record as it was sent to its corrected form. So no cursor expires, and none misses a change:
a very old one is only given the record's whole correction, as if it had just been linked.
"""

import time

from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import Document, Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_search.exports.journal import (
    PER_SECOND,
    RECORD_JOURNAL,
    between,
    journalled_states,
    save_journalled,
    stamp_key,
    stamp_of,
)
from mustanad_search.storage.libraries import library_names

#: Library -> stamp. Its entries up to that one have been pruned.
_PRUNED = "journal_pruned"
_PER_STEP = 1000
_SECONDS_A_DAY = 86_400


async def prune_journal(runtime: Runtime, days: float) -> bool:
    """Prune a batch of each library's entries that are older than so many days. Returns whether there were any."""
    end, found = max(0, int((time.time() - days * _SECONDS_A_DAY) * PER_SECOND)), False
    for library in await library_names(runtime.store):
        if await _old_entries(runtime.store, library, end, 1):
            async with runtime.unit_of_work() as work:
                await _prune(work, library, end)
            found = True
    return found


async def _old_entries(reader: Reader, library: str, end: int, limit: int) -> list[tuple[str, Document]]:
    first = (await reader.get(_PRUNED, library) or {"stamp": 0})["stamp"] + 1
    return await reader.scan(RECORD_JOURNAL, between(first, end, library), limit=limit)


async def _prune(work: UnitOfWork, library: str, end: int) -> None:
    entries = await _old_entries(work, library, end, _PER_STEP)
    states = await journalled_states(work, {entry["record"] for _, entry in entries})
    for key, entry in entries:
        state = states[entry["record"]]
        if "oldest" in state:
            work.delete(RECORD_JOURNAL, stamp_key(state["oldest"], library))
            work.put(RECORD_JOURNAL, key, entry | {"before": None})
        state["oldest"] = stamp_of(key)
        save_journalled(work, entry["record"], state)
        work.put(_PRUNED, library, {"stamp": stamp_of(key)})
