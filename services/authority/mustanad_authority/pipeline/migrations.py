"""From format 1 to format 2: every record is read again, every name compared again, and every heading rebuilt.

The migration only notes that this is to be done. The work goes on in the background while the service answers.
"""

from functools import partial

from mustanad_authority.pipeline import backfill
from mustanad_authority.pipeline.authority_file import AuthorityFile
from mustanad_authority.storage.collections import AUTHORITIES, META
from mustanad_contracts.records import RecordChanged
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.runtime import Runtime

#: The name of the consumer that reads the records' topic from its start, and of the note that it has not finished.
_REREADING = "records-format-2"


async def to_format_2(runtime: Runtime) -> None:
    """Schedule the passes and the rereading of records that bring a file to format 2."""
    async with runtime.unit_of_work() as work:
        work.put(META, _REREADING, {})
        for kind in (backfill.RECOMPARE, AUTHORITIES):
            backfill.begin_pass(work, kind)


async def start(file: AuthorityFile) -> None:
    """Go on rereading the records, if an upgrade has not finished.

    The store has only what format 1 took from each record, so the records come from the bus again.
    """
    runtime = file.runtime
    if await runtime.store.get(META, _REREADING) is not None:
        runtime.consume(Consumer(_REREADING, (RecordChanged,), file.on_records))
        runtime.repeat("upgrade", partial(_stop_when_done, runtime), every=5)


async def _stop_when_done(runtime: Runtime) -> bool:
    runner = runtime.consumers.get(_REREADING)
    if runner and not (await runner.status()).lag:
        async with runtime.unit_of_work() as work:
            work.delete(META, _REREADING)
        await runtime.stop(_REREADING)
    return False
