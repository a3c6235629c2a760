"""What follows in the background when a reference file has been loaded or removed."""

from functools import partial

from mustanad_authority.pipeline import backfill
from mustanad_authority.storage import reference_files
from mustanad_authority.storage.reference_files import (
    SCOPE,
    FileState,
    bearers_of,
    entities_of,
    postings_of,
    read_files,
)
from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING, Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

LOOP = "reference-files"
_PER_STEP = 2000


def start(runtime: Runtime) -> None:
    """Start the background loop."""
    runtime.repeat(LOOP, partial(_step, runtime), every=5)

    async def backlog() -> int:
        return len(await _unsettled(runtime.store))

    runtime.backlogs.append(backlog)


async def _unsettled(reader: Reader) -> list[FileState]:
    return [file for file in (await read_files(reader)).values() if file.state in ("updating", "removing")]


async def _step(runtime: Runtime) -> bool:
    if not await _unsettled(runtime.store):
        return False
    async with runtime.unit_of_work(SCOPE) as work:
        for file in (await _unsettled(work))[:1]:
            more = await (_delete_some(work, file) if file.state == "removing" else _drop_some_absent(work, file))
            if not more:
                # The pass is stored first: a crash between the two commits only begins it again.
                async with runtime.unit_of_work() as main:
                    backfill.begin_pass(main, backfill.REFERENCES)
                file.state = "ready" if file.state == "updating" else file.state
            if more or file.state == "ready":
                reference_files.save_file(work, file)
            else:
                work.delete(reference_files.FILES, file.name)
    runtime.loops[backfill.LOOP].wake()
    return True


async def _delete_some(work: UnitOfWork, file: FileState) -> bool:
    for collection in (postings_of(file.name), bearers_of(file.name), entities_of(file.name)):
        if rows := await work.scan(collection, limit=_PER_STEP):
            for key, _ in rows:
                work.delete(collection, key)
            return True
    return False


async def _drop_some_absent(work: UnitOfWork, file: FileState) -> bool:
    if not file.dropped:
        return False
    rows = await work.scan(entities_of(file.name), EVERYTHING.after(file.cursor), limit=_PER_STEP)
    absent = [ReferenceEntity.from_data(row) for _, row in rows if row["load"] != file.load]
    await reference_files.drop_entities(work, file, absent)
    file.cursor = rows[-1][0] if len(rows) == _PER_STEP else None
    return file.cursor is not None
