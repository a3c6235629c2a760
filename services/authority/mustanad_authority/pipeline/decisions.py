"""People's decisions on pairs of names. They outrank every score, and stay when the records are sent again."""

from mustanad_authority.domain.model import Decision, Name
from mustanad_authority.storage.session import Desk


def decide(desk: Desk, a: Name, b: Name, decision: Decision | None) -> None:
    for name, other in ((a, b), (b, a)):
        if decision:
            name.decisions[other.id] = decision
        else:
            name.decisions.pop(other.id, None)
        desk.names.keep(name.id)
        desk.agenda.regroup.add(name.id)
        desk.agenda.propose.add(name.id)
        desk.agenda.describe.update(filter(None, [name.authority]))
