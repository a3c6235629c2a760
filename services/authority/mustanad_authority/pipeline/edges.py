"""Comparing names. The result of a comparison is an edge, which both names hold."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import mustanad_names as matching
from mustanad_authority.domain import trust
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.domain.profiles import dates_in, is_name, is_personal_heading
from mustanad_authority.domain.rows import Clash, Edge
from mustanad_authority.pipeline.comparisons import compare_if_worthwhile, prefetch_evidence
from mustanad_authority.pipeline.decisions import record_decision
from mustanad_authority.pipeline.links import queue_relink
from mustanad_authority.pipeline.reference_matches import tied_names
from mustanad_authority.pipeline.step import step
from mustanad_authority.storage import candidate_index, warnings
from mustanad_authority.storage.session import Session
from mustanad_marc.headings import display_text
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field
from mustanad_names.comparing import has_something_in_common
from mustanad_runtime.pacing import paced
from mustanad_text.date_comparison import Agreement, compare_dates

#: A pair this probable is remembered, where a shared title or co-author may yet raise it.
_REMEMBER_FROM = 0.03
_MAX_EDGES = 64
_OWN_SCHEME = OWN_CODE.lower() + ":"


@step(needs="changed_names changed_contexts", marks="to_cluster heirs to_recompose to_propose")
async def update_edges(session: Session) -> None:
    """Index each changed name, compare it with its candidates, and store the results as edges."""
    pending = session.pending
    changed = await session.names.fetch(sorted(pending.changed_names))
    async for name in paced(changed):
        await _follow_own_id(session, name)
        _note_doubts(session, name)
    present = [name for name in changed if name.active and not name.solitary]
    await candidate_index.index_names(session, present)
    pairs = await _pairs(session, present)
    for name in await session.names.fetch(sorted(pending.changed_contexts)):
        pairs.update(_pair(name.id, other) for other in name.edges if name.active)
    absent = [name for name in changed if not name.active or name.solitary]
    await session.names.fetch(id for name in absent for id in name.edges)
    pairs = await _without_dated_apart(session, pairs)
    involved = await session.names.fetch(chain(*pairs))
    profiles = {name.id: session.profiles.of(name) async for name in paced(involved) if is_name(name)}
    await prefetch_evidence(session, profiles.values())
    async for one, other in paced(sorted(pairs)):
        a, b = session.names[one], session.names[other]
        # A name that is leaving now is still compared, so that its id can pass to the heading that replaces it.
        if not a.keys or not b.keys:
            continue
        found = compare_if_worthwhile(session, a, b, profiles)
        if found or other in a.edges:
            _set_edge(session, a, b, found)
    for name in absent:
        _remove_edges(session, name)
        for id in name.claimed:
            queue_relink(session, id)
    await candidate_index.index_names(session, absent)
    pending.to_cluster |= pending.changed_names
    pending.to_recompose |= {name.authority for name in changed if name.authority}


async def _without_dated_apart(session: Session, pairs: set[tuple[str, str]]) -> set[tuple[str, str]]:
    """Parsing its candidates is the dearest part of taking in a name, and their dates rule out many."""
    names = await session.names.fetch(chain(*pairs))
    headings = (name for name in names if is_personal_heading(name))
    dates = {n.id: found async for n in paced(headings) if (found := session.memo.of_object(dates_in, n.forms))}

    def ruled_out(a: Name, b: Name) -> bool:
        tied = b.id in a.edges or (a.identifiers and b.identifiers)
        return not tied and compare_dates(dates[a.id], dates[b.id]).agreement == Agreement.CONFLICT

    dated = [pair for pair in pairs if pair[0] in dates and pair[1] in dates]
    return pairs - {pair async for pair in paced(dated) if ruled_out(session.names[pair[0]], session.names[pair[1]])}


def _note_doubts(session: Session, name: Name) -> None:
    if name.origin == "heading" and len(name.forms) > 1:
        profile = session.profiles.of(name)
        doubted = sorted(conflict_key(profile.name.forms[index]) for index in matching.doubted_forms(profile))
        if name.authority and bool(doubted) != bool(name.doubted):
            queue_relink(session, name.id)
        name.doubted = doubted


def _pair(one: str, other: str) -> tuple[str, str]:
    return (one, other) if one < other else (other, one)


async def _pairs(session: Session, present: Sequence[Name]) -> set[tuple[str, str]]:
    names, others = [name for name in present if is_name(name)], [name for name in present if not is_name(name)]
    found = await candidate_index.shortlists(
        session.work, list(map(session.profiles.of, names)), [name.id for name in names]
    )
    found += await candidate_index.term_shortlists(session.work, others)
    shortlisted = zip(names + others, found, strict=True)
    pairs = {_pair(name.id, id) for name, ids in shortlisted for id in (*ids, *name.edges)}
    return pairs | {_pair(*pair) for pair in await tied_names(session, names)}


def _set_edge(session: Session, a: Name, b: Name, found: matching.Comparison | None) -> None:
    if a.identifiers and b.identifiers:
        shared = min(set(a.identifiers) & set(b.identifiers), default=None)
        unlike = shared and found and found.verdict == "propose" and found.reasons[0].code == "identifier"
        _set_clash(session, a, b, shared if unlike else None)
    old = a.edges.get(b.id)
    worth_keeping = found and found.score >= _REMEMBER_FROM and not (found.final and found.verdict == "apart")
    new = Edge(round(found.score, 6), found.verdict) if found and worth_keeping else None
    if new and not old and new.verdict != "link" and max(len(a.edges), len(b.edges)) >= _MAX_EDGES:
        return
    if new == old:
        return
    for name, other in ((a, b), (b, a)):
        if new:
            name.edges[other.id] = new
        else:
            del name.edges[other.id]
        session.names.save(name.id)
    verdicts = {edge.verdict for edge in (old, new) if edge}
    if "link" in verdicts:
        session.pending.to_cluster.update((a.id, b.id))
    if verdicts != {"apart"}:
        session.pending.to_propose.update((a.id, b.id))


def _set_clash(session: Session, a: Name, b: Name, identifier: str | None) -> None:
    """Note, or with None forget, that two unlike names share an identifier. Their records' libraries are told."""
    for name, other in ((a, b), (b, a)):
        clash = Clash(identifier, _text(other)) if identifier and len(name.clashes) < _MAX_EDGES else None
        if clash != name.clashes.get(other.id):
            name.clashes = {id: kept for id, kept in (name.clashes | {other.id: clash}).items() if kept}
            session.names.save(name.id)
            if clash and identifier and name.id in session.senders and not name.authority:
                warnings.add_warning(
                    session,
                    session.senders[name.id],
                    "id-of-another",
                    id=identifier,
                    new=_text(name),
                    old=clash.heading,
                )
            if name.uses and name.authority:
                queue_relink(session, name.id)


def _text(name: Name) -> str:
    return display_text(Field.from_data(name.forms[0])) if name.forms else ""


def _remove_edges(session: Session, name: Name) -> None:
    linked = [
        (score, id) for id, (score, verdict) in name.edges.items() if verdict == "link" and session.names[id].active
    ]
    linked = [
        (score, id) for score, id in linked if not trust.untrusted_sources(name, session.names[id], session.spellings)
    ]
    if linked:
        session.pending.heirs[name.id] = max(linked)[1]
    for id in list(name.edges):
        _set_edge(session, name, session.names[id], None)


async def _follow_own_id(session: Session, name: Name) -> None:
    """A $0 with one of our ids is a member's decision, taken once, unless the heading conflicts with the authority.

    If little but the $0 ties them, the name is made solitary, so that it joins no two people. If nothing else does, the
    id may have been left behind in a retyped field: the name gets its own authority, a proposal and a warning.
    """
    cited = [one.removeprefix(_OWN_SCHEME) for one in name.identifiers if one.startswith(_OWN_SCHEME)]
    if len(cited) != 1 or name.origin != "heading" or name.authority or name.decisions or not name.active:
        return
    authority = await session.resolve(cited[0])
    if authority is None or not authority.live:
        return
    members = [member for member in await session.members(authority) if member.type == name.type and is_name(member)]
    # Headings that came back from an export carry the same id, which must not be its own evidence.
    whole = session.profiles.of(name).name
    bare = matching.profile(replace(whole, identifiers=whole.identifiers - {_OWN_SCHEME + cited[0]}))
    found = [
        matching.compare(bare, session.profiles.of(member), session.spellings, session.census) for member in members
    ]
    alike = [member for member, one in zip(members, found, strict=True) if has_something_in_common(one)]
    if alike and all(_rests_on_untrusted_record(session, name, member) for member in alike):
        return  # As a decision, the record's word would reach other libraries' headings.
    agrees = any(one.verdict != "apart" for one in found)
    if members and (any(one.verdict == "link" for one in found) or not any(one.conflict for one in found)):
        closest = max(zip(members, found, strict=True), key=lambda pair: pair[1].score)[0]
        if not agrees and not any(map(has_something_in_common, found)):
            record_decision(session, name, members[0], "held")
            name.clashes[members[0].id] = Clash(_OWN_SCHEME + cited[0], authority.heading)
            _warn_of_id(session, name, authority)
            return
        name.solitary = not agrees
        for member in {closest.id: closest, members[0].id: members[0]}.values():
            record_decision(session, name, member, "same")
            name.followed.append(member.id)
    elif members:
        _warn_of_id(session, name, authority)


def _rests_on_untrusted_record(session: Session, name: Name, member: Name) -> bool:
    if not trust.is_untrusted(member):
        return member.asserted
    return not has_something_in_common(matching.compare(session.profiles.of(name), trust.heading_alone(member)))


def _warn_of_id(session: Session, name: Name, authority: Authority) -> None:
    if sender := session.senders.get(name.id):
        warnings.add_warning(session, sender, "id-of-another", id=authority.id, new=_text(name), old=authority.heading)
