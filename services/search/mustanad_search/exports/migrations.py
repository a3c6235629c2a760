"""From format 1 to format 2: each authority's extract is made again, and each record is journalled under the new rules.

The migration only notes that this is to be done. The work goes on in the background while the service answers.
"""

from functools import partial

from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING, Document
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_search.exports.authorised_forms import AUTHORISED, extract_of, next_edition
from mustanad_search.exports.tracker import journal_changes
from mustanad_search.storage.authorities import AUTHORITIES, stored_authority, to_authority
from mustanad_search.storage.records import RECORD_STATES

#: The collections still to be gone through, in key order, each with the last key that was done.
_PASSES = "upgrade_passes"
_PER_STEP = 500


async def to_format_2(runtime: Runtime) -> None:
    """Schedule the passes that bring the read models to format 2."""
    async with runtime.unit_of_work() as work:
        for number, collection in enumerate((AUTHORITIES, RECORD_STATES)):
            work.put(_PASSES, str(number), {"collection": collection, "after": None})


def start(runtime: Runtime) -> None:
    """Start the loop that carries out any scheduled pass."""
    runtime.repeat("upgrade", partial(_step, runtime), every=30)
    runtime.backlogs.append(lambda: runtime.store.count(_PASSES))


async def _step(runtime: Runtime) -> bool:
    if not (passes := await runtime.store.scan(_PASSES, limit=1)):
        return False
    number, collection = passes[0][0], passes[0][1]["collection"]
    of_authorities = collection == AUTHORITIES
    async with runtime.sharded_work(AUTHORITIES) if of_authorities else runtime.unit_of_work() as work:
        if progress := await work.get(_PASSES, number):
            rows = await work.scan(collection, EVERYTHING.after(progress["after"]), limit=_PER_STEP)
            await (_extract_again if of_authorities else journal_changes)(work, dict(rows))
            if len(rows) < _PER_STEP:
                work.delete(_PASSES, number)
            else:
                work.put(_PASSES, number, progress | {"after": rows[-1][0]})
    return True


async def _extract_again(work: UnitOfWork, authorities: dict[str, Document]) -> None:
    for id, old in (await work.get_many(AUTHORISED, authorities)).items():
        extract = extract_of(to_authority(stored_authority(authorities[id])))
        if extract != old["extract"]:
            work.put(AUTHORISED, id, old | next_edition(work, id, old, extract) | {"extract": extract})
