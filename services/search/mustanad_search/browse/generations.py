"""Which generation of sort keys readers see.

A change of filing rules makes a new generation. It is built beside the active one, and takes over at once when it is
complete.
"""

import time

from mustanad_contracts.filing import GenerationBegun
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import Document, Reader, Span
from mustanad_runtime.store.unit_of_work import UnitOfWork

SCOPE = "browse"
PLACES, SOURCES, _STATE = "browse-places", "browse-sources", "browse-state"
#: A reader who is paging when the order changes may go on in the old one for so long.
_GRACE_SECONDS = 600
#: And a request that began within the grace has so long to end.
_MARGIN_SECONDS = 60
_ROWS_AT_A_TIME = 2000


def prefix_of(generation: int) -> str:
    """What begins every key of a generation: one character, so that the generations are in order."""
    return chr(0x20 + generation if generation < 0xD000 else 0x1000 + generation)


class Generations:
    """The stored state of the active, the coming and the retired generation."""

    def __init__(self, stored: Document | None) -> None:
        stored = stored or {}
        self.active: Document | None = stored.get("active")
        self.coming: Document | None = stored.get("coming")
        self.retired: Document | None = stored.get("retired")
        self.arrived: dict[str, int] = dict(stored.get("arrived", {}))
        """How many carried sources have come, for each generation after the active one."""

    @classmethod
    async def read(cls, reader: Reader) -> "Generations":
        """Read the state from the store."""
        return cls(await reader.get(_STATE, _STATE))

    @property
    def number(self) -> int:
        return int(self.active["version"]) if self.active else 0

    def readable(self, generation: int) -> Document | None:
        """Return a generation if a reader may still page through it."""
        if generation == self.number:
            return self.active
        in_grace = self.retired and self.retired["version"] == generation and time.time() < self.retired["until"]
        return self.retired if in_grace else None

    def begin(self, event: GenerationBegun) -> None:
        """Note that the sortkey service has begun a newer generation."""
        if event.version > (self.coming["version"] if self.coming else self.number):
            self.coming = event.model_dump(mode="json")

    def count(self, generation: int) -> None:
        """Count one source that has been filed again for a coming generation."""
        if generation > self.number:
            self.arrived[str(generation)] = self.arrived.get(str(generation), 0) + 1

    def save(self, work: UnitOfWork) -> None:
        """Save the state. First switch to the coming generation if it is complete, or if there is no other."""
        coming = self.coming
        if coming and (not self.active or self.arrived.get(str(coming["version"]), 0) >= coming["carried"]):
            if coming["version"] > 1:
                self.retired = (self.active or {"version": 0}) | {"until": time.time() + _GRACE_SECONDS}
            self.active, self.coming = coming, None
            self.arrived = {number: count for number, count in self.arrived.items() if int(number) > self.number}
        state = {"active": self.active, "coming": self.coming, "retired": self.retired, "arrived": self.arrived}
        work.put(_STATE, _STATE, state)


def _is_due(generations: Generations) -> bool:
    return bool(generations.retired and time.time() > generations.retired["until"] + _MARGIN_SECONDS)


async def clear_retired(runtime: Runtime) -> bool:
    """Delete a batch of the rows of old generations. Returns whether there may be more."""
    if not _is_due(await Generations.read(runtime.store)):
        return False
    # In all the shards, so that a batch which began before the switch cannot write into what has been cleared.
    async with runtime.sharded_work(SCOPE) as work:
        generations = await Generations.read(work)
        old = Span(end=prefix_of(generations.number))
        found = {name: await work.scan(name, old, limit=_ROWS_AT_A_TIME) for name in (PLACES, SOURCES)}
        for name, rows in found.items() if _is_due(generations) else ():
            for key, _ in rows:
                work.delete(name, key)
    if not any(found.values()):
        async with runtime.unit_of_work(SCOPE) as work:
            now = await Generations.read(work)
            if now.number == generations.number:
                now.retired = None
                now.save(work)
    return True
