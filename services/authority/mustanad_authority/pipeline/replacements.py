"""A member's authority record that arrives as replaced (leader/05 `x`) sends its headings to its successor (MA-15)."""

from collections.abc import Mapping

import mustanad_cataloguing as rules
import mustanad_names as matching
from mustanad_authority.domain import trust
from mustanad_authority.domain.model import Authority, Name, member_id
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.pipeline.checks import look_up
from mustanad_authority.pipeline.decisions import decide
from mustanad_authority.pipeline.links import link_again
from mustanad_authority.storage import warnings
from mustanad_authority.storage.session import Desk
from mustanad_contracts.records import RecordChanged


async def follow_replacements(desk: Desk, replaced: Mapping[str, RecordChanged]) -> None:
    """`replaced` has the deleting record for each authority. Without one clear successor, the headings stay."""
    for id, event in replaced.items():
        found = rules.replacement(event.record, await look_up(desk, rules.replacement_keys(event.record)))
        old, new = await desk.resolve(id), await desk.resolve(found.control("001") or "") if found else None
        if old is None or new is None or old is new or old.status == "established":
            continue
        (record,) = await desk.names.fetch([member_id(event.key)])
        anchor, *_ = await desk.members(new)
        if _conflict(record, anchor):
            warnings.warn(desk, event, "successor-conflicts", old=old.heading, new=new.heading)
        elif old.live:
            await _move_headings(desk, event, record, old, new)
        elif not old.replaced_by:
            old.replaced_by = [new.id]
            desk.agenda.describe.add(old.id)


def _conflict(record: Name, successor: Name) -> bool:
    """A body's later name may well be told apart from the earlier, so only a person's dates and the like count."""
    if not (is_name(record) and is_name(successor)) or "person" not in (record.type, successor.type):
        return False
    return matching.compare(trust.heading_alone(record), trust.heading_alone(successor)).conflict


async def _move_headings(desk: Desk, event: RecordChanged, record: Name, old: Authority, new: Authority) -> None:
    """The decisions are noted on the record, so that they go if it comes back."""
    (anchor, *_), names = await desk.members(new), [name for name in await desk.members(old) if name.active]
    waits = not record.trusted and trust.concerns_others(names, record.library)
    for name in names:
        if anchor.id not in name.decisions:
            decide(desk, anchor, name, "held" if waits else "same")
            record.redirected.append([anchor.id, name.id])
            if waits and record.library in trust.libraries_of(name):
                name.redirects[record.library] = anchor.id
                anchor.claimed = sorted({*anchor.claimed, name.id})
                link_again(desk, name.id)
    desk.names.keep(record.id)
    if waits:
        warnings.warn(desk, event, "waits-for-review", old=old.heading, new=new.heading)


async def take_back_replacement(desk: Desk, record: Name) -> None:
    for pair in record.redirected:
        anchor, name = await desk.names.fetch(pair)
        if name.decisions.get(anchor.id) != "different":
            decide(desk, anchor, name, None)
        if name.redirects.pop(record.library, None):
            anchor.claimed = [id for id in anchor.claimed if id != name.id]
            link_again(desk, name.id)
    record.redirected = []
