"""The service's way into a unit of work: for a batch of records, for a cataloguer's command, or for reading."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager

from mustanad_authority.domain.profiles import ProfileCache
from mustanad_authority.pipeline import intake, links, reused_numbers
from mustanad_authority.pipeline.replacements import follow_replacements
from mustanad_authority.pipeline.runner import run_pipeline
from mustanad_authority.storage.collections import RELINKS
from mustanad_authority.storage.session import Session
from mustanad_contracts.event import Event, newest
from mustanad_contracts.records import RecordChanged
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store.unit_of_work import UnitOfWork


class AuthorityFile:
    """Opens sessions on the authority file.

    All changes are committed in one scope, one after another, so two instances never decide on one name at once.
    """

    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self._profiles = ProfileCache()
        self._relinking = runtime.repeat("relink", self._relink, every=2)
        runtime.backlogs.append(lambda: runtime.store.count(RELINKS))

    def read_session(self) -> Session:
        """Open a session for reading. Whatever it writes is discarded."""
        return Session(UnitOfWork(self.runtime.store, 0), self._profiles)

    @asynccontextmanager
    async def write_session(self) -> AsyncIterator[Session]:
        """Open a session that runs the pipeline and commits when the block ends."""
        async with self.runtime.unit_of_work() as work:
            session = self._session(work)
            yield session
            await run_pipeline(session)

    async def on_records(self, work: UnitOfWork, events: list[Event]) -> None:
        """Handle a batch of events from the records' topic."""
        await receive_records(self._session(work), newest(events, RecordChanged))

    def _session(self, work: UnitOfWork) -> Session:
        work.on_commit(self._relinking.wake)
        return Session(work, self._profiles)

    async def _relink(self) -> bool:
        if not await self.runtime.store.scan(RELINKS, limit=1):
            return False
        async with self.write_session() as session:
            await links.load_queued_relinks(session)
        return True


async def receive_records(session: Session, records: Mapping[str, RecordChanged]) -> None:
    """Take in a batch of contributed records, by their keys, and carry out all that follows."""
    if reused := await reused_numbers.withdraw_reused(session, records):
        for name, event in reused:
            intake.note_cause(session, name, event, sent=False)
        await run_pipeline(session)
        for name, event in reused:
            await reused_numbers.reset_reused(session, name, event)
    replaced = await intake.store_records(session, records)
    await run_pipeline(session)
    if replaced:  # The successors may have come in the same batch, so they are sought only now.
        await follow_replacements(session, replaced)
        await run_pipeline(session)
