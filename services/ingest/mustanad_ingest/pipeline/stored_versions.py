"""Reading a version of a record again, from the file that brought it. Ingest keeps no other copy."""

from collections.abc import AsyncIterator
from concurrent.futures import Executor
from contextlib import asynccontextmanager

from mustanad_contracts.records import record_key
from mustanad_ingest.domain.admission import CheckedRecord
from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.reading_settings import ReadingSettings
from mustanad_ingest.pipeline.isis_records import formerly_numbered
from mustanad_ingest.pipeline.reader import FileReader, on_disk
from mustanad_ingest.pipeline.row_numbers import renumbered
from mustanad_ingest.settings import IngestSettings
from mustanad_ingest.storage import uploads
from mustanad_runtime.runtime import Runtime


@asynccontextmanager
async def open_file(
    runtime: Runtime, limits: IngestSettings, thread: Executor | None, sent: Contribution, skip: int = 0
) -> AsyncIterator[FileReader]:
    """Open a contribution's file, with the settings that it came with."""
    options = ReadingSettings.model_construct(**sent.settings).options(limits)
    async with on_disk(runtime, uploads.read(runtime.store, sent.id)) as stream:
        yield FileReader(stream, options, thread, skip)


async def find_versions(
    reading: FileReader, library: str, wanted: dict[str, str], size: int
) -> AsyncIterator[dict[str, CheckedRecord]]:
    """Yield batches of the records that have the `wanted` keys and digests, and take each out of `wanted`.

    A later release may read a record otherwise, so failing its digest, its number is enough.
    """
    read_otherwise: dict[str, CheckedRecord] = {}
    while wanted and not reading.finished:
        found = {}
        batch = await reading.next_batch(size)
        for checked in (one for sent in batch for one in (sent, renumbered(sent), formerly_numbered(sent)) if one):
            if admitted := checked.admitted:
                key = record_key(library, admitted.kind, admitted.control_number)
                if wanted.get(key) == admitted.digest:
                    found[key] = checked
                    del wanted[key]
                elif key in wanted and not admitted.record.is_deleted:
                    read_otherwise[key] = checked
        yield found
    keys = sorted(wanted.keys() & read_otherwise.keys())
    for start in range(0, len(keys), size):
        yield {key: read_otherwise[key] for key in keys[start : start + size] if wanted.pop(key)}
