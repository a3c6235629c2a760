"""Composing the record of each authority that changed, and keeping the heading index in step."""

from collections.abc import Sequence
from functools import partial

import mustanad_cataloguing as rules
from mustanad_authority.domain import terms, trust
from mustanad_authority.domain.composition import Draft, compose
from mustanad_authority.domain.draft_reuse import draft_key, restamped
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.domain.reference_matching import agreed_matches, dates_conflict
from mustanad_authority.domain.rows import Holder, Pointer
from mustanad_authority.pipeline import references
from mustanad_authority.pipeline.links import queue_relink
from mustanad_authority.pipeline.step import step
from mustanad_authority.storage.session import Session
from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_marc.headings import display_text
from mustanad_marc.record import Field, Record
from mustanad_names import Lifespan, life_dates
from mustanad_runtime.pacing import paced


@step(needs="to_recompose", marks="to_recompose drafts")
async def compose_drafts(session: Session) -> None:
    """Compose and index each authority that changed, and then those whose references change with it."""
    policy = await session.policy()
    drafts = session.pending.drafts
    waiting = set(session.pending.to_recompose)
    while waiting:
        authorities = await session.authorities.fetch(sorted(waiting))
        names = await session.names.fetch(id for one in authorities if one.live for id in one.members)
        await session.fetch_entities(id for name in names if name.references for id in name.matches)
        entries = []
        async for authority in paced(authorities):
            keys, pointers = {}, {}
            if authority.live:
                members = [session.names[id] for id in authority.members]
                claimed = await _claimed(session, members)
                years = _years(session, members)
                entities = _entities(session, members)
                given = authority, members, years, session.now, policy, claimed, entities
                draft = session.memo.keyed(partial(draft_key, *given), compose, *given)
                drafts[authority.id] = restamped(draft, authority.id, session.now)
                authority.references, authority.supplied = [one.id for one in entities], draft.supplied
                keys = references.id_keys(authority, draft) | session.memo.of_object(references.form_keys, draft)
                pointers = session.memo.of_object(references.pointers, draft)
                keys = _within_trust(keys, members)
            entries.append((authority, keys, pointers))
        await session.headings.fetch({key for one, *_ in entries for key in (*one.keys, *one.pointers)})
        await session.headings.fetch({key for _, keys, pointers in entries for key in (*keys, *pointers)})
        moved = set()
        async for authority, keys, pointers in paced(entries):
            moved |= _update_index(session, authority, keys, pointers, drafts.get(authority.id))
        waiting = moved - session.pending.to_recompose
        session.pending.to_recompose |= waiting
    described = (session.authorities[id] for id in drafts)
    await session.authorities.fetch(
        id for one in described for id in references.neighbours(session, one.keys, one.pointers)
    )


async def _claimed(session: Session, members: Sequence[Name]) -> list[Name]:
    """The headings of other authorities of which some uses are linked here."""
    return await session.names.fetch(id for name in members for id in name.claimed)


def _entities(session: Session, members: Sequence[Name]) -> list[ReferenceEntity]:
    """An undated name may match an entity that the dated name beside it shows to be someone else."""
    entities = [session.entities[id] for id in agreed_matches(members) if id in session.entities]
    profiles = [session.profiles.of(name) for name in members if entities and name.active and is_name(name)]
    return [entity for entity in entities if not any(dates_conflict(profile, entity) for profile in profiles)]


def _within_trust(keys: dict[str, Holder], members: Sequence[Name]) -> dict[str, Holder]:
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
        key: held._replace(only_for=tuple(only_for.get(key, ())), owners=tuple(sorted(set(owners))))
        if key[0] == "t"
        else held
        for key, held in keys.items()
    }


def _update_index(
    session: Session,
    authority: Authority,
    keys: dict[str, Holder],
    pointers: dict[str, Pointer],
    draft: Draft | None,
) -> set[str]:
    """Returns the other authorities whose references may have changed."""
    renamed = draft is None or display_text(draft.heading) != authority.heading
    moved = set()
    if renamed or keys != authority.keys or pointers != authority.pointers:
        everything = authority.keys | keys
        moved = references.neighbours(session, everything, authority.pointers | pointers)
        # A second holder makes a key ambiguous, and takes the references from the first.
        moved |= {id for key in everything if session.headings.referrers(key) for id in session.headings.holders(key)}
    if any(key[0] == "t" for key in (*keys, *authority.keys)):
        forms = [*(authority.state["forms"] if authority.state else ()), *(draft.forms if draft else ())]
        roots = {key for form in forms for key in terms.leading_keys(Field.from_data(form["field"]))[-1:]}
        if keys != authority.keys or draft is None or _controls(draft.record) != _controls(authority.record):
            for key in roots | {key for key in (*keys, *authority.keys) if key[0] == "t"}:
                queue_relink(session, key)
    session.headings.replace_keys(authority.id, authority.keys, keys)
    session.headings.replace_pointers(authority.id, authority.pointers, pointers)
    authority.keys, authority.pointers = keys, pointers
    return moved


def _controls(record: Record) -> tuple[object, ...]:
    uses, publishers = rules.allowed_uses(record), record.tagged("643")
    return uses, rules.record_thesaurus(record), rules.is_former_place(record), publishers


def _years(session: Session, members: Sequence[Name]) -> Lifespan:
    """The fullest dates that the best name gives."""
    spans = [
        span
        for name in members[:20]
        if name.active and is_name(name) and (span := life_dates(session.profiles.of(name)))
    ]
    return min(spans, key=lambda span: span.count(None), default=Lifespan(None, None))
