"""The service's way into a unit of work: for a batch of records, for a cataloguer's command, or for reading."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from mustanad_authority.domain.model import RELINKS
from mustanad_authority.domain.profiles import Profiles
from mustanad_authority.pipeline import (
    intake,
    links,
    reused_numbers,
)
from mustanad_authority.pipeline.replacements import follow_replacements
from mustanad_authority.pipeline.runner import finish
from mustanad_authority.storage.session import Desk
from mustanad_contracts.event import Event, newest
from mustanad_contracts.records import RecordChanged
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store.unit_of_work import UnitOfWork


class AuthorityFile:
    """All changes are made in one scope, one after another, so two instances never decide on one name at once."""

    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self._profiles = Profiles()
        self._relinking = runtime.repeat("relink", self._relink, every=2)
        runtime.backlogs.append(lambda: runtime.store.count(RELINKS))

    def reading(self) -> Desk:
        """A desk whose writes go nowhere."""
        return Desk(UnitOfWork(self.runtime.store, 0), self._profiles)

    @asynccontextmanager
    async def changing(self) -> AsyncIterator[Desk]:
        async with self.runtime.unit_of_work() as work:
            desk = self._desk(work)
            yield desk
            await finish(desk)

    async def on_records(self, work: UnitOfWork, events: list[Event]) -> None:
        desk = self._desk(work)
        records = newest(events, RecordChanged)
        if reused := await reused_numbers.set_aside_reused(desk, records):
            for name, event in reused:
                intake.note_cause(desk, name, event, sent=False)
            await finish(desk)
            for name, event in reused:
                await reused_numbers.start_afresh(desk, name, event)
        replaced = await intake.take_in(desk, records)
        await finish(desk)
        if replaced:  # The successors may have come in the same batch, so they are sought only now.
            await follow_replacements(desk, replaced)
            await finish(desk)

    def _desk(self, work: UnitOfWork) -> Desk:
        work.on_commit(self._relinking.wake)
        return Desk(work, self._profiles)

    async def _relink(self) -> bool:
        if not await self.runtime.store.scan(RELINKS, limit=1):
            return False
        async with self.changing() as desk:
            await links.take_from_queue(desk)
        return True
