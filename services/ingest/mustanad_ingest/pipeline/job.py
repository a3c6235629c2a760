"""What the kinds of contribution have in common: each goes forward in commits, and resumes after the last."""

from collections import Counter
from collections.abc import AsyncIterator, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from mustanad_ingest.domain.admission import CheckedRecord
from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.pipeline.intake import add_to_tally
from mustanad_ingest.pipeline.reader import FileReader
from mustanad_ingest.pipeline.stored_versions import open_file
from mustanad_ingest.settings import IngestSettings
from mustanad_ingest.storage import contributions
from mustanad_ingest.storage.contributions import QUEUE
from mustanad_ingest.storage.libraries import library_scope
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store.unit_of_work import UnitOfWork


@dataclass(frozen=True, slots=True)
class Job:
    runtime: Runtime
    limits: IngestSettings
    thread: Executor
    contribution: Contribution
    """Changed in place, and saved by each step."""

    @asynccontextmanager
    async def step(self) -> AsyncIterator[UnitOfWork]:
        """Open the unit of work of the job's next step. It fails if another worker has moved the job on."""
        contribution = self.contribution
        async with self.runtime.unit_of_work(library_scope(contribution.library)) as work:
            before = await contributions.find(work, contribution.id)
            if (before.records, before.is_read) != (contribution.records, contribution.is_read) or before.finished:
                raise UnavailableError(f"another instance has taken over contribution {contribution.id}")
            contribution.state = "running"
            yield work
            contributions.save(work, contribution)

    async def finish(self, work: UnitOfWork) -> None:
        """Mark the contribution as done or failed, and take it off the queue."""
        contribution = self.contribution
        contribution.state = "failed" if contribution.failure else "done"
        contribution.progress, contribution.finished = 1, datetime.now(UTC)
        work.delete(QUEUE, contribution.place_in_library)
        await add_to_tally(work, contribution.library, Counter(contributions=1))

    def reading(self, sent: Contribution, skip: int = 0) -> AbstractAsyncContextManager[FileReader]:
        """Open the file of this or an earlier contribution."""
        return open_file(self.runtime, self.limits, self.thread, sent, skip)

    def in_batches(self, keys: Sequence[str]) -> Iterable[Sequence[str]]:
        """Cut keys into batches."""
        size = self.runtime.settings.batch_size
        return (keys[start : start + size] for start in range(0, len(keys), size))

    def numbered(self, batch: Iterable[CheckedRecord]) -> list[CheckedRecord]:
        """Give positions to records that are not in this contribution's file, following on from those that are."""
        numbers = enumerate(batch, self.contribution.records + 1)
        return [replace(one, item=replace(one.item, position=position)) for position, one in numbers]
