"""Background passes over the whole file: after a change of policy, and after a release that files names otherwise."""

from functools import partial

from mustanad_authority import candidates
from mustanad_authority.desk import Desk
from mustanad_authority.model import META, NAMES
from mustanad_authority.reconciling import AuthorityFile
from mustanad_names import INDEX_VERSION
from mustanad_runtime.store import EVERYTHING

_PASSES = "passes"
_PER_STEP = 500
LOOP = "upkeep"


async def start(file: AuthorityFile) -> None:
    runtime = file.runtime
    if (await runtime.store.get(META, "index") or {}).get("version") != INDEX_VERSION:
        async with file.changing() as desk:
            (await desk.meta("index"))["version"] = INDEX_VERSION
            begin_pass(desk, NAMES)
    runtime.repeat(LOOP, partial(_step, file), every=5)
    runtime.backlogs.append(lambda: runtime.store.count(_PASSES))


def begin_pass(desk: Desk, collection: str) -> None:
    """File every name again, or compose every authority again."""
    desk.work.put(_PASSES, collection, {"after": None})


async def _step(file: AuthorityFile) -> bool:
    if not await file.runtime.store.scan(_PASSES, limit=1):
        return False
    async with file.changing() as desk:
        for collection, progress in await desk.work.scan(_PASSES, limit=1):
            ids = [
                id for id, _ in await desk.work.scan(collection, EVERYTHING.after(progress["after"]), limit=_PER_STEP)
            ]
            if collection == NAMES:
                await candidates.file_names(desk, await desk.names.fetch(ids))
            else:
                desk.agenda.describe.update(ids)
            if len(ids) < _PER_STEP:
                desk.work.delete(_PASSES, collection)
            else:
                desk.work.put(_PASSES, collection, {"after": ids[-1]})
    return True
