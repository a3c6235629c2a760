"""What a file would do to a library's records, worked out by the same steps as a load, whose writes go nowhere."""

from collections.abc import AsyncIterable, AsyncIterator
from datetime import UTC, datetime
from hashlib import sha256

from pydantic import BaseModel, Field

from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.holdings import RECORDS
from mustanad_ingest.domain.reading_settings import ReadingSettings
from mustanad_ingest.pipeline.intake import store_batch
from mustanad_ingest.pipeline.reader import FileReader, on_disk
from mustanad_ingest.pipeline.withdrawal import live_records, why_not_withdraw
from mustanad_ingest.settings import IngestSettings
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_text.folding import tidy


class Preview(BaseModel):
    records: int = Field(description="In the files.")
    new: int
    replaced: int
    unchanged: int
    withdrawn: int = Field(description="With `replace_all`, those that the files lack are among them.")
    rejected: int
    warnings: int
    cut_short: bool
    failure: str | None = Field(description="Why the file cannot be read to its end.")
    held_back: str | None = Field(description="Why `replace_all` would withdraw nothing.")


async def preview(
    runtime: Runtime,
    limits: IngestSettings,
    library: str,
    body: AsyncIterable[bytes],
    settings: ReadingSettings,
    *,
    replace_all: bool,
    force: bool,
) -> Preview:
    """Count what loading a file would do, without loading it."""
    digest = sha256()

    async def hashed() -> AsyncIterator[bytes]:
        async for chunk in body:
            digest.update(chunk)
            yield chunk

    work, sent = UnitOfWork(runtime.store, 0), set[str]()
    async with on_disk(runtime, hashed()) as stream:
        trial = Contribution(
            id="",
            library=library,
            filename="",
            size=0,
            sha256=digest.hexdigest(),
            sender="",
            received=datetime.now(UTC),
        )
        reading = FileReader(stream, settings.options(limits))
        while not reading.finished:
            batch = await reading.next_batch(runtime.settings.batch_size)
            taken = await store_batch(work, trial, batch)
            sent.update(tidy(one.item.control_number or "") for one in taken)
            work.forget_all_but(RECORDS)
    trial.failure, missing, held_back = reading.failure, 0, None
    if replace_all:
        numbers = [key.split("/", 2)[2] async for key, _ in live_records(runtime.store, library, trial.kinds)]
        missing = sum(number not in sent for number in numbers)
        held_back = why_not_withdraw([trial], missing, len(numbers), force=force)
    return Preview(
        **trial.model_dump(include={"records", "replaced", "unchanged", "rejected", "warnings", "failure"}),
        new=trial.accepted - trial.replaced - trial.withdrawn,
        withdrawn=trial.withdrawn + missing * (not held_back),
        cut_short=trial.cut_short or trial.ends_unreadable,
        held_back=held_back.en if held_back else None,
    )
