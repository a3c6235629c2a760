"""From format 1 to format 2: every record is read again, every name compared again, and every heading rebuilt.

The migration only notes that this is to be done. The work goes on in the background while the service answers.
"""

from functools import partial

from mustanad_authority import upkeep
from mustanad_authority.model import AUTHORITIES, META
from mustanad_authority.reconciling import AuthorityFile
from mustanad_contracts.records import RecordChanged
from mustanad_runtime.consumer import Consumer
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.status import consumer_status

#: The name of the consumer that reads the records' topic from its start, and of the note that it has not finished.
_REREADING = "records-format-2"


async def to_format_2(runtime: Runtime) -> None:
    async with runtime.work() as work:
        work.put(META, _REREADING, {})
        for kind in (upkeep.RECOMPARE, AUTHORITIES):
            upkeep.begin_pass(work, kind)


async def start(file: AuthorityFile) -> None:
    """The store has only what format 1 took from each record, so the records come from the bus again."""
    runtime = file.runtime
    if await runtime.store.get(META, _REREADING) is not None:
        runtime.consume(Consumer(_REREADING, (RecordChanged,), file.on_records))
        runtime.repeat("upgrade", partial(_stop_when_done, runtime), every=5)


async def _stop_when_done(runtime: Runtime) -> bool:
    feed = runtime.feeds.get(_REREADING)
    if feed and not (await consumer_status(runtime, feed)).lag:
        async with runtime.work() as work:
            work.delete(META, _REREADING)
        await runtime.stop(_REREADING)
    return False
