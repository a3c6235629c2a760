"""Instances check parts of one large file side by side, and store them in the file's order.

Each parses the whole file, since a record can be found only from the start. Checking, which is most of the work, is
shared. A claim only saves work: `Job.step` lets no record be stored twice or out of its order.
"""

import asyncio
import sys
import time
from dataclasses import replace

from mustanad_ingest.domain.admission import CheckedRecord
from mustanad_ingest.pipeline.job import Job
from mustanad_ingest.pipeline.reader import FileReader
from mustanad_ingest.storage import contributions
from mustanad_ingest.storage.contributions import QUEUE
from mustanad_ingest.storage.libraries import library_scope
from mustanad_runtime.store.unit_of_work import UnitOfWork

_BATCHES_PER_PART = 5
_BYTES_AHEAD = 8 << 20
_PAUSE_SECONDS = 0.2
#: If nothing is stored for this long, the instance that has the next part is taken to be dead.
_STALLED_SECONDS = 30


class FilePart:
    """The part of a file that one worker has claimed. It moves on through the file as it is stored."""

    def __init__(self, reading: FileReader) -> None:
        self.reading = reading
        self._end = sys.maxsize
        self._checked: list[CheckedRecord] = []
        self._last_change = time.monotonic()

    @property
    def position(self) -> int:
        """How many records must have been stored before this worker's next."""
        return max(self.reading.count, self.reading.skip) - len(self._checked)

    @property
    def is_last(self) -> bool:
        """Whether the file's end has been read, and all before it taken."""
        return self.reading.finished and not self._checked

    @property
    def has_stalled(self) -> bool:
        """Whether it has waited too long for the parts before it."""
        return time.monotonic() - self._last_change > _STALLED_SECONDS

    async def claim_first(self, job: Job, *, is_owner: bool) -> None:
        """The contribution's owner goes on after what is stored, whatever a dead instance had claimed.

        Another catches up first, or all would wait while it parsed the start of the file.
        """
        if not job.runtime.settings.distributed:
            return
        reading, is_behind = self.reading, not is_owner
        while is_behind and not reading.finished:
            await reading.next_batch(0)
            reading.skip = (await contributions.find(job.runtime.store, job.contribution.id)).records
            is_behind = reading.skip - reading.count > _size(job)
        async with job.runtime.unit_of_work(library_scope(job.contribution.library)) as work:
            await self._claim(job, work, start=job.contribution.records if is_owner else None)

    async def claim_next(self, job: Job, work: UnitOfWork) -> None:
        """Call it with each batch that is stored. After the part's last, it claims another."""
        self._last_change = time.monotonic()
        if self.position == self._end:
            await self._claim(job, work)

    async def check_ahead(self, size: int, *, stored: int) -> bool:
        """Check one more batch, if the next to store is wanting or others are still storing. Returns whether it did."""
        is_wanted = not self._checked or (
            self.position > stored and sum(len(one.item.raw) for one in self._checked) < _BYTES_AHEAD
        )
        room = self._end - self.position - len(self._checked)
        if not is_wanted or not room or self.reading.finished:
            return False
        self._checked += await self.reading.next_batch(min(size, room))
        return True

    def take(self, size: int) -> list[CheckedRecord]:
        """Take out the next records to store."""
        batch, self._checked = self._checked[:size], self._checked[size:]
        return batch

    async def wait(self, job: Job) -> Job:
        """Pause, and return the job as others have left it."""
        await asyncio.sleep(_PAUSE_SECONDS)
        contribution = await contributions.find(job.runtime.store, job.contribution.id)
        if contribution.records != job.contribution.records:
            self._last_change = time.monotonic()
        return replace(job, contribution=contribution)

    async def _claim(self, job: Job, work: UnitOfWork, start: int | None = None) -> None:
        key = job.contribution.place_in_library
        queued = await work.get(QUEUE, key)
        if start is None:
            start = max((queued or {}).get("claimed", 0), self.position)
        self.reading.skip, self._end = start, start + _size(job)
        if queued:
            work.put(QUEUE, key, queued | {"claimed": self._end})


def _size(job: Job) -> int:
    return _BATCHES_PER_PART * job.limits.server_batch_size
