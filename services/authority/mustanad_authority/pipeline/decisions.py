"""People's decisions on pairs of names. They outrank every score, and stay when the records are sent again."""

from mustanad_authority.domain.model import Decision, Name
from mustanad_authority.storage.session import Session


def record_decision(session: Session, a: Name, b: Name, decision: Decision | None) -> None:
    """Store a decision on both names, or with None remove it, and mark them for clustering."""
    for name, other in ((a, b), (b, a)):
        if decision:
            name.decisions[other.id] = decision
        else:
            name.decisions.pop(other.id, None)
        session.names.save(name.id)
        session.pending.to_cluster.add(name.id)
        session.pending.to_propose.add(name.id)
        session.pending.to_recompose.update(filter(None, [name.authority]))
