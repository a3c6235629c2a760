"""The history of changes: who did what, when and why, with all that is needed to undo it."""

from collections.abc import Iterable

from mustanad_authority.domain.change import Action, Change
from mustanad_authority.storage.reviewers import count_decisions
from mustanad_authority.storage.session import Session
from mustanad_runtime.store import Reader, prefix

CHANGES = "changes"
JOINS = "joins"
"""The program's joins, partings and renamings: numbered with the other changes, but kept apart, being many."""
BY_AUTHORITY = "changes_by_authority"
ATTENDED = "attended"
"""Cataloguers' changes are listed under this, as if it were an authority."""
_RECENT_CHANGES = 20


def change_key(id: int) -> str:
    """Return the stored key of a change's number. Keys sort as the numbers do."""
    return f"{id:012}"


async def read_changes(reader: Reader, keys: Iterable[str]) -> dict[str, Change]:
    """Read the changes that have these keys."""
    wanted = list(keys)
    found = await reader.get_many(CHANGES, wanted)
    found |= await reader.get_many(JOINS, [key for key in wanted if key not in found])
    return {key: Change.from_document(document) for key, document in found.items()}


async def read_change(reader: Reader, id: int) -> Change | None:
    """Read one change by its number."""
    return (await read_changes(reader, [change_key(id)])).get(change_key(id))


def _collection(action: Action) -> str:
    return JOINS if action in ("join", "part", "rename") else CHANGES


async def record_change(session: Session, change: Change) -> None:
    """Give a change its number and time, store it, and list it under each of its authorities."""
    change.id, change.when = await session.next_number("changes"), session.now.isoformat()
    change.authorities = {one.id: one.heading for one in await session.authorities.fetch(change.authorities)}
    session.work.put(_collection(change.action), change_key(change.id), vars(change))
    if change.undoes and (undone := await read_change(session.work, change.undoes)):
        undone.undone_by = change.id
        session.work.put(_collection(undone.action), change_key(undone.id), vars(undone))
        if undone.accepted or undone.rejected:
            await count_decisions(session.work, undone.who, -undone.accepted, -undone.rejected)
    if change.accepted or change.rejected:
        await count_decisions(session.work, change.who, change.accepted, change.rejected, change.when)
    joined = [id for one in change.evidence for id in (one["name"], one["other"])] if change.action == "join" else []
    for id in (*change.authorities, *([] if change.unattended else [ATTENDED])):
        session.work.put(BY_AUTHORITY, f"{id}/{change_key(change.id)}", {"joined": joined} if joined else {})


async def carry_joins(session: Session, former: str, authority: str, names: Iterable[str]) -> None:
    """List the joins among these names in the history of the authority that they have passed to."""
    moved = set(names)
    async for page in session.work.pages(BY_AUTHORITY, prefix(f"{former}/")):
        for key, row in page:
            if row and moved.issuperset(row["joined"]):
                session.work.put(BY_AUTHORITY, f"{authority}/{key.partition('/')[2]}", row)


async def names_before_merge(reader: Reader, survivor: str, loser: str) -> list[str]:
    """Return the names that the survivor had when the loser was last merged into it, if the history has that."""
    rows = await reader.scan(BY_AUTHORITY, prefix(f"{loser}/"), limit=_RECENT_CHANGES, reverse=True)
    keys = [key.partition("/")[2] for key, _ in rows]
    changes = await read_changes(reader, keys)
    merges = (changes[key] for key in keys if changes[key].action == "merge")
    return next((merge.groups[survivor] for merge in merges if survivor in merge.groups), [])
