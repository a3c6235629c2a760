"""Reading a stored file in batches, on a thread of its own."""

import asyncio
import logging
import tempfile
from collections.abc import AsyncIterable, AsyncIterator, Iterator
from concurrent.futures import Executor
from contextlib import asynccontextmanager
from itertools import islice
from typing import BinaryIO

from mustanad_formats import ReadOptions, UnreadableFile, read_records
from mustanad_ingest.domain.admission import CheckedRecord, check_item
from mustanad_marc.findings import Finding
from mustanad_runtime.runtime import Runtime

log = logging.getLogger(__name__)

_BATCH_BYTES = 4 << 20


class FileReader:
    """A file being read, after the records that are to be skipped."""

    def __init__(self, stream: BinaryIO, options: ReadOptions, thread: Executor | None = None, skip: int = 0) -> None:
        self.finished = False
        self.refusal: Finding | None = None
        self.failure: str | None = None
        self.stream, self._thread = stream, thread
        self._items: Iterator[CheckedRecord] = map(check_item, islice(read_records(stream, options), skip, None))

    async def next_batch(self, limit: int) -> list[CheckedRecord]:
        """Read and check the next records."""
        return await asyncio.get_running_loop().run_in_executor(self._thread, self._next_batch, limit)

    def _next_batch(self, limit: int) -> list[CheckedRecord]:
        batch: list[CheckedRecord] = []
        size = 0
        try:
            for checked in self._items:
                batch.append(checked)
                size += len(checked.item.raw)
                if len(batch) >= limit or size >= _BATCH_BYTES:
                    return batch
        except UnreadableFile as error:
            self.refusal, self.failure = error.finding, str(error)
        except (OSError, MemoryError):
            raise
        except Exception as error:  # A fault of ours must not hold up the library's later files for ever.
            log.exception("the reader failed")
            self.failure = f"The reader failed on this file ({type(error).__name__}); the log has more."
        self.finished = True
        return batch


@asynccontextmanager
async def on_disk(runtime: Runtime, chunks: AsyncIterable[bytes]) -> AsyncIterator[BinaryIO]:
    """Give a stream of chunks as a temporary file, which the readers can seek in."""
    runtime.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryFile(dir=runtime.folder) as stream:
        async for chunk in chunks:
            stream.write(chunk)
        stream.seek(0)
        yield stream
