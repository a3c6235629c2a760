"""The history of changes, undoing, the policy and the figures."""

from collections.abc import Sequence
from typing import Annotated, Any

from fastapi import APIRouter, Body, Path, Query
from pydantic import BaseModel

from mustanad_authority.api.changes import ChangeView, Outcome, Reasoned, RunCommand, change_view
from mustanad_authority.api.dependencies import File, Lang, Limit
from mustanad_authority.commands.editor import get_authority
from mustanad_authority.commands.undo import undo_change
from mustanad_authority.domain.errors import UnknownChangeError
from mustanad_authority.pipeline import backfill
from mustanad_authority.storage import statistics as counts
from mustanad_authority.storage.change_log import ATTENDED, BY_AUTHORITY, CHANGES, JOINS, read_change, read_changes
from mustanad_authority.storage.collections import AUTHORITIES, META
from mustanad_cataloguing import Policy
from mustanad_marc.findings import Language
from mustanad_runtime.store import EVERYTHING, Span, prefix
from mustanad_runtime.web.dependencies import Admin
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1", tags=["history"])

ChangeId = Annotated[int, Path(ge=1, lt=10**12)]


class Changes(BaseModel):
    results: list[ChangeView]
    next: str | None


async def _page(
    file: File, collections: Sequence[str], span: Span, cursor: str | None, limit: int, language: Language
) -> Changes:
    store, rest = file.runtime.store, span.before(cursor or None)
    scans = [await store.scan(collection, rest, limit=limit + 1, reverse=True) for collection in collections]
    keys = sorted((key for rows in scans for key, _ in rows), reverse=True)
    numbers = [key.rpartition("/")[2] for key in keys[:limit]]
    found = await read_changes(store, numbers)
    results = [change_view(found[number], language) for number in numbers]
    return Changes(results=results, next=keys[limit - 1] if len(keys) > limit else None)


@router.get("/changes")
async def list_changes(
    file: File,
    unattended: bool = True,
    joins: Annotated[bool, Query(description="With `unattended`: also the forms that it joined and parted.")] = False,
    cursor: str | None = None,
    limit: Limit = 50,
    lang: Lang = "en",
) -> Changes:
    """What cataloguers did, and unless `unattended` is false the merges that the program made, the newest first."""
    if not unattended:
        return await _page(file, [BY_AUTHORITY], prefix(f"{ATTENDED}/"), cursor, limit, lang)
    return await _page(file, [CHANGES, JOINS] if joins else [CHANGES], EVERYTHING, cursor, limit, lang)


@router.get("/authorities/{id}/history")
async def authority_history(
    file: File, id: str, cursor: str | None = None, limit: Limit = 50, lang: Lang = "en"
) -> Changes:
    """The changes that concern one authority, the program's joins and partings among them, the newest first."""
    await get_authority(file.read_session(), id)
    return await _page(file, [BY_AUTHORITY], prefix(f"{id}/"), cursor, limit, lang)


@router.get("/changes/{id}")
async def get_change(file: File, id: ChangeId, lang: Lang = "en") -> ChangeView:
    """One change."""
    found = await read_change(file.runtime.store, id)
    if found is None:
        raise UnknownChangeError(id)
    return change_view(found, lang)


@router.post("/changes/{id}/undo")
async def undo(change: RunCommand, id: ChangeId, body: Reasoned | None = None) -> Outcome:
    """Undo a change. After a merge is undone, each side has its id again and the pair waits as a proposal.

    After a join is undone, the form has an authority of its own, and the two are recorded as different.
    """
    return await change("undo", body.why if body else "", lambda editor: undo_change(editor, id))


@router.get("/statistics", tags=["operations"])
async def statistics(file: File) -> counts.Statistics:
    """How many authorities, links and proposals there are, in all and for each library."""
    return await counts.statistics(file.read_session())


@router.get("/policy")
async def get_policy(file: File) -> Policy:
    """How preferred forms are chosen and records are made."""
    return await file.read_session().policy()


@router.patch("/policy")
async def set_policy(
    _: Admin, file: File, settings: Annotated[dict[str, Any], Body(examples=[{"scripts": ["Latn", "Arab"]}])]
) -> Policy:
    """Change some of the policy. Records are made again in the background; a cataloguer's heading is never changed."""
    async with file.write_session() as session:
        old = await session.policy()
        try:
            policy = Policy.from_data(old.to_data() | settings)
        except ValueError as error:
            raise ProblemError(422, str(error) + ".") from error
        if policy != old:
            session.work.put(META, "policy", policy.to_data())
            backfill.begin_pass(session.work, AUTHORITIES)
    file.runtime.loops[backfill.LOOP].wake()
    return policy
