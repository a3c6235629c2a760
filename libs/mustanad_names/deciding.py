"""Ranks the authorities that a name may belong to, and says whether the best can be taken unattended."""

from collections.abc import Mapping, Sequence

from mustanad_names.census import NO_CENSUS, Census
from mustanad_names.comparing import compare
from mustanad_names.profiles import Profile
from mustanad_names.values import LINK_FROM, Comparison, Decision, Ranked, Spellings, odds


def decide(
    query: Profile,
    candidates: Mapping[str, Sequence[Profile]],
    spellings: Spellings | None = None,
    census: Census = NO_CENSUS,
) -> Decision:
    """Rank the authorities that a name may belong to, and choose one if it is safe to link.

    `candidates` maps an authority's id to its members.
    """
    return choose(
        {id: [compare(query, one, spellings, census) for one in members] for id, members in candidates.items()}
    )


def choose(comparisons: Mapping[str, Sequence[Comparison]]) -> Decision:
    """Rank and choose as `decide` does, from the comparisons of one name with the members of each authority."""
    best, barred = {}, set()
    for authority in sorted(comparisons):
        if found := comparisons[authority]:
            best[authority] = max(found, key=lambda one: (one.verdict == "link", one.score))
            if any(one.conflict for one in found):
                barred.add(authority)
    claims = {authority: odds(max(one.score, one.before_doubts)) for authority, one in best.items()}
    total = 1 + sum(claims.values())
    ranked = [Ranked(id, claims[id] / total * _kept(one), one) for id, one in best.items()]
    ranked.sort(key=lambda one: -one.score)
    if ranked and ranked[0].score >= LINK_FROM and ranked[0].comparison.verdict == "link":
        return Decision(ranked, None if ranked[0].id in barred else ranked[0].id)
    return Decision(ranked, None)


def _kept(found: Comparison) -> float:
    return found.score / found.before_doubts if found.before_doubts > found.score else 1.0
