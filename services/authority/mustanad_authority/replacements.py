"""A member's authority record that arrives as replaced (leader/05 `x`) sends its headings to its successor (MA-15)."""

from collections.abc import Mapping

import mustanad_cataloguing as rules
from mustanad_authority.checking import look_up
from mustanad_authority.decisions import decide
from mustanad_authority.desk import Desk
from mustanad_marc.record import Record


async def follow_replacements(desk: Desk, replaced: Mapping[str, Record]) -> None:
    """`replaced` has the deleting record for each authority. Without one clear successor, the headings stay."""
    for id, record in replaced.items():
        found = rules.replacement(record, await look_up(desk, rules.replacement_keys(record)))
        old, new = await desk.resolve(id), await desk.resolve(found.control("001") or "") if found else None
        if old is None or new is None or old is new or old.status == "established":
            continue
        if old.live:
            anchor, *_ = await desk.members(new)
            for name in await desk.members(old):
                if name.active and anchor.id not in name.decisions:
                    decide(desk, anchor, name, "same")
        elif not old.replaced_by:
            old.replaced_by = [new.id]
            desk.agenda.describe.add(old.id)
