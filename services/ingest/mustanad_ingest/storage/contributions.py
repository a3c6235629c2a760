"""The collection of contributions, and the queue of those that are waiting."""

from collections.abc import AsyncIterable
from datetime import UTC, datetime

from mustanad_i18n import tr
from mustanad_ingest.domain.contribution import Contribution, new_id
from mustanad_ingest.domain.reading_settings import ReadingSettings
from mustanad_ingest.storage import uploads
from mustanad_runtime.errors import NotFoundError
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING, Reader, prefix
from mustanad_runtime.store.unit_of_work import UnitOfWork

CONTRIBUTIONS = uploads.CONTRIBUTIONS
BY_LIBRARY = "contributions_by_library"
QUEUE = "queue"


async def store_file(
    runtime: Runtime, library: str, filename: str, sender: str, body: AsyncIterable[bytes], settings: ReadingSettings
) -> Contribution:
    """Store a file, which is not a contribution until it has been queued."""
    id = new_id()
    size, sha256 = await uploads.save(runtime, id, body)
    return Contribution(
        id=id,
        library=library,
        filename=filename,
        size=size,
        sha256=sha256,
        sender=sender,
        received=datetime.now(UTC),
        settings=settings.model_dump(exclude_none=True),
    )


def enqueue(work: UnitOfWork, contribution: Contribution) -> None:
    """Store a contribution and put it on the queue.

    In the library's scope. Once that is committed, the file will be loaded whatever happens to the process.
    """
    save(work, contribution)
    work.put(BY_LIBRARY, contribution.place_in_library, {"id": contribution.id})
    work.put(QUEUE, contribution.place_in_library, {"id": contribution.id, "library": contribution.library})


def save(work: UnitOfWork, contribution: Contribution) -> None:
    """Store a contribution."""
    work.put(CONTRIBUTIONS, contribution.id, contribution.model_dump(mode="json"))


async def find(reader: Reader, id: str) -> Contribution:
    """Read a contribution, or raise `NotFoundError`."""
    found = await reader.get(CONTRIBUTIONS, id)
    if found is None:
        raise NotFoundError(tr("There is no contribution {id}.").filled(id=id))
    return Contribution.model_validate(found)


async def newest_first(
    reader: Reader, library: str | None, unfinished: bool, cursor: str | None, limit: int
) -> tuple[list[Contribution], str | None]:
    """A page, and the cursor of the next. Unfinished ones come library by library."""
    collection = QUEUE if unfinished else BY_LIBRARY if library else CONTRIBUTIONS
    span = prefix(f"{library}/") if library else EVERYTHING
    rows = await reader.scan(collection, span.before(cursor), limit=limit + 1, reverse=True)
    ids = [row["id"] for _, row in rows[:limit]]
    found = await reader.get_many(CONTRIBUTIONS, ids)
    return [Contribution.model_validate(found[id]) for id in ids], rows[limit - 1][0] if len(rows) > limit else None
