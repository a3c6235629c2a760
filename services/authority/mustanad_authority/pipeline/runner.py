"""The steps that follow any change, in order, and the service's way into a unit of work."""

from mustanad_authority.pipeline import (
    change_history,
    clusters,
    edges,
    links,
    proposals,
    publisher,
    retractions,
)
from mustanad_authority.pipeline.change_history import record_renamings
from mustanad_authority.storage.heading_index import KeyIndex
from mustanad_authority.storage.session import Agenda, Desk


async def finish(desk: Desk) -> None:
    """Carry out all that the desk's agenda calls for, and leave it empty."""
    await edges.update_edges(desk)
    await clusters.regroup(desk)
    await retractions.retract_merges(desk)
    index = KeyIndex(desk)
    drafts = await publisher.draft_all(desk, index)
    await links.send_links(desk, index)
    await publisher.send_authorities(desk, index, drafts)
    await proposals.update_proposals(desk)
    await change_history.record_regroupings(desk)
    await record_renamings(desk)
    desk.agenda = Agenda()
