"""Working through the queue. One library's contributions load in order; several libraries' load side by side."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack

from prometheus_client import Counter as MetricCounter

from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.pipeline.back_pressure import BackPressure
from mustanad_ingest.pipeline.file_parts import FilePart
from mustanad_ingest.pipeline.intake import store_batch
from mustanad_ingest.pipeline.isis_follow_up import follow_up_isis
from mustanad_ingest.pipeline.isis_records import has_follow_up
from mustanad_ingest.pipeline.job import Job
from mustanad_ingest.pipeline.revert import revert
from mustanad_ingest.pipeline.withdrawal import withdraw_all, withdraw_missing
from mustanad_ingest.settings import IngestSettings
from mustanad_ingest.storage import contributions, verdicts
from mustanad_ingest.storage.contributions import QUEUE
from mustanad_runtime.errors import TooLargeError
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING, Span, prefix

_WORKERS = 3
_OUTCOMES = ("accepted", "unchanged", "rejected")


class WorkerPool:
    def __init__(self, runtime: Runtime, settings: IngestSettings) -> None:
        self.runtime, self.settings = runtime, settings
        self.batch_size = runtime.settings.batch_size
        """It is halved whenever the store cannot take a batch, until the process ends."""
        self.back_pressure: BackPressure | None = None
        if runtime.is_served:
            self.batch_size = min(self.batch_size, settings.server_batch_size)
            self.back_pressure = BackPressure(runtime, self.batch_size, settings.server_backlog_seconds)
        self.outcomes = MetricCounter(
            "mustanad_records", "Records read, by outcome.", ["library", "outcome"], registry=runtime.metrics.registry
        )
        self._workers = [_Worker(self) for _ in range(_WORKERS)]
        self._loops = [runtime.repeat(f"jobs-{n}", worker.step, every=1) for n, worker in enumerate(self._workers)]

    def wake(self) -> None:
        """Have the workers look at the queue now."""
        for loop in self._loops:
            loop.wake()

    @property
    def is_idle(self) -> bool:
        """Whether no worker has a contribution."""
        return not any(worker.job for worker in self._workers)

    async def close(self) -> None:
        """Release the work that the workers hold."""
        for worker in self._workers:
            await worker.release()


class _Worker:
    def __init__(self, jobs: WorkerPool) -> None:
        self._jobs, self._runtime = jobs, jobs.runtime
        self._held = AsyncExitStack()
        self.job: Job | None = None
        self._is_owner = True
        """Otherwise it only helps another instance to read the file."""
        self._part: FilePart | None = None
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="reader")

    async def step(self) -> bool:
        try:
            self.job = job = self.job or await self._next_job()
            if job is None:
                return False
            if job.contribution.finished or (job.contribution.is_read and not self._is_owner):
                await self.release()
                return True
            before = job.contribution.model_copy()
            await (self._follow_up(job) if job.contribution.is_read else self._load_batch(job))
        except BaseException as error:
            if isinstance(error, TooLargeError):
                self._jobs.batch_size = max(1, self._jobs.batch_size // 2)
            await self.release()
            raise
        for outcome in _OUTCOMES:
            count = getattr(job.contribution, outcome) - getattr(before, outcome)
            self._jobs.outcomes.labels(before.library, outcome).inc(count)
        if job.contribution.finished:
            await self.release()
        return True

    async def release(self) -> None:
        self.job = self._part = None
        await self._held.aclose()

    async def _next_job(self) -> Job | None:
        """A contribution that nobody has; or, if this instance is idle, a large file that another has."""
        store, span, taken = self._runtime.store, EVERYTHING, []
        while waiting := await store.scan(QUEUE, span, limit=1):
            library = waiting[0][1]["library"]
            own = prefix(f"{library}/")
            is_free = await self._held.enter_async_context(store.try_lock(f"jobs:{library}"))
            if is_free and (first := await store.scan(QUEUE, own, limit=1)):
                return self._job_on(await contributions.find(store, first[0][1]["id"]), is_owner=True)
            await self.release()
            taken.append(waiting[0][1]["id"])
            span = Span(own.end)
        for id in taken if self._runtime.settings.distributed and self._jobs.is_idle else ():
            contribution = await contributions.find(store, id)
            if self._is_large(contribution) and not contribution.is_read and self._jobs.is_idle:
                return self._job_on(contribution, is_owner=False)
        return None

    def _job_on(self, contribution: Contribution, *, is_owner: bool) -> Job:
        self._is_owner = is_owner
        return Job(self._runtime, self._jobs.settings, self._thread, contribution)

    def _is_large(self, contribution: Contribution) -> bool:
        return contribution.records >= self._jobs.settings.server_batch_size

    async def _load_batch(self, job: Job) -> None:
        """It goes on after the records that were committed before, so a crash loses and repeats none."""
        contribution, pressure = job.contribution, self._jobs.back_pressure
        if self._part is None:
            self._part = FilePart(await self._held.enter_async_context(job.reading(contribution, contribution.records)))
            await self._part.claim_first(job, is_owner=self._is_owner)
        part, reading = self._part, self._part.reading
        has_checked = await part.check_ahead(self._jobs.batch_size, stored=contribution.records)
        if part.position != contribution.records:
            return None if has_checked else await self._wait_for_others(job, part)
        if pressure and self._is_large(contribution) and await pressure.holds_back():
            return None
        async with job.step() as work:
            await store_batch(work, contribution, part.take(self._jobs.batch_size))
            progress = round(min(0.99, reading.stream.tell() / max(1, contribution.size)), 3)
            contribution.progress = max(progress, contribution.progress)
            if not part.is_last:
                return await part.claim_next(job, work)
            contribution.is_read, contribution.failure = True, reading.failure
            contribution.cut_short |= contribution.ends_unreadable
            if reading.refusal:
                verdicts.save_refusal(work, contribution.id, reading.refusal)
            if not contribution.replace_all and not await has_follow_up(work, contribution.library):
                await job.finish(work)
        return None

    async def _wait_for_others(self, job: Job, part: FilePart) -> None:
        """A worker whose part was stored by another, or an owner that waits in vain, begins again."""
        self.job = await part.wait(job)
        if self.job.contribution.records > part.position or (self._is_owner and part.has_stalled):
            await self.release()

    async def _follow_up(self, job: Job) -> None:
        """What is done to the library's other records, once the file, if there is one, has been read."""
        await follow_up_isis(job)
        if job.contribution.action != "load" or job.contribution.replace_all:
            await {"load": withdraw_missing, "revert": revert, "remove": withdraw_all}[job.contribution.action](job)
            await follow_up_isis(job)
        async with job.step() as work:
            await job.finish(work)
