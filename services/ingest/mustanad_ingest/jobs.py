"""Working through the queue. One library's contributions load in order; several libraries' load side by side."""

import asyncio
import logging
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack
from datetime import UTC, datetime
from itertools import islice
from typing import BinaryIO

from prometheus_client import Counter as MetricCounter

from mustanad_formats import UnreadableFile, read_records
from mustanad_ingest import contributions, uploads, verdicts
from mustanad_ingest.admission import Examined, examine
from mustanad_ingest.claims import Claims
from mustanad_ingest.contributions import QUEUE, Contribution
from mustanad_ingest.intake import add_to_tally, take_in
from mustanad_ingest.libraries import library_scope
from mustanad_ingest.reading_settings import ReadingSettings
from mustanad_ingest.settings import IngestSettings
from mustanad_marc.findings import Finding
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING, Span, prefix

log = logging.getLogger(__name__)

_WORKERS = 3
_BATCH_BYTES = 4 << 20


class Jobs:
    def __init__(self, runtime: Runtime, settings: IngestSettings) -> None:
        self.runtime, self.settings = runtime, settings
        self.claims = Claims(runtime.store)
        self.outcomes = MetricCounter(
            "mustanad_records", "Records read, by outcome.", ["library", "outcome"], registry=runtime.metrics.registry
        )
        self._workers = [_Worker(self) for _ in range(_WORKERS)]
        self._loops = [runtime.repeat(f"jobs-{n}", worker.step, every=1) for n, worker in enumerate(self._workers)]

    def wake(self) -> None:
        for loop in self._loops:
            loop.wake()

    async def close(self) -> None:
        for worker in self._workers:
            await worker.put_down()


class _Reading:
    """A file being read. It goes on after the records that were committed before, so a crash loses and repeats none."""

    def __init__(self, stream: BinaryIO, contribution: Contribution, limits: IngestSettings) -> None:
        self.contribution = contribution
        self.finished = False
        self.refusal: Finding | None = None
        options = ReadingSettings.model_construct(**contribution.settings).options(limits)
        self._stream = stream
        self._items: Iterator[Examined] = map(
            examine, islice(read_records(stream, options), contribution.records, None)
        )

    def next_batch(self, limit: int) -> list[Examined]:
        batch: list[Examined] = []
        size = 0
        try:
            for examined in self._items:
                batch.append(examined)
                size += len(examined.item.raw)
                if len(batch) >= limit or size >= _BATCH_BYTES:
                    self.contribution.progress = round(min(0.99, self._stream.tell() / self.contribution.size), 3)
                    return batch
        except UnreadableFile as error:
            self.refusal, self.contribution.failure = error.finding, str(error)
        except (OSError, MemoryError):
            raise
        except Exception as error:  # A fault of ours must not hold up the library's later files for ever.
            log.exception("the reader failed", extra={"contribution": self.contribution.id})
            self.contribution.failure = f"The reader failed on this file ({type(error).__name__}); the log has more."
        self.finished = True
        return batch


class _Worker:
    def __init__(self, jobs: Jobs) -> None:
        self._jobs, self._runtime = jobs, jobs.runtime
        self._in_hand = AsyncExitStack()
        self._reading: _Reading | None = None
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="reader")

    async def step(self) -> bool:
        try:
            self._reading = self._reading or await self._pick_up()
            if self._reading is None:
                return False
            await self._load_batch(self._reading)
        except BaseException:
            await self.put_down()
            raise
        if self._reading.finished:
            await self.put_down()
        return True

    async def put_down(self) -> None:
        self._reading = None
        await self._in_hand.aclose()

    async def _pick_up(self) -> _Reading | None:
        store, span = self._runtime.store, EVERYTHING
        while waiting := await store.scan(QUEUE, span, limit=1):
            library = waiting[0][1]["library"]
            own = prefix(f"{library}/")
            if await self._jobs.claims.take(f"jobs:{library}", self._in_hand) and (
                first := await store.scan(QUEUE, own, limit=1)
            ):
                return await self._open(await contributions.find(store, first[0][1]["id"]))
            await self.put_down()
            span = Span(own.end)
        return None

    async def _open(self, contribution: Contribution) -> _Reading:
        self._runtime.folder.mkdir(parents=True, exist_ok=True)
        stream = self._in_hand.enter_context(tempfile.TemporaryFile(dir=self._runtime.folder))  # noqa: SIM115
        async for chunk in uploads.read(self._runtime.store, contribution.id):
            stream.write(chunk)
        stream.seek(0)
        return _Reading(stream, contribution, self._jobs.settings)

    async def _load_batch(self, reading: _Reading) -> None:
        contribution, limit = reading.contribution, self._runtime.settings.batch_size
        batch = await asyncio.get_running_loop().run_in_executor(self._thread, reading.next_batch, limit)
        async with self._runtime.work(library_scope(contribution.library)) as work:
            before = await contributions.find(work, contribution.id)
            if before.records != contribution.records or before.finished:
                raise UnavailableError(f"another instance has taken over contribution {contribution.id}")
            await take_in(work, contribution, batch)
            contribution.state = "running"
            if reading.finished:
                contribution.state = "failed" if contribution.failure else "done"
                contribution.progress, contribution.finished = 1, datetime.now(UTC)
                if reading.refusal:
                    verdicts.save_refusal(work, contribution.id, reading.refusal)
                work.delete(QUEUE, contribution.place_in_library)
                await add_to_tally(work, contribution.library, Counter(contributions=1))
            contributions.save(work, contribution)
        for outcome in ("accepted", "unchanged", "rejected"):
            count = getattr(contribution, outcome) - getattr(before, outcome)
            self._jobs.outcomes.labels(contribution.library, outcome).inc(count)
