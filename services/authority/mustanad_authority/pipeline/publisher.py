"""Building the state of each authority that changed, and sending it."""

import orjson

import mustanad_cataloguing as rules
from mustanad_authority.domain.composition import Draft
from mustanad_authority.domain.model import Authority
from mustanad_authority.domain.state import AuthorityState, RevisionState
from mustanad_authority.pipeline import references
from mustanad_authority.pipeline.step import step
from mustanad_authority.storage import statistics
from mustanad_authority.storage.session import Session
from mustanad_authority.storage.worklist import update_worklist
from mustanad_contracts.authorities import AuthorityChanged
from mustanad_marc.headings import authority_type, display_text
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.record import Record
from mustanad_runtime.pacing import paced


@step(needs="to_recompose drafts changed_counts", marks="renamed")
async def publish_authorities(session: Session) -> None:
    """Save each changed authority, and emit its state if that differs from the last event."""
    pending = session.pending
    changed = await session.authorities.fetch(sorted(pending.to_recompose | pending.changed_counts))
    await session.authorities.fetch(id for authority in changed for id in authority.replaced_by)
    tally = await session.meta(statistics.TALLY)
    async for authority in paced(changed):
        old = authority.state
        if draft := pending.drafts.get(authority.id):
            new = _live_state(session, authority, draft)
        elif authority.live:
            new = {**authority.published, "libraries": dict(sorted(authority.libraries.items()))}
        else:
            new = _retired_state(session, authority)
        if old and old["heading"] != new["heading"]:
            pending.renamed[authority.id] = old["heading"]
        if not old or _as_json(new) != _as_json(old):
            authority.state = {**new, "version": new["version"] + 1}
            session.work.emit(AuthorityChanged.model_validate(authority.state))
            statistics.count_authority(tally, old, new)
        update_worklist(session.work, authority)
        session.authorities.save(authority.id)


def _as_json(state: AuthorityState) -> bytes:
    """Serialise a state for comparing: a stored one has lists where a new one has tuples."""
    return orjson.dumps(state, option=orjson.OPT_SORT_KEYS)


def _live_state(session: Session, authority: Authority, draft: Draft) -> AuthorityState:
    record, related = references.with_references(session, authority, draft.record)
    authority.status = "established" if rules.record_status(record) == "established" else "provisional"
    return {
        **_revised_state(session, authority, record),
        "version": authority.state["version"] if authority.state else 0,
        "type": authority_type(draft.heading),
        "heading": display_text(draft.heading),
        "forms": draft.forms,
        "libraries": dict(sorted(authority.libraries.items())),
        "sources": draft.sources,
        "identifiers": draft.identifiers,
        "relations": related,
        "start_year": draft.years.start,
        "end_year": draft.years.end,
        "replaced_by": [],
        "absorbed": list(authority.absorbed),
        "rewriting": draft.rewriting,
        "private": draft.private,
    }


def _retired_state(session: Session, authority: Authority) -> AuthorityState:
    old = authority.published
    if (old["status"], old["replaced_by"]) == (authority.status, authority.replaced_by):
        return old
    successors = [
        (id, heading) for id in authority.replaced_by if (heading := rules.main_heading(session.record_of(id)))
    ]
    record = rules.deleted_record(
        authority.record,
        agency=OWN_CODE,
        when=session.now,
        successors=successors,
        reason=authority.deleted_because or "",
    )
    return {
        **old,
        **_revised_state(session, authority, record),
        "libraries": {},
        "sources": [],
        "relations": [],
        "absorbed": [],
        "rewriting": None,
        "replaced_by": list(authority.replaced_by),
    }


def _revised_state(session: Session, authority: Authority, record: Record) -> RevisionState:
    """Return a new revision if the record says anything new, and otherwise the old one."""
    old, now = authority.state, session.now.isoformat()
    if old and old["status"] == authority.status and _substance(authority.record) == _substance(record):
        return old
    return {
        "id": authority.id,
        "created": old["created"] if old else now,
        "updated": now,
        "revision": old["revision"] + 1 if old else 1,
        "status": authority.status,
        "record": record.to_data(),
    }


def _substance(record: Record) -> tuple[object, ...]:
    status = "" if record.leader[5] in "nc" else record.leader[5]
    return status, record.leader[6:], [control for control in record.controls if control[0] != "005"], record.fields
