"""Deciding who is who: merges, splits and single headings."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import Field

from mustanad_authority.api.changes import Outcome, Reasoned, Revision, RunCommand
from mustanad_authority.commands import merge_split
from mustanad_authority.commands.editor import Editor

router = APIRouter(prefix="/v1", tags=["deciding"])

Ids = Annotated[list[str], Field(min_length=1, max_length=200)]


class Merging(Reasoned):
    ids: Ids = Field(description="The authorities that end, and redirect to this one.")


class Parting(Reasoned):
    id: str


class Splitting(Reasoned):
    parts: list[Ids] = Field(min_length=1, max_length=50, description="For each new authority, the ids of its names.")


class Relinking(Reasoned):
    library: str
    record: str = Field(description="The 001.")
    tag: str
    occurrence: int = Field(1, ge=1)
    authority: str | None = Field(description="Null gives the heading a new provisional authority of its own.")


@router.post("/authorities/{id}/merge")
async def merge(change: RunCommand, id: str, body: Merging, revision: Revision) -> Outcome:
    """Merge others into this authority, which keeps its id and its heading."""

    async def operation(editor: Editor) -> None:
        survivor = await editor.open(id, revision)
        await merge_split.merge(editor, survivor, [await editor.open(loser) for loser in body.ids], keep_heading=True)

    return await change("merge", body.why, operation)


@router.post("/authorities/{id}/keep-apart")
async def keep_apart(change: RunCommand, id: str, body: Parting) -> Outcome:
    """Record that two authorities are different, whether or not they have been proposed."""

    async def operation(editor: Editor) -> None:
        merge_split.keep_apart(editor, await editor.open(id), await editor.open(body.id))

    return await change("reject", body.why, operation)


@router.post("/authorities/{id}/split")
async def split(change: RunCommand, id: str, body: Splitting, revision: Revision) -> Outcome:
    """Move names out to authorities of their own. If none stays, this id is deleted and lists the new ones."""

    async def operation(editor: Editor) -> None:
        await merge_split.split(editor, await editor.open(id, revision), body.parts)

    return await change("split", body.why, operation)


@router.post("/links")
async def relink(change: RunCommand, body: Relinking) -> Outcome:
    """Link one heading of one record elsewhere. It stays there while the record keeps that heading."""

    async def operation(editor: Editor) -> None:
        to = await editor.open(body.authority) if body.authority else None
        await merge_split.relink(editor, body.library, body.record, body.tag, body.occurrence, to)

    return await change("relink", body.why, operation)
