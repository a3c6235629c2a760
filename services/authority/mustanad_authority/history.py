"""The history of changes: who did what, when and why, with all that is needed to undo it."""

from dataclasses import dataclass, field
from typing import Any, Literal

from mustanad_authority.desk import Desk
from mustanad_marc.identifiers import OWN_CODE

CHANGES = "changes"
BY_AUTHORITY = "changes_by_authority"
ATTENDED = "attended"
"""Cataloguers' changes are listed under this, as if it were an authority."""

Action = Literal["create", "edit", "establish", "delete", "replace", "merge", "split", "relink", "reject", "undo"]


@dataclass
class Change:
    action: Action
    who: str
    why: str
    id: int = 0
    when: str = ""
    unattended: bool = False
    authorities: dict[str, str] = field(default_factory=dict)
    """The heading of each authority concerned, the chief one first."""
    undoes: int | None = None
    undone_by: int | None = None

    groups: dict[str, list[str]] = field(default_factory=dict)
    """The names that each authority had before."""
    decisions: list[list[Any]] = field(default_factory=list)
    """Two names, and the decision on them before."""
    edits: list[list[Any]] = field(default_factory=list)
    """A cataloguer's name, what it held before, and the digest of what it held after."""
    barred: list[str] = field(default_factory=list)
    deleted: list[str] = field(default_factory=list)
    pins: list[list[Any]] = field(default_factory=list)
    """A record, a heading's key, and its pin before and after."""


def change_key(id: int) -> str:
    return f"{id:012}"


async def record_change(desk: Desk, change: Change) -> None:
    change.id, change.when = await desk.next_number("changes"), desk.now.isoformat()
    change.authorities = {one.id: one.heading for one in await desk.authorities.fetch(change.authorities)}
    desk.work.put(CHANGES, change_key(change.id), vars(change))
    if change.undoes and (undone := await desk.work.get(CHANGES, change_key(change.undoes))):
        desk.work.put(CHANGES, change_key(change.undoes), undone | {"undone_by": change.id})
    for id in (*change.authorities, *([] if change.unattended else [ATTENDED])):
        desk.work.put(BY_AUTHORITY, f"{id}/{change_key(change.id)}", {})


async def record_unattended(desk: Desk, merges: list[dict[str, list[str]]]) -> None:
    for groups in merges:
        change = Change("merge", OWN_CODE, "New evidence showed them to be one.", unattended=True, groups=groups)
        change.authorities = dict.fromkeys(groups, "")
        await record_change(desk, change)
