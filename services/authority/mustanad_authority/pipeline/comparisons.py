"""Comparing two stored names, with the catalogue's own evidence."""

from collections.abc import Collection, Hashable, Mapping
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
        return with_references(_compare(session, session.profiles.of(a), session.profiles.of(b)), a, b)
    if a.record is None or b.record is None or is_name(a) or is_name(b):
        return matching.Comparison(0.0, "apart")
    return terms.compare(a, b)


def compare_if_worthwhile(
    session: Session, a: Name, b: Name, profiles: Mapping[str, matching.Profile]
) -> matching.Comparison | None:
    """Compare two names, unless a glance shows that they are two. `profiles` has those that are not terms."""
    x, y = profiles.get(a.id), profiles.get(b.id)
    if x is None or y is None or (a.references and a.matches & b.matches):
        return compare_names(session, a, b)
    found = session.memo.keyed(partial(_grounds, session, x, y), _screened, x, y, session)
    return found and with_references(found, a, b)


def _screened(x: matching.Profile, y: matching.Profile, session: Session) -> matching.Comparison | None:
    if not matching.worth_comparing(x, y, session.spellings):
        return None
    return _compare(session, x, y)


def _compare(session: Session, x: matching.Profile, y: matching.Profile) -> matching.Comparison:
    key = partial(_grounds, session, x, y)
    return session.memo.keyed(key, matching.compare, x, y, session.spellings, session.census)


def _grounds(session: Session, x: matching.Profile, y: matching.Profile) -> Hashable:
    """What a comparison rests on, but for how many people bear each word: a few batches hardly move that."""
    ours, theirs = (session.memo.call(matching.spelling_words, profile) for profile in (x, y))
    spellings, taught = session.spellings, []
    for words, others in ((ours, theirs), (theirs, ours)):
        for word in spellings.keys() & words:
            taught += [(word, other) for other in others if other in spellings[word]]
    shared = x.name.context.associates & y.name.context.associates
    worth = [(key, session.census.worth_of(key)) for key in sorted(shared)]
    return x, y, session.census.people, *sorted(taught), *worth
