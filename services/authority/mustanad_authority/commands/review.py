"""Deciding proposals, one or many at a time."""

from collections.abc import Iterable, Sequence
from itertools import combinations, product

from mustanad_authority.commands import merge_split
from mustanad_authority.commands.editor import Editor
from mustanad_authority.domain.ids import id_number
from mustanad_authority.domain.model import Authority
from mustanad_authority.pipeline.proposals import StoredProposal, chief_names_conflict, proposal_id, read_proposals
from mustanad_authority.storage.session import Session
from mustanad_i18n import tr
from mustanad_runtime.errors import InvalidError, NotFoundError


async def waiting_proposals(session: Session, ids: Sequence[str]) -> dict[str, StoredProposal]:
    """Read these proposals, or raise `NotFoundError` for one that is not waiting."""
    found = await read_proposals(session, ids)
    if (gone := next((id for id in ids if id not in found), None)) is not None:
        raise NotFoundError(tr("No proposal {id} is waiting: it may have been decided a moment ago.").filled(id=gone))
    return found


async def decide_proposals(editor: Editor, accepted: Sequence[str], rejected: Sequence[str]) -> None:
    """Merge the authorities of the accepted proposals, and keep those of the rejected ones apart.

    In each merge the established authority keeps its id, or else the one with most records. Nothing is done if the
    decisions contradict each other, or would bring together two authorities that cannot be one.
    """
    session, change = editor.session, editor.change
    await waiting_proposals(session, [*accepted, *rejected])
    await session.authorities.fetch(id for proposal in (*accepted, *rejected) for id in proposal.split("-"))
    groups = [sorted((session.authorities[id] for id in ids), key=_precedence) for ids in _groups(accepted)]
    for group in groups:
        for authority in group:
            await editor.open(authority.id)
        for one, other in combinations(group, 2):
            _refuse_contradiction(session, one, other, rejected)
        await merge_split.merge(editor, group[0], group[1:], keep_heading=False)
    for proposal in rejected:
        merge_split.keep_apart(editor, *[await editor.open(id) for id in proposal.split("-")])
    change.merges = [[authority.id for authority in group] for group in groups]
    change.accepted, change.rejected = len(set(accepted)), len(set(rejected))


def _precedence(authority: Authority) -> tuple[object, ...]:
    return authority.status != "established", -sum(authority.libraries.values()), id_number(authority.id)


def _groups(proposals: Iterable[str]) -> list[set[str]]:
    groups: list[set[str]] = []
    for pair in (set(proposal.split("-")) for proposal in proposals):
        touched = [group for group in groups if group & pair]
        groups = [*(group for group in groups if group not in touched), pair.union(*touched)]
    return groups


def _refuse_contradiction(session: Session, one: Authority, other: Authority, rejected: Sequence[str]) -> None:
    ours, theirs = ([session.names[id] for id in side.members] for side in (one, other))
    pair = proposal_id(one.id, other.id)
    if pair in rejected or any(a.decisions.get(b.id) == "different" for a, b in product(ours, theirs)):
        message = tr("{one} and {other} are marked as different, but the accepted proposals would make them one.")
    elif other.id not in one.proposals and chief_names_conflict(session, ours, theirs):
        message = tr("The accepted proposals would make {one} and {other} one, and their names or dates conflict.")
    else:
        return
    raise InvalidError(message.filled(one=f"\u2068{one.heading}\u2069", other=f"\u2068{other.heading}\u2069"))
