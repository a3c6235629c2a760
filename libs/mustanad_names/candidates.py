"""Chooses, from the names filed under a name's probe keys, the few that are worth comparing."""

from collections.abc import Collection, Mapping
from math import log

from mustanad_names.profiles import Profile

#: A list of this many names under one key is full: the key is too common to say anything.
MAX_POSTING = 200
SHORTLIST = 10
# A name that shares much less than the best candidate does is not compared.
_SHARE_OF_BEST = 0.2
_PLENTY = 2
_WEIGHTS = {size: log(2 * MAX_POSTING / size) ** 2 for size in range(1, MAX_POSTING)}


def shortlist(p: Profile, postings: Mapping[str, Collection[str]], limit: int = SHORTLIST, own: str = "") -> list[str]:
    """The ids worth comparing with `p`, best first. `postings` gives the ids filed under each of its probe keys.

    Where `p` is itself filed, `own` is its id, which does not count.
    """
    shared: dict[str, float] = {}
    sizes = [(len(ids) - (own in ids), key) for key, ids in postings.items() if len(ids) < MAX_POSTING]
    for size, key in sorted(sizes):
        if not size:
            continue
        weight = _WEIGHTS[size]
        # Once rarer keys have given plenty of candidates, a common one only helps to rank them.
        enough = size > limit and len(shared) > _PLENTY * limit
        for one in shared.keys() & postings[key] if enough else postings[key]:
            shared[one] = shared.get(one, 0.0) + weight
        shared.pop(own, None)
    least = _SHARE_OF_BEST * max(shared.values(), default=0.0)
    return [one for _, one in sorted([(-weight, one) for one, weight in shared.items() if weight >= least])[:limit]]
