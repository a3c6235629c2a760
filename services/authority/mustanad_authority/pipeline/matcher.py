"""Looking names up without changing anything."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import mustanad_names as rules
from mustanad_authority.domain.extraction import name_id
from mustanad_authority.domain.model import Authority
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.pipeline.comparisons import prefetch_evidence
from mustanad_authority.storage import candidate_index
from mustanad_authority.storage.session import Session
from mustanad_runtime.pacing import paced

_MEMBERS_COMPARED = 8
_SERIOUS = 0.05


class Candidate(NamedTuple):
    """An authority that a name may belong to."""

    authority: Authority
    score: float
    comparison: rules.Comparison


class Matched(NamedTuple):
    """The answer for one name."""

    match: str | None
    """The authority that the name would be linked to unattended."""
    candidates: list[Candidate]


_Compared = dict[str, dict[str, rules.Comparison]]
"""A query's comparisons, by authority and name."""


async def match_names(session: Session, queries: Sequence[rules.Name]) -> list[Matched]:
    """Find the ranked candidates of each name, and the authority that it would be linked to."""
    profiles = [rules.profile(query) async for query in paced(queries)]
    shortlists = await candidate_index.shortlists(session.work, profiles, [""] * len(profiles))
    twins = [name_id(query.type, query.forms, query.identifiers) for query in queries]
    compared: list[_Compared] = [{} for _ in queries]
    await _compare(session, profiles, [[twin, *ids] for twin, ids in zip(twins, shortlists, strict=True)], compared)
    await session.authorities.fetch(id for found in compared for id in found)
    # An authority's other names may fit better, or conflict. They are asked only where it is a serious candidate.
    others = [_unasked_members(session, found) for found in compared]
    await session.names.fetch(chain.from_iterable(others))
    await _compare(
        session, profiles, [[id for id in ids if not session.names[id].solitary] for ids in others], compared
    )
    return [_answer(session, twin, found) async for twin, found in paced(zip(twins, compared, strict=True))]


async def _compare(
    session: Session, queries: Sequence[rules.Profile], wanted: Sequence[Sequence[str]], compared: Sequence[_Compared]
) -> None:
    """Add to each query's comparisons those with the names wanted for it."""
    names = await session.names.fetch(chain.from_iterable(wanted))
    known = {
        name.id: (name.authority, session.profiles.of(name))
        async for name in paced(names)
        if name.active and name.authority and is_name(name)
    }
    await prefetch_evidence(session, [*queries, *(profile for _, profile in known.values())])
    async for query, ids, found in paced(zip(queries, wanted, compared, strict=True)):
        for id in dict.fromkeys(ids):
            if id in known:
                authority, profile = known[id]
                found.setdefault(authority, {})[id] = rules.compare(query, profile, session.spellings, session.census)


def _unasked_members(session: Session, found: _Compared) -> list[str]:
    return [
        member
        for id, asked in found.items()
        if any(one.score >= _SERIOUS for one in asked.values())
        for member in session.authorities[id].members[:_MEMBERS_COMPARED]
        if member not in asked
    ]


def _answer(session: Session, twin: str, found: _Compared) -> Matched:
    decision = rules.choose({id: list(asked.values()) for id, asked in found.items()})
    # A heading that the catalogue has already would join that name, wherever it stands.
    match = next((id for id, asked in found.items() if twin in asked), decision.match)
    ranked = sorted(decision.ranked, key=lambda one: one.id != match)
    return Matched(match, [Candidate(session.authorities[id], score, comparison) for id, score, comparison in ranked])
