"""Looking names up without changing anything."""

from collections.abc import Sequence
from typing import NamedTuple

import mustanad_names as rules
from mustanad_authority import candidates
from mustanad_authority.desk import Desk
from mustanad_authority.model import Authority
from mustanad_authority.profiles import is_name
from mustanad_authority.reading import name_id
from mustanad_runtime.pacing import paced

_MEMBERS_COMPARED = 8
_SERIOUS = 0.05


class Candidate(NamedTuple):
    authority: Authority
    score: float
    comparison: rules.Comparison


class Matched(NamedTuple):
    match: str | None
    """The authority that the name would be linked to unattended."""
    candidates: list[Candidate]


async def match_names(desk: Desk, queries: Sequence[rules.Name]) -> list[Matched]:
    profiles = [rules.profile(query) async for query in paced(queries)]
    shortlists = await candidates.shortlists(desk.work, profiles, [""] * len(profiles))
    twins = [name_id(query.type, query.forms, query.identifiers) for query in queries]
    found = await desk.names.fetch([*twins, *(id for ids in shortlists for id in ids)])
    authorities = await desk.authorities.fetch(name.authority for name in found if name.authority)
    found += await desk.names.fetch(id for one in authorities for id in one.members[:_MEMBERS_COMPARED])
    known = {name.id: desk.profiles.of(name) for name in found if name.active and name.authority and is_name(name)}
    await candidates.fetch_spellings(desk, [*profiles, *known.values()])
    answers = []
    async for profile, twin, shortlist in paced(zip(profiles, twins, shortlists, strict=True)):
        answers.append(_answer(desk, profile, twin, [id for id in (twin, *shortlist) if id in known], known))
    return answers


def _answer(desk: Desk, query: rules.Profile, twin: str, near: list[str], known: dict[str, rules.Profile]) -> Matched:
    members: dict[str, dict[str, rules.Profile]] = {}
    for id in near:
        members.setdefault(desk.names[id].authority or "", {})[id] = known[id]
    decision = rules.decide(query, {id: list(group.values()) for id, group in members.items()}, desk.spellings)
    # An authority's other names may fit better, or conflict. They are asked only where it is a serious candidate.
    serious = [one.id for one in decision.ranked if one.comparison.score >= _SERIOUS]
    unasked = [
        (id, name)
        for id in serious
        for name in desk.authorities[id].members[:_MEMBERS_COMPARED]
        if name in known and name not in members[id] and not desk.names[name].solitary
    ]
    if unasked:
        for id, name in unasked:
            members[id][name] = known[name]
        decision = rules.decide(query, {id: list(group.values()) for id, group in members.items()}, desk.spellings)
    # A heading that the catalogue has already would join that name, wherever it stands.
    match = desk.names[twin].authority if twin in known else decision.match
    ranked = sorted(decision.ranked, key=lambda one: one.id != match)
    return Matched(match, [Candidate(desk.authorities[id], score, comparison) for id, score, comparison in ranked])
