"""When things changed, as harvesters and feeds see it: by the time of their arrival here, not of their making."""

import time
from collections.abc import AsyncIterator, Iterable, Mapping
from datetime import UTC, datetime

from mustanad_runtime.store import Document, Reader, Span
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_search.storage.records import RECORD_STATES

#: "LIBRARY/STAMP" -> record (its key), version, before, after, and their formats. `pruning` removes old entries.
RECORD_JOURNAL = "record_journal"
#: "STAMP" -> id. An authority has one entry, which moves.
AUTHORITY_JOURNAL = "authority_journal"
#: Id -> the stamp of its entry. Format 1 had it with the authorised forms, where it counts until the entry moves.
AUTHORITY_STAMPS = "authority_stamps"
#: Record key -> its last entry's version (`journalled`), `control`, `format` and `stamp`; its `oldest` entry's stamp.
_JOURNALLED = "journalled"
_JOURNAL_FIELDS = ("journalled", "control", "format", "stamp", "oldest")
PER_SECOND = 1_000_000
END_OF_TIME = 10**18 - 1

_CLOCK = "journal_clock"


def stamp_key(stamp: int, library: str | None = None) -> str:
    """Return the journal key of a stamp."""
    return f"{library}/{stamp:018}" if library else f"{stamp:018}"


async def take_stamps(work: UnitOfWork, count: int) -> range:
    """Take new stamps: microseconds since 1970, each later than all before, even if the clock is set back."""
    if not count:
        return range(0)
    clock = await work.get(_CLOCK, "next")
    first = max(time.time_ns() // 1000, clock["stamp"] if clock else 0)
    work.put(_CLOCK, "next", {"stamp": first + count})
    return range(first, first + count)


async def move_authority_entries(work: UnitOfWork, first_stamps: Mapping[str, int | None]) -> None:
    """Give each of these ids a new entry. Each comes with the stamp that it had in format 1, if any."""
    stored = await work.get_many(AUTHORITY_STAMPS, first_stamps)
    for (id, first), stamp in zip(first_stamps.items(), await take_stamps(work, len(first_stamps)), strict=True):
        if old := stored[id]["stamp"] if id in stored else first:
            work.delete(AUTHORITY_JOURNAL, stamp_key(old))
        work.put(AUTHORITY_STAMPS, id, {"stamp": stamp})
        work.put(AUTHORITY_JOURNAL, stamp_key(stamp), {"id": id})


def stamp_of(key: str) -> int:
    """Return the stamp in a journal key."""
    return int(key.rpartition("/")[2])


def stamp_time(stamp: int) -> datetime:
    """Convert a stamp to a time, to the second."""
    return datetime.fromtimestamp(stamp // PER_SECOND, UTC)


def between(first: int, end: int = END_OF_TIME, library: str | None = None) -> Span:
    """The entries from one stamp up to but not including another."""
    return Span(stamp_key(first, library), stamp_key(end, library))


async def latest_stamp(reader: Reader) -> int:
    """Return the last stamp that was taken.

    Every entry up to this one has been committed, and every later entry will have a later stamp.
    """
    clock = await reader.get(_CLOCK, "next")
    return int(clock["stamp"]) - 1 if clock else 0


async def journalled_states(reader: Reader, keys: Iterable[str]) -> dict[str, Document]:
    """Return the state of each record, with what the journal has of it.

    The two are stored apart, since a state is written in its shard and the journal in a turn. Format 1 had both in the
    state, where they count until the record is next journalled.
    """
    states = await reader.get_many(RECORD_STATES, keys)
    journalled = await reader.get_many(_JOURNALLED, states)
    return {key: state | journalled.get(key, {}) for key, state in states.items()}


def save_journalled(work: UnitOfWork, key: str, state: Document) -> None:
    """Store the journal's part of a state that `journalled_states` gave."""
    work.put(_JOURNALLED, key, {name: state[name] for name in _JOURNAL_FIELDS if name in state})


async def changed_records(reader: Reader, span: Span, size: int) -> AsyncIterator[dict[str, Document]]:
    """Pages of the states of the records whose latest entry is in a span, in the order of those entries."""
    async for page in reader.pages(RECORD_JOURNAL, span, size=size):
        states = await journalled_states(reader, {entry["record"] for _, entry in page})
        keys = (entry["record"] for key, entry in page if states[entry["record"]]["stamp"] == stamp_of(key))
        yield {key: states[key] for key in keys}
