"""What a crash leaves of an upload."""

import time

import pytest

from mustanad_ingest.domain.reading_settings import ReadingSettings
from mustanad_ingest.service import SERVICE
from mustanad_ingest.storage import contributions, uploads
from mustanad_runtime.metrics import Metrics
from mustanad_runtime.service import running
from mustanad_runtime.settings import Settings


async def body():
    yield b"records"


@pytest.mark.anyio
async def test_a_file_that_was_stored_and_never_queued_is_swept_after_a_day(tmp_path, monkeypatch):
    async def kept(contribution):
        return b"".join([chunk async for chunk in uploads.read(runtime.store, contribution.id)])

    async with running([SERVICE], Settings(data=tmp_path), Metrics()) as runtimes:
        runtime = runtimes["ingest"]
        lost, taken = [
            await contributions.store_file(runtime, "LIB", name, "", body(), ReadingSettings()) for name in "ab"
        ]
        async with runtime.unit_of_work() as work:
            contributions.save(work, taken)
        await uploads.discard_abandoned(runtime)
        assert await kept(lost) == b"records"
        later = time.time() + 25 * 3600
        monkeypatch.setattr(time, "time", lambda: later)
        await uploads.discard_abandoned(runtime)
        assert (await kept(lost), await kept(taken)) == (b"", b"records")
