"""A member's record that now describes someone else leaves its authority, so that the id keeps its meaning."""

from collections.abc import Mapping
from dataclasses import replace

import mustanad_names as matching
from mustanad_authority.domain import extraction, terms, trust
from mustanad_authority.domain.ids import member_id
from mustanad_authority.domain.model import FormerEntity, Name
from mustanad_authority.domain.profiles import is_name, matching_name
from mustanad_authority.pipeline.decisions import record_decision
from mustanad_authority.storage import warnings
from mustanad_authority.storage.session import Session
from mustanad_cataloguing.matched_part import resemble
from mustanad_contracts.records import RecordChanged
from mustanad_marc.headings import display_text
from mustanad_marc.record import Field, Record
from mustanad_names.comparing import has_something_in_common

_MAX_FORMER = 5
_LIVES_MEET = 2


def is_another_entity(old: Name, new: Name, *, believe_variants: bool) -> bool:
    """Tell whether a new version of a record describes someone else, and is not a correction.

    A corrected heading has something of the old one, or traces it. One changed year is a correction too.
    """
    if not (is_name(old) and is_name(new)):
        if is_name(old) != is_name(new) and old.type == new.type:
            return False
        heading, *_ = terms.known_forms(Record.from_data(old.record or {}))
        forms = terms.known_forms(Record.from_data(new.record or {}))[: None if believe_variants else 1]
        return not any(terms.term_key(form) == terms.term_key(heading) or resemble(heading, form) for form in forms)
    kind = new.type if {old.type, new.type} == {"corporate", "meeting"} else old.type
    before, after = _plain(replace(old, type=kind), variants=False), _plain(new, variants=believe_variants)
    found = matching.compare(before, after)
    if found.conflict and new.type == "person" == old.type and _share_a_year(before, after):
        before, after = (
            matching.profile(replace(p.name, forms=tuple(map(_undated, p.name.forms)))) for p in (before, after)
        )
        found = matching.compare(before, after)
    if new.type != "person" and old.type != "person" and not found.conflict:
        return found.verdict == "apart" and not resemble(before.name.forms[0], after.name.forms[0])
    return found.conflict or not has_something_in_common(found)


def _plain(name: Name, *, variants: bool) -> matching.Profile:
    whole = matching_name(name)
    return matching.profile(matching.Name(whole.type, whole.forms, whole.variants if variants else ()))


def _share_a_year(a: matching.Profile, b: matching.Profile) -> bool:
    ours, theirs = matching.life_dates(a), matching.life_dates(b)
    return bool(ours and theirs) and any(
        x and y and abs(x - y) <= _LIVES_MEET for x, y in zip(ours or (), theirs or (), strict=True)
    )


def _undated(form: Field) -> Field:
    return form.with_subfields(tuple(subfield for subfield in form.subfields if subfield[0] != "d"))


def _as_name(name: Name, record: Record) -> Name:
    new = Name(name.id, "member", name.type, library=name.library)
    extraction.set_record(new, record)
    return new


async def withdraw_reused(session: Session, events: Mapping[str, RecordChanged]) -> list[tuple[Name, RecordChanged]]:
    """Withdraw the old record under each reused number. Once that has been carried out, call `reset_reused`."""
    arrived = {member_id(key): event for key, event in events.items() if event.kind == "authority"}
    reused = []
    for name in await session.names.fetch(arrived):
        event = arrived[name.id]
        if event.withdrawn or event.version <= name.version or not name.record or not name.forms:
            continue
        new = _as_name(name, event.record)
        if not new.forms or new.forms == name.forms:
            continue
        authority = await session.resolve(name.authority) if name.authority else None
        members, users = (await session.members(authority), set(authority.libraries)) if authority else ([], set())
        others = trust.concerns_others(members, name.library) or users - {name.library}
        if is_another_entity(name, new, believe_variants=name.trusted or not others):
            reused.append((name, event))
            if name.active and not _former(name, new):
                old, now = (display_text(Field.from_data(one.forms[0])) for one in (name, new))
                warnings.add_warning(session, event, "number-reused", old=old, new=now)
            name.withdrawn = True
            session.names.save(name.id)
            session.pending.changed_names.add(name.id)
    return reused


def _former(name: Name, new: Name) -> int:
    """Which of the entities that its number once stood for this is, from 1; or 0."""
    earlier = (_as_name(name, Record.from_data(one["record"])) for one in name.former)
    return next((n for n, old in enumerate(earlier, 1) if not is_another_entity(old, new, believe_variants=False)), 0)


async def reset_reused(session: Session, name: Name, event: RecordChanged) -> None:
    """Detach a reused number from its old entity.

    The old decisions are kept, in case a revert brings that record back.
    """
    returning = _former(name, _as_name(name, event.record))
    past = (
        name.former.pop(returning - 1) if returning else FormerEntity(record={}, founded=[], decisions={}, barred=False)
    )
    assert name.record is not None
    leaving = FormerEntity(record=name.record, founded=name.founded, decisions=dict(name.decisions), barred=name.barred)
    name.former = [*name.former, leaving][-_MAX_FORMER:]
    partners = await session.names.fetch(name.decisions)
    same = [other for other in partners if name.decisions[other.id] == "same"]
    for other in partners:
        record_decision(session, name, other, None)
    for other in same[1:]:
        if other.id not in same[0].decisions:
            record_decision(session, same[0], other, "same")
    for other in await session.names.fetch(past["decisions"]):
        record_decision(session, name, other, past["decisions"][other.id])
    if name.authority and (authority := await session.authorities.get(name.authority)) and authority.live:
        authority.members = [id for id in authority.members if id != name.id]
        session.pending.to_cluster.update(authority.members)
        session.pending.to_recompose.add(authority.id)
    name.authority, name.founded, name.barred, name.followed = None, past["founded"], past["barred"], []
    session.names.save(name.id)
