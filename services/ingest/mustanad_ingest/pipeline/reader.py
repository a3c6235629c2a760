"""Reading a stored file in batches, on a thread of its own."""

import asyncio
import logging
import tempfile
from collections.abc import AsyncIterable, AsyncIterator
from concurrent.futures import Executor
from contextlib import asynccontextmanager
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
        self.skip = skip
        """The number of the last record to pass over unchecked. It may be raised between batches."""
        self.count = 0
        """The records read so far, skipped or not."""
        self._items = read_records(stream, options)

    async def next_batch(self, limit: int) -> list[CheckedRecord]:
        """Pass over what is to be skipped, and read and check the next records."""
        return await asyncio.get_running_loop().run_in_executor(self._thread, self._next_batch, limit)

    def _next_batch(self, limit: int) -> list[CheckedRecord]:
        batch: list[CheckedRecord] = []
        size = 0
        try:
            while self.count < self.skip or (len(batch) < limit and size < _BATCH_BYTES):
                item = next(self._items)
                if self.count >= self.skip:
                    batch.append(check_item(item))
                    size += len(item.raw)
                self.count += 1
            return batch
        except StopIteration:
            pass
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
