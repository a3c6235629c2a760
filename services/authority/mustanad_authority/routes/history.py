"""The history of changes, undoing, the policy and the figures."""

from typing import Annotated, Any

from fastapi import APIRouter, Body, Path
from pydantic import BaseModel

from mustanad_authority import tallies, upkeep
from mustanad_authority.editing import undoing
from mustanad_authority.editing.editor import find
from mustanad_authority.history import ATTENDED, BY_AUTHORITY, CHANGES, change_key
from mustanad_authority.model import AUTHORITIES, META
from mustanad_authority.routes.changing import ChangeView, Changing, Outcome, Reasoned
from mustanad_authority.routes.views import File, Limit
from mustanad_cataloguing import Policy
from mustanad_runtime.store import EVERYTHING, prefix
from mustanad_runtime.web.dependencies import Admin
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1", tags=["history"])

ChangeId = Annotated[int, Path(ge=1, lt=10**12)]


class Changes(BaseModel):
    results: list[ChangeView]
    next: str | None


async def _page(file: File, authority: str | None, cursor: str | None, limit: int) -> Changes:
    store = file.runtime.store
    collection, span = (BY_AUTHORITY, prefix(f"{authority}/")) if authority else (CHANGES, EVERYTHING)
    rows = await store.scan(collection, span.before(cursor or None), limit=limit + 1, reverse=True)
    keys = [key for key, _ in rows]
    numbers = [key.rpartition("/")[2] for key in keys[:limit]]
    found = await store.get_many(CHANGES, numbers)
    results = [ChangeView.model_validate(found[number]) for number in numbers]
    return Changes(results=results, next=keys[limit - 1] if len(keys) > limit else None)


@router.get("/changes")
async def list_changes(file: File, unattended: bool = True, cursor: str | None = None, limit: Limit = 50) -> Changes:
    """What cataloguers did, and unless `unattended` is false the merges that the program made, the newest first."""
    return await _page(file, None if unattended else ATTENDED, cursor, limit)


@router.get("/authorities/{id}/history")
async def authority_history(file: File, id: str, cursor: str | None = None, limit: Limit = 50) -> Changes:
    """The changes that concern one authority, the newest first."""
    await find(file.reading(), id)
    return await _page(file, id, cursor, limit)


@router.get("/changes/{id}")
async def get_change(file: File, id: ChangeId) -> ChangeView:
    """One change."""
    found = await file.runtime.store.get(CHANGES, change_key(id))
    if found is None:
        raise ProblemError(404, f"There is no change {id}.")
    return ChangeView.model_validate(found)


@router.post("/changes/{id}/undo")
async def undo(change: Changing, id: ChangeId, body: Reasoned | None = None) -> Outcome:
    """Undo a change. After a merge is undone, each side has its id again and the pair waits as a proposal."""
    return await change("undo", body.why if body else "", lambda editor: undoing.undo(editor, id))


@router.get("/statistics", tags=["operations"])
async def statistics(file: File) -> tallies.Statistics:
    """How many authorities, links and proposals there are, in all and for each library."""
    return await tallies.statistics(file.reading())


@router.get("/policy")
async def get_policy(file: File) -> Policy:
    """How preferred forms are chosen and records are made."""
    return await file.reading().policy()


@router.patch("/policy")
async def set_policy(
    _: Admin, file: File, settings: Annotated[dict[str, Any], Body(examples=[{"scripts": ["Latn", "Arab"]}])]
) -> Policy:
    """Change some of the policy. Records are made again in the background; a cataloguer's heading is never changed."""
    async with file.changing() as desk:
        old = await desk.policy()
        try:
            policy = Policy.from_data(old.to_data() | settings)
        except ValueError as error:
            raise ProblemError(422, f"{error}.") from error
        if policy != old:
            desk.work.put(META, "policy", policy.to_data())
            upkeep.begin_pass(desk.work, AUTHORITIES)
    file.runtime.loops[upkeep.LOOP].wake()
    return policy
