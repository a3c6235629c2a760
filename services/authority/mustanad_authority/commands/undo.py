"""Undoing a change. What has arrived since stays, and goes wherever the evidence takes it."""

from itertools import combinations

from mustanad_authority.commands.editor import Editor, edit_digest, get_authority
from mustanad_authority.commands.merge_split import release_names
from mustanad_authority.commands.undo_joins import undo_join, undo_parting
from mustanad_authority.domain.change import Change
from mustanad_authority.domain.errors import CannotUndoError, UnknownChangeError
from mustanad_authority.domain.ids import edit_id
from mustanad_authority.domain.model import Authority
from mustanad_authority.pipeline.identity import merge_now, restore_authority
from mustanad_authority.storage.change_log import read_change
from mustanad_i18n import Phrase, tr
from mustanad_runtime.errors import ConflictError


async def undo_change(editor: Editor, id: int) -> None:
    """Undo the change with this number, or raise an error that says what is in the way."""
    session = editor.session
    change = await read_change(session.work, id)
    if change is None:
        raise UnknownChangeError(id)
    if change.undone_by:
        raise ConflictError(
            tr("Change {id} has been undone already, by change {undone_by}.").filled(id=id, undone_by=change.undone_by)
        )
    if change.action == "undo":
        raise ConflictError(
            tr("Change {id} is an undo: make change {undoes} again instead.").filled(id=id, undoes=change.undoes)
        )
    if change.action == "rename":
        raise ConflictError(
            tr("Change {id} follows from the records: revert its contribution, or edit the heading.").filled(id=id)
        )
    editor.change.undoes, editor.change.authorities = id, dict(change.authorities)
    if change.action in ("join", "part"):
        await (undo_join if change.action == "join" else undo_parting)(editor, change)
        return
    authorities = [await get_authority(session, one) for one in change.authorities]
    await session.names.fetch(
        [
            *(name for group in change.groups.values() for name in group),
            *(name for decision in change.decisions for name in (decision.one, decision.other)),
            *(edit.name for edit in change.edits),
            *(name for authority in authorities for name in authority.members),
        ]
    )
    session.pending.to_recompose.update(change.authorities)
    if change.action in ("edit", "establish", "create") and not authorities[0].live:
        raise CannotUndoError(id, _retired_since(authorities[0]), blocked=True)
    await _restore(editor, change)
    if change.action in ("merge", "replace"):
        chief, *others = (id for id in change.groups if id not in change.deleted)
        await _unmerge(editor, change, chief, others)
    elif change.action == "review":
        for survivor, *losers in change.merges:
            await _unmerge(editor, change, survivor, losers)
    elif change.action == "split":
        await _unsplit(editor, change, authorities)


def _retired_since(authority: Authority) -> Phrase:
    merged = authority.status == "merged"
    return (tr("{id} has been merged since") if merged else tr("{id} has been deleted since")).filled(id=authority.id)


async def _restore(editor: Editor, change: Change) -> None:
    session = editor.session
    for edit in reversed(change.edits):
        if edit_digest(session.names[edit.name]) == edit.digest_after:
            editor.set_edit(session.names[edit.name], edit.before["record"], edit.before["removed"])
        elif change.action not in ("merge", "split", "replace"):
            raise CannotUndoError(change.id, tr("the record has been edited since"), blocked=True)
    # A later edit stands on the record's ties to its names, so those stay while it does.
    edited = {edit.name for edit in change.edits if session.names[edit.name].active}
    for one, other, before in reversed(change.decisions):
        if before or not edited & {one, other} or session.names[one].decisions.get(other) != "same":
            editor.decide([(one, other)], before)
    for pin in reversed(change.pins):
        (record,) = await session.records.fetch([pin.record])
        if record.pins.get(pin.heading) != pin.after:
            raise CannotUndoError(change.id, tr("the heading has been relinked since"), blocked=True)
        await editor.pin(pin.record, pin.heading, pin.before)
    editor.bar(change.barred, barred=False)
    for name, entity in change.rejections:
        editor.reject([name], entity, rejected=False)
    for authority in await session.authorities.fetch(change.deleted):
        authority.deleted_because = None
        session.pending.survivors.add(authority.id)
        session.pending.to_cluster.update(authority.members)


async def _unmerge(editor: Editor, change: Change, chief: str, others: list[str]) -> None:
    """The sides are held apart as a proposal. Those of a review need not be: their proposals return by themselves."""
    session, is_review = editor.session, change.action == "review"
    home = await session.resolve(chief)
    assert home is not None
    if home.id != chief and home.live and not change.unattended:
        raise CannotUndoError(
            change.id, tr("{chief} has been merged into {id}").filled(chief=chief, id=home.id), blocked=True
        )
    for id in others:
        if await session.resolve(id) is not home:
            raise CannotUndoError(
                change.id, tr("{id} has been parted from {chief} already").filled(id=id, chief=chief), blocked=True
            )
    leaving = [name for id in (*others, *change.deleted) for name in change.groups[id]]
    await session.members(home)
    for ours, theirs in () if is_review else combinations(change.groups.values(), 2):
        editor.separate(ours, theirs, "held")
    if is_review:
        session.pending.unmerged.add(home.id)
    if home.live:
        edit = [name for name in home.members if name == edit_id(home.id)]
        if not is_review or any(session.names[id].decisions.get(name) == "same" for id in edit for name in leaving):
            editor.separate(edit, leaving, "held")
        await release_names(editor, home, leaving)
        # Whatever arrived since may have become the anchor; the id belongs with the names that had it.
        home.members.sort(key=lambda name: name not in (edit_id(home.id), *change.groups[chief]))
    session.pending.survivors.update(change.groups)


async def _unsplit(editor: Editor, change: Change, authorities: list[Authority]) -> None:
    original, *parts = authorities
    for part in (original, *parts):
        if part.status == "merged" or part.deleted_because is not None:
            raise CannotUndoError(change.id, _retired_since(part), blocked=True)
    if not original.live:
        await restore_authority(editor.session, original)
        original.members = [id for id in original.members if editor.session.names[id].authority in (None, original.id)]
    for part in parts:
        if part.live:
            merge_now(editor.session, original, part)
    for id in original.members:
        editor.session.names.save(id).authority = original.id
    editor.join(original.members)
    editor.session.pending.to_cluster.update(original.members)
    editor.session.pending.survivors.add(original.id)
