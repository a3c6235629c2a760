"""Keeping the edges between names true as names come, change and go."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import chain

import mustanad_names as matching
from mustanad_authority.domain import terms, trust
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.domain.profiles import is_name, stated_dates
from mustanad_authority.pipeline.decisions import decide
from mustanad_authority.pipeline.links import link_again
from mustanad_authority.storage import candidate_index, census, warnings
from mustanad_authority.storage.session import Desk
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


async def prepare(desk: Desk, profiles: Collection[matching.Profile]) -> None:
    """Fetch what the catalogue knows that bears on comparing these."""
    await candidate_index.fetch_spellings(desk, profiles)
    await census.fetch_counts(desk, profiles)


def compare(desk: Desk, a: Name, b: Name) -> matching.Comparison:
    if is_name(a) and is_name(b):
        return matching.compare(desk.profiles.of(a), desk.profiles.of(b), desk.spellings, desk.census)
    if a.record is None or b.record is None or is_name(a) or is_name(b):
        return matching.Comparison(0.0, "apart")
    return terms.compare(a, b)


async def update_edges(desk: Desk) -> None:
    agenda = desk.agenda
    reformed = await desk.names.fetch(sorted(agenda.reformed))
    async for name in paced(reformed):
        await _follow_own_id(desk, name)
        _note_doubts(desk, name)
    present = [name for name in reformed if name.active and not name.solitary]
    await candidate_index.file_names(desk, present)
    pairs = await _pairs(desk, present)
    for name in await desk.names.fetch(sorted(agenda.recontexted)):
        pairs.update(_pair(name.id, other) for other in name.edges if name.active)
    absent = [name for name in reformed if not name.active or name.solitary]
    await desk.names.fetch(id for name in absent for id in name.edges)
    pairs = await _without_dated_apart(desk, pairs)
    involved = await desk.names.fetch(chain(*pairs))
    profiles = {name.id: desk.profiles.of(name) async for name in paced(involved) if is_name(name)}
    await prepare(desk, profiles.values())
    async for one, other in paced(sorted(pairs)):
        a, b = desk.names[one], desk.names[other]
        # A name that is leaving now is still compared, so that its id can pass to the heading that replaces it.
        if not a.keys or not b.keys:
            continue
        if one not in profiles or other not in profiles:
            _set_edge(desk, a, b, compare(desk, a, b))
        elif matching.worth_comparing(profiles[one], profiles[other], desk.spellings):
            _set_edge(desk, a, b, matching.compare(profiles[one], profiles[other], desk.spellings, desk.census))
        elif other in a.edges:
            _set_edge(desk, a, b, None)
    for name in absent:
        _retire(desk, name)
        for id in name.claimed:
            link_again(desk, id)
    await candidate_index.file_names(desk, absent)
    agenda.regroup |= agenda.reformed
    agenda.describe |= {name.authority for name in reformed if name.authority}


async def _without_dated_apart(desk: Desk, pairs: set[tuple[str, str]]) -> set[tuple[str, str]]:
    """Parsing its candidates is the dearest part of taking in a name, and their dates rule out many."""
    names = await desk.names.fetch(chain(*pairs))
    dates = {name.id: found async for name in paced(names) if (found := stated_dates(name))}

    def ruled_out(a: Name, b: Name) -> bool:
        tied = b.id in a.edges or (a.identifiers and b.identifiers)
        return not tied and compare_dates(dates[a.id], dates[b.id]).agreement == Agreement.CONFLICT

    dated = [pair for pair in pairs if pair[0] in dates and pair[1] in dates]
    return pairs - {pair async for pair in paced(dated) if ruled_out(desk.names[pair[0]], desk.names[pair[1]])}


def _note_doubts(desk: Desk, name: Name) -> None:
    if name.origin == "heading" and len(name.forms) > 1:
        profile = desk.profiles.of(name)
        doubted = sorted(conflict_key(profile.name.forms[index]) for index in matching.doubted_forms(profile))
        if name.authority and bool(doubted) != bool(name.doubted):
            link_again(desk, name.id)
        name.doubted = doubted


def _pair(one: str, other: str) -> tuple[str, str]:
    return (one, other) if one < other else (other, one)


async def _pairs(desk: Desk, present: Sequence[Name]) -> set[tuple[str, str]]:
    names, others = [name for name in present if is_name(name)], [name for name in present if not is_name(name)]
    found = await candidate_index.shortlists(desk.work, list(map(desk.profiles.of, names)), [name.id for name in names])
    found += await candidate_index.term_shortlists(desk.work, others)
    shortlisted = zip(names + others, found, strict=True)
    return {_pair(name.id, id) for name, ids in shortlisted for id in (*ids, *name.edges)}


def _set_edge(desk: Desk, a: Name, b: Name, found: matching.Comparison | None) -> None:
    if a.identifiers and b.identifiers:
        shared = min(set(a.identifiers) & set(b.identifiers), default=None)
        unlike = shared and found and found.verdict == "propose" and found.reasons[0].code == "identifier"
        _set_clash(desk, a, b, shared if unlike else None)
    old = a.edges.get(b.id)
    worth_keeping = found and found.score >= _REMEMBER_FROM and not (found.final and found.verdict == "apart")
    new = (round(found.score, 6), found.verdict) if found and worth_keeping else None
    if new and not old and new[1] != "link" and max(len(a.edges), len(b.edges)) >= _MAX_EDGES:
        return
    if new == (old and tuple(old)):
        return
    for name, other in ((a, b), (b, a)):
        if new:
            name.edges[other.id] = new
        else:
            del name.edges[other.id]
        desk.names.keep(name.id)
    verdicts = {edge[1] for edge in (old, new) if edge}
    if "link" in verdicts:
        desk.agenda.regroup.update((a.id, b.id))
    if verdicts != {"apart"}:
        desk.agenda.propose.update((a.id, b.id))


def _set_clash(desk: Desk, a: Name, b: Name, identifier: str | None) -> None:
    """Note, or with None forget, that two unlike names share an identifier. Their records' libraries are told."""
    for name, other in ((a, b), (b, a)):
        clash = [identifier, _text(other)] if identifier and len(name.clashes) < _MAX_EDGES else None
        if clash != name.clashes.get(other.id):
            name.clashes = {id: kept for id, kept in (name.clashes | {other.id: clash}).items() if kept}
            desk.names.keep(name.id)
            if clash and identifier and name.id in desk.senders and not name.authority:
                warnings.warn(
                    desk, desk.senders[name.id], "id-of-another", id=identifier, new=_text(name), old=clash[1]
                )
            if name.uses and name.authority:
                link_again(desk, name.id)


def _text(name: Name) -> str:
    return display_text(Field.from_data(name.forms[0])) if name.forms else ""


def _retire(desk: Desk, name: Name) -> None:
    linked = [(score, id) for id, (score, verdict) in name.edges.items() if verdict == "link" and desk.names[id].active]
    linked = [(score, id) for score, id in linked if not trust.rests_on_word_of(name, desk.names[id], desk.spellings)]
    if linked:
        desk.agenda.heirs[name.id] = max(linked)[1]
    for id in list(name.edges):
        _set_edge(desk, name, desk.names[id], None)


async def _follow_own_id(desk: Desk, name: Name) -> None:
    """A $0 with one of our ids is a member's decision, taken once, unless the heading conflicts with the authority.

    If little but the $0 ties them, the name is made solitary, so that it joins no two people. If nothing else does, the
    id may have been left behind in a retyped field: the name gets its own authority, a proposal and a warning.
    """
    cited = [one.removeprefix(_OWN_SCHEME) for one in name.identifiers if one.startswith(_OWN_SCHEME)]
    if len(cited) != 1 or name.origin != "heading" or name.authority or name.decisions or not name.active:
        return
    authority = await desk.resolve(cited[0])
    if authority is None or not authority.live:
        return
    members = [member for member in await desk.members(authority) if member.type == name.type and is_name(member)]
    # Headings that came back from an export carry the same id, which must not be its own evidence.
    whole = desk.profiles.of(name).name
    bare = matching.profile(replace(whole, identifiers=whole.identifiers - {_OWN_SCHEME + cited[0]}))
    found = [matching.compare(bare, desk.profiles.of(member), desk.spellings, desk.census) for member in members]
    alike = [member for member, one in zip(members, found, strict=True) if has_something_in_common(one)]
    if alike and all(_only_on_its_word(desk, name, member) for member in alike):
        return  # As a decision, the record's word would reach other libraries' headings.
    agrees = any(one.verdict != "apart" for one in found)
    if members and (any(one.verdict == "link" for one in found) or not any(one.conflict for one in found)):
        closest = max(zip(members, found, strict=True), key=lambda pair: pair[1].score)[0]
        if not agrees and not any(map(has_something_in_common, found)):
            decide(desk, name, members[0], "held")
            name.clashes[members[0].id] = [_OWN_SCHEME + cited[0], authority.heading]
            _warn_of_id(desk, name, authority)
            return
        name.solitary = not agrees
        for member in {closest.id: closest, members[0].id: members[0]}.values():
            decide(desk, name, member, "same")
            name.followed.append(member.id)
    elif members:
        _warn_of_id(desk, name, authority)


def _only_on_its_word(desk: Desk, name: Name, member: Name) -> bool:
    if not trust.is_untrusted(member):
        return member.asserted
    return not has_something_in_common(matching.compare(desk.profiles.of(name), trust.heading_alone(member)))


def _warn_of_id(desk: Desk, name: Name, authority: Authority) -> None:
    if sender := desk.senders.get(name.id):
        warnings.warn(desk, sender, "id-of-another", id=authority.id, new=_text(name), old=authority.heading)
