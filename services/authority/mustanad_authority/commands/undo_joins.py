"""Undoing the program's joins and partings. Either undo is a cataloguer's decision, and outlasts reloads."""

from collections.abc import Mapping

from mustanad_authority.commands.editor import Editor
from mustanad_authority.commands.merge_split import merge, release_names
from mustanad_authority.domain.change import Change
from mustanad_authority.domain.errors import CannotUndoError
from mustanad_authority.domain.ids import edit_id
from mustanad_authority.domain.joins import are_parted_by_decision, follows_own_id, form_keys, joins_in_order
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.pipeline.runner import run_pipeline
from mustanad_i18n import tr


async def _moved_form(editor: Editor, change: Change) -> tuple[Name, Authority]:
    """The first of the names that the change moved which is still in use, and its authority now."""
    for name in await editor.session.names.fetch(change.moved):
        if name.active and name.authority:
            return name, await editor.open(name.authority)
    raise CannotUndoError(change.id, tr("no record has the form any more"))


async def undo_join(editor: Editor, change: Change) -> None:
    """Take a joined form out of its authority, with the later names that only it brought in, and record it as
    different.
    """
    session = editor.session
    editor.change.authorities = {}
    form, home = await _moved_form(editor, change)
    names = {name.id: name for name in await session.members(home)}
    ((joined, present),) = change.groups.items()
    earlier = [id for id in names if id in present or id == edit_id(home.id)]
    if not set(earlier) & set(present) and await session.resolve(joined) is not home:
        raise CannotUndoError(change.id, tr("the form has left {joined} already").filled(joined=joined))
    settled = [id for id in _written_like(names, earlier) if id not in change.moved]
    alike = [id for id in _written_like(names, change.moved) if id not in settled]
    leaving = [id for id in names if id not in earlier and (id in change.moved or id in alike)]
    followers = _followers(names, leaving, [*earlier, *settled])
    staying = [id for id in names if id not in leaving and id not in followers]
    if not leaving or not any(names[id].keeps_authority_alive for id in staying):
        raise CannotUndoError(change.id, tr("{id} has no other form left").filled(id=home.id))
    # A cataloguer's earlier decision may have tied the others together through the form that is leaving.
    editor.join([id for id in staying if any(_is_confirmed(names[id], names[other]) for other in leaving)])
    editor.separate(leaving, staying)
    editor.separate(followers, staying, "held")
    await release_names(editor, home, [*leaving, *followers])
    session.pending.survivors.add(home.id)
    await run_pipeline(session)
    editor.change.authorities[form.authority or home.id] = ""


def _written_like(names: Mapping[str, Name], ids: list[str]) -> list[str]:
    """The headings that have no form but those of these names."""
    keys = form_keys(names[id] for id in ids if id in names)
    return [id for id, name in names.items() if name.origin == "heading" and form_keys([name]) <= keys]


def _is_confirmed(name: Name, other: Name) -> bool:
    return name.decisions.get(other.id) == "same" and not (follows_own_id(name, other) or follows_own_id(other, name))


def _followers(names: Mapping[str, Name], leaving: list[str], earlier: list[str]) -> list[str]:
    """The later names whose strongest ties lead to those that leave. What a cataloguer placed here stays."""
    others = [name for id, name in names.items() if id not in leaving]
    placed = [name.id for name in others if any(_is_confirmed(name, other) for other in names.values())]
    staying = list(dict.fromkeys([*earlier, *placed]))
    if not any(names[id].active for id in staying):
        return []
    followers: list[str] = []
    for join in joins_in_order(names, [*leaving, *staying]):
        if join.partner in leaving or join.partner in followers:
            followers.append(join.name)
    return followers


async def undo_parting(editor: Editor, change: Change) -> None:
    """Put separated names back, and record them as the same as those that stayed."""
    session = editor.session
    (former, _), (_, strangers) = change.groups.items()
    original = await session.resolve(former)
    if original is None or not original.live:
        raise CannotUndoError(change.id, tr("{former} has been deleted").filled(former=former))
    editor.change.authorities = {}
    home = await editor.open(original.id)
    _, away = await _moved_form(editor, change)
    if away is home:
        raise CannotUndoError(change.id, tr("they have been joined again already"))
    returning = [id for id in away.members if id in change.moved]
    if are_parted_by_decision(await session.names.fetch(returning), home.members):
        raise CannotUndoError(change.id, tr("a cataloguer has kept them apart since"), blocked=True)
    if not any(session.names[id].keeps_authority_alive for id in away.members if id in strangers):
        await merge(editor, home, [away], keep_heading=False)
        return
    editor.separate(returning, [id for id in away.members if id not in returning], "held")
    await release_names(editor, away, returning)
    editor.join([*home.members, *returning])
    session.pending.survivors.update((home.id, away.id))
