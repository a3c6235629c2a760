"""When things changed, as harvesters and feeds see it: by the time of their arrival here, not of their making."""

import time

from mustanad_runtime.work import Work

#: "LIBRARY/STAMP" -> record (its key), version, before, after. Entries are only ever added.
RECORD_JOURNAL = "record_journal"
#: "STAMP" -> id. An authority has one entry, which moves.
AUTHORITY_JOURNAL = "authority_journal"
PER_SECOND = 1_000_000

_CLOCK = "journal_clock"


def stamp_key(stamp: int, library: str | None = None) -> str:
    return f"{library}/{stamp:018}" if library else f"{stamp:018}"


async def take_stamps(work: Work, count: int) -> range:
    """Microseconds since 1970, each later than all that were taken before, even if the clock is set back."""
    if not count:
        return range(0)
    clock = await work.get(_CLOCK, "next")
    first = max(time.time_ns() // 1000, clock["stamp"] if clock else 0)
    work.put(_CLOCK, "next", {"stamp": first + count})
    return range(first, first + count)
