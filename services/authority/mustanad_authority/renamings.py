"""Writing to the history each heading that changed without a cataloguer, with the contributions that led to it."""

from mustanad_authority import history
from mustanad_authority.desk import Desk
from mustanad_authority.history import Change
from mustanad_authority.unattended import WHY
from mustanad_marc.identifiers import OWN_CODE


async def record_renamings(desk: Desk) -> None:
    agenda = desk.agenda
    for id, former in sorted(agenda.renamed.items()):
        if id not in desk.attended:
            change = Change("rename", OWN_CODE, WHY["rename"].en, unattended=True, authorities={id: ""})
            change.former_heading = former
            change.contributions = sorted(
                {one for name in desk.authorities[id].members for one in desk.causes.get(name, ())}
                | desk.causes.get(id, set())
            )
            await history.record_change(desk, change)
