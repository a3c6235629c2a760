"""Comparing two stored names, with the catalogue's own evidence."""

from collections.abc import Collection, Hashable
from functools import partial

import mustanad_names as matching
from mustanad_authority.domain import terms
from mustanad_authority.domain.model import Name
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.domain.reference_matching import with_references
from mustanad_authority.storage import candidate_index, census
from mustanad_authority.storage.session import Session


async def prefetch_evidence(session: Session, profiles: Collection[matching.Profile]) -> None:
    """Fetch what the catalogue knows that bears on comparing these."""
    await candidate_index.fetch_spellings(session, profiles)
    await census.fetch_counts(session, profiles)


def compare_names(session: Session, a: Name, b: Name) -> matching.Comparison:
    """Compare two stored names of any type. Call `prefetch_evidence` first."""
    if is_name(a) and is_name(b):
        x, y = session.profiles.of(a), session.profiles.of(b)
        key = partial(_grounds, session, x, y)
        return with_references(session.memo.keyed(key, matching.compare, x, y, session.spellings, session.census), a, b)
    if a.record is None or b.record is None or is_name(a) or is_name(b):
        return matching.Comparison(0.0, "apart")
    return terms.compare(a, b)


def worth_comparing(session: Session, x: matching.Profile, y: matching.Profile) -> bool:
    """Tell cheaply whether two names need a full comparison."""
    return session.memo.keyed(partial(_grounds, session, x, y), matching.worth_comparing, x, y, session.spellings)


def _grounds(session: Session, x: matching.Profile, y: matching.Profile) -> Hashable:
    """What a comparison rests on, but for how many people bear each word: a few batches hardly move that."""
    ours, theirs = session.memo.call(matching.spelling_words, x), session.memo.call(matching.spelling_words, y)
    spellings, taught = session.spellings, []
    for words, others in ((ours, theirs), (theirs, ours)):
        taught += [(word, other) for word in spellings.keys() & words for other in others if other in spellings[word]]
    shared = x.name.context.associates & y.name.context.associates
    worth = [(key, session.census.worth_of(key)) for key in sorted(shared)]
    return x, y, session.census.people, *sorted(taught), *worth
