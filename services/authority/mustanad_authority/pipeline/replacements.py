"""A member's authority record that arrives as replaced (leader/05 `x`) sends its headings to its successor (MA-15)."""

from collections.abc import Mapping

import mustanad_cataloguing as rules
import mustanad_names as matching
from mustanad_authority.domain import trust
from mustanad_authority.domain.ids import member_id
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.domain.rows import Redirection
from mustanad_authority.pipeline.checks import find_by_keys
from mustanad_authority.pipeline.decisions import record_decision
from mustanad_authority.pipeline.links import queue_relink
from mustanad_authority.storage import warnings
from mustanad_authority.storage.session import Session
from mustanad_contracts.records import RecordChanged


async def follow_replacements(session: Session, replaced: Mapping[str, RecordChanged]) -> None:
    """Move the headings of each replaced record's authority to its successor.

    `replaced` has the deleting record for each authority. Without one clear successor, the headings stay.
    """
    for id, event in replaced.items():
        found = rules.replacement(event.record, await find_by_keys(session, rules.replacement_keys(event.record)))
        old, new = await session.resolve(id), await session.resolve(found.control("001") or "") if found else None
        if old is None or new is None or old is new or old.status == "established":
            continue
        (record,) = await session.names.fetch([member_id(event.key)])
        anchor, *_ = await session.members(new)
        if _conflict(record, anchor):
            warnings.add_warning(session, event, "successor-conflicts", old=old.heading, new=new.heading)
        elif old.live:
            await _move_headings(session, event, record, old, new)
        elif not old.replaced_by:
            old.replaced_by = [new.id]
            session.pending.to_recompose.add(old.id)


def _conflict(record: Name, successor: Name) -> bool:
    """A body's later name may well be told apart from the earlier, so only a person's dates and the like count."""
    if not (is_name(record) and is_name(successor)) or "person" not in (record.type, successor.type):
        return False
    return matching.compare(trust.heading_alone(record), trust.heading_alone(successor)).conflict


async def _move_headings(session: Session, event: RecordChanged, record: Name, old: Authority, new: Authority) -> None:
    """The decisions are noted on the record, so that they go if it comes back."""
    (anchor, *_), names = await session.members(new), [name for name in await session.members(old) if name.active]
    waits = not record.trusted and trust.concerns_others(names, record.library)
    for name in names:
        if anchor.id not in name.decisions:
            record_decision(session, anchor, name, "held" if waits else "same")
            record.redirected.append(Redirection(anchor.id, name.id))
            if waits and record.library in trust.libraries_of(name):
                name.redirects[record.library] = anchor.id
                anchor.claimed = sorted({*anchor.claimed, name.id})
                queue_relink(session, name.id)
    session.names.save(record.id)
    if waits:
        warnings.add_warning(session, event, "waits-for-review", old=old.heading, new=new.heading)


async def take_back_replacement(session: Session, record: Name) -> None:
    """Remove the decisions that a record's replacement caused, because the record has come back."""
    for pair in record.redirected:
        anchor, name = await session.names.fetch(pair)
        if name.decisions.get(anchor.id) != "different":
            record_decision(session, anchor, name, None)
        if name.redirects.pop(record.library, None):
            anchor.claimed = [id for id in anchor.claimed if id != name.id]
            queue_relink(session, name.id)
    record.redirected = []
