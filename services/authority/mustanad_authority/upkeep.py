"""Background passes over the whole file: after a change of policy or of the matching rules, and as it grows."""

from collections.abc import Iterable
from functools import partial

from mustanad_authority import candidates, census, reading
from mustanad_authority.desk import Desk
from mustanad_authority.model import META, NAMES, Name
from mustanad_authority.reconciling import AuthorityFile
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.record import Record
from mustanad_names import INDEX_VERSION
from mustanad_runtime.store import EVERYTHING
from mustanad_runtime.work import Work

RECOMPARE = "recompare"
_PASSES = "passes"
_PER_STEP = 500
LOOP = "upkeep"


async def start(file: AuthorityFile) -> None:
    runtime = file.runtime
    if (await runtime.store.get(META, "index") or {}).get("version") != INDEX_VERSION:
        async with file.changing() as desk:
            (await desk.meta("index"))["version"] = INDEX_VERSION
            if await desk.work.scan(NAMES, limit=1):
                begin_pass(desk.work, NAMES)
                begin_pass(desk.work, RECOMPARE)
    runtime.repeat(LOOP, partial(_step, file), every=5)
    runtime.backlogs.append(lambda: runtime.store.count(_PASSES))


def begin_pass(work: Work, kind: str) -> None:
    """File every name again (`NAMES`), compare them again (`RECOMPARE`), or compose every authority (`AUTHORITIES`)."""
    work.put(_PASSES, kind, {"after": None})


async def _step(file: AuthorityFile) -> bool:
    """Passes are taken in the order of their keys, so that all names are filed again before any is compared."""
    if not await file.runtime.store.scan(_PASSES, limit=1):
        return await _follow_growth(file)
    async with file.changing() as desk:
        for kind, progress in await desk.work.scan(_PASSES, limit=1):
            collection = NAMES if kind == RECOMPARE else kind
            rows = await desk.work.scan(collection, EVERYTHING.after(progress["after"]), limit=_PER_STEP)
            ids = [id for id, _ in rows]
            if kind == NAMES:
                await candidates.file_names(desk, await desk.names.fetch(ids))
                await census.note_uses(desk, await desk.names.fetch(ids))
            elif kind == RECOMPARE:
                _read_again(desk, await desk.names.fetch(ids))
            else:
                desk.agenda.describe.update(ids)
            if len(ids) < _PER_STEP:
                desk.work.delete(_PASSES, kind)
            else:
                desk.work.put(_PASSES, kind, {"after": ids[-1]})
    return True


async def _follow_growth(file: AuthorityFile) -> bool:
    if doubled := await census.has_doubled(file.runtime.store):
        async with file.changing() as desk:
            await census.take_size(desk)
            begin_pass(desk.work, RECOMPARE)
    return doubled


def _read_again(desk: Desk, names: Iterable[Name]) -> None:
    for name in names:
        if name.record:
            reading.take_record(name, Record.from_data(name.record))
        elif not name.followed and any(one.startswith(OWN_CODE.lower() + ":") for one in name.identifiers):
            name.followed = [id for id, decision in name.decisions.items() if decision == "same"][:2]
        desk.names.keep(name.id)
        if name.active:
            desk.agenda.reformed.add(name.id)
