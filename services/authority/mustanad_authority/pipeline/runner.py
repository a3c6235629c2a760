"""The steps that follow any change, in order.

A change comes from `intake` (contributed records), from a cataloguer's command, or from `backfill`. It alters names and
decisions and marks them as pending. The steps then bring everything else into line, in the same unit of work.
"""

from mustanad_authority.pipeline import (
    change_history,
    clusters,
    drafts,
    edges,
    links,
    proposals,
    publisher,
    reference_matches,
    retractions,
)
from mustanad_authority.storage.pending import PendingWork
from mustanad_authority.storage.session import Session

STEPS = (
    reference_matches.match_references,
    edges.update_edges,
    clusters.update_clusters,
    retractions.retract_merges,
    drafts.compose_drafts,
    links.publish_links,
    publisher.publish_authorities,
    proposals.update_proposals,
    change_history.record_regroupings,
    change_history.record_renamings,
)


async def run_pipeline(session: Session) -> None:
    """Carry out all the session's pending work, and leave none."""
    for step in STEPS:
        await step.run(session)
    session.pending = PendingWork()
