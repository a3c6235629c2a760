"""Describing the authorities that changed, and sending their state."""

from collections.abc import Sequence
from typing import Any

import orjson

import mustanad_cataloguing as rules
from mustanad_authority.domain import terms, trust
from mustanad_authority.domain.composition import Draft, compose
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.pipeline import references
from mustanad_authority.pipeline.links import link_again
from mustanad_authority.storage import statistics
from mustanad_authority.storage.heading_index import KeyIndex
from mustanad_authority.storage.session import Desk
from mustanad_contracts.authorities import AuthorityChanged
from mustanad_marc.headings import authority_type, display_text
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.record import Field, Record
from mustanad_names import Lifespan, life_dates
from mustanad_runtime.pacing import paced


async def draft_all(desk: Desk, index: KeyIndex) -> dict[str, Draft]:
    """Compose and file each authority that changed, and then those whose references that moves."""
    policy = await desk.policy()
    drafts: dict[str, Draft] = {}
    waiting = set(desk.agenda.describe)
    while waiting:
        authorities = await desk.authorities.fetch(sorted(waiting))
        await desk.names.fetch(id for authority in authorities if authority.live for id in authority.members)
        filings = []
        async for authority in paced(authorities):
            keys, pointers = {}, {}
            if authority.live:
                members = [desk.names[id] for id in authority.members]
                claimed = await _claimed(desk, members)
                years = _years(desk, members)
                draft = drafts[authority.id] = compose(authority, members, years, desk.now, policy, claimed)
                index.drafts[authority.id] = draft.record
                keys, pointers = references.own_keys(authority, draft), references.pointers(draft)
                keys = _within_trust(keys, members)
            filings.append((authority, keys, pointers))
        await index.fetch({key for one, *_ in filings for key in (*one.keys, *one.pointers)})
        await index.fetch({key for _, keys, pointers in filings for key in (*keys, *pointers)})
        moved = set()
        async for authority, keys, pointers in paced(filings):
            moved |= _refile(desk, index, authority, keys, pointers, drafts.get(authority.id))
        waiting = moved - desk.agenda.describe
        desk.agenda.describe |= waiting
    described = (desk.authorities[id] for id in drafts)
    await desk.authorities.fetch(id for one in described for id in references.neighbours(index, one.keys, one.pointers))
    return drafts


async def _claimed(desk: Desk, members: Sequence[Name]) -> list[Name]:
    """The headings of other authorities of which some uses are linked here."""
    return await desk.names.fetch(id for name in members for id in name.claimed)


def _within_trust(keys: dict[str, list[Any]], members: Sequence[Name]) -> dict[str, list[Any]]:
    """The key of a term gains the libraries that it holds for, where that is not all, and those whose own it is."""
    if not any(map(trust.is_untrusted, members)) or is_name(members[0]):
        return keys
    only_for = trust.term_keys_by_library(members)
    owners = (
        []
        if any(name.active and not trust.is_untrusted(name) for name in members)
        else [n.library for n in members if n.active]
    )
    return {
        key: [*held, only_for.get(key, []), sorted(set(owners))] if key[0] == "t" else held
        for key, held in keys.items()
    }


def _refile(
    desk: Desk,
    index: KeyIndex,
    authority: Authority,
    keys: dict[str, list[Any]],
    pointers: dict[str, list[Any]],
    draft: Draft | None,
) -> set[str]:
    """Returns the other authorities whose references may have changed."""
    renamed = draft is None or display_text(draft.heading) != authority.heading
    moved = set()
    if renamed or keys != authority.keys or pointers != authority.pointers:
        everything = authority.keys | keys
        moved = references.neighbours(index, everything, authority.pointers | pointers)
        # A second holder makes a key ambiguous, and takes the references from the first.
        moved |= {id for key in everything if index.referrers(key) for id in index.holders(key)}
    if any(key[0] == "t" for key in (*keys, *authority.keys)):
        forms = [*authority.state.get("forms", ()), *(draft.forms if draft else ())]
        roots = {key for form in forms for key in terms.leading_keys(Field.from_data(form["field"]))[-1:]}
        if keys != authority.keys or draft is None or _controls(draft.record) != _controls(authority.record):
            for key in roots | {key for key in (*keys, *authority.keys) if key[0] == "t"}:
                link_again(desk, key)
    index.update("holders", authority.id, authority.keys, keys)
    index.update("referrers", authority.id, authority.pointers, pointers)
    authority.keys, authority.pointers = keys, pointers
    return moved


def _controls(record: Record) -> tuple[object, ...]:
    return rules.allowed_uses(record), rules.record_thesaurus(record), rules.is_former_place(record)


def _years(desk: Desk, members: Sequence[Name]) -> Lifespan:
    """The fullest dates that the best name gives."""
    spans = [
        span for name in members[:20] if name.active and is_name(name) and (span := life_dates(desk.profiles.of(name)))
    ]
    return min(spans, key=lambda span: span.count(None), default=Lifespan(None, None))


async def send_authorities(desk: Desk, index: KeyIndex, drafts: dict[str, Draft]) -> None:
    changed = await desk.authorities.fetch(sorted(desk.agenda.describe | desk.agenda.recount))
    await desk.authorities.fetch(id for authority in changed for id in authority.replaced_by)
    tally = await desk.meta(statistics.TALLY)
    async for authority in paced(changed):
        old = authority.state
        if draft := drafts.get(authority.id):
            new = _living(desk, index, authority, draft)
        elif authority.live:
            new = old | {"libraries": dict(sorted(authority.libraries.items()))}
        else:
            new = _ended(desk, index, authority)
        if old and old["heading"] != new["heading"]:
            desk.agenda.renamed[authority.id] = old["heading"]
        if not old or _as_json(new) != _as_json(old):
            authority.state = new | {"version": old.get("version", 0) + 1}
            desk.work.emit(AuthorityChanged.model_validate(authority.state))
            statistics.count_authority(tally, old, new)
        desk.authorities.keep(authority.id)


def _as_json(state: dict[str, Any]) -> bytes:
    """A stored state has lists where a new one has tuples."""
    return orjson.dumps(state, option=orjson.OPT_SORT_KEYS)


def _living(desk: Desk, index: KeyIndex, authority: Authority, draft: Draft) -> dict[str, Any]:
    record, related = references.with_references(index, authority, draft.record)
    authority.status = "established" if rules.record_status(record) == "established" else "provisional"
    return _revised(desk, authority, record) | {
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


def _ended(desk: Desk, index: KeyIndex, authority: Authority) -> dict[str, Any]:
    old = authority.state
    if (old["status"], old["replaced_by"]) == (authority.status, authority.replaced_by):
        return old
    successors = [(id, heading) for id in authority.replaced_by if (heading := rules.main_heading(index.record(id)))]
    record = rules.deleted_record(
        authority.record, agency=OWN_CODE, when=desk.now, successors=successors, reason=authority.deleted_because or ""
    )
    emptied: dict[str, Any] = {"libraries": {}, "sources": [], "relations": [], "absorbed": [], "rewriting": None}
    return _revised(desk, authority, record) | emptied | {"replaced_by": list(authority.replaced_by)}


def _revised(desk: Desk, authority: Authority, record: Record) -> dict[str, Any]:
    """The old state, with a new revision if the record says anything new."""
    old, now = authority.state, desk.now.isoformat()
    if old and old["status"] == authority.status and _substance(authority.record) == _substance(record):
        return old
    first = {"id": authority.id, "created": now}
    revised = {"revision": old.get("revision", 0) + 1, "updated": now, "status": authority.status}
    return first | old | revised | {"record": record.to_data()}


def _substance(record: Record) -> tuple[object, ...]:
    status = "" if record.leader[5] in "nc" else record.leader[5]
    return status, record.leader[6:], [control for control in record.controls if control[0] != "005"], record.fields
