"""Partitions linked names into entities, so that no chain of links joins two names that cannot be one.

Every pair of names that a join would bring together is compared. That takes quadratic time, so in a *crowd*, where very
many names are linked to one another, a few stand for the rest: the two longest, and one for each set of dates.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations

from mustanad_marc.keys import conflict_key
from mustanad_names.comparing import compare, established_apart
from mustanad_names.profiles import Profile, life_dates
from mustanad_names.values import Spellings, odds

#: A name takes sides between two incompatible names only if the odds on one are this many times those on the other.
CLEAR_LEAD = 4.0
_MORE_LIKELY_THAN_NOT = 0.5
#: More names than this, connected by links, are a crowd.
CROWD = 120
#: In a crowd, so many of a group's longest names stand for it, whatever their dates.
_LONGEST_FEW = 2
#: In a crowd, a name's doubt is judged among so many of its best neighbours that have different dates.
_MAX_RIVALS = 12

_Pair = tuple[str, str]


def _pair(one: str, other: str) -> _Pair:
    return (one, other) if one < other else (other, one)


class _Partition:
    def __init__(
        self,
        profiles: Mapping[str, Profile],
        links: Mapping[_Pair, float],
        different: Iterable[_Pair],
        spellings: Spellings | None,
    ) -> None:
        self.group = {one: [one] for one in profiles}
        self.neighbours: dict[str, dict[str, float]] = {one: {} for one in profiles}
        for (one, other), score in links.items():
            self.neighbours[one][other] = self.neighbours[other][one] = score
        self._profiles, self._spellings = profiles, spellings
        self._incompatible = {_pair(*pair): True for pair in different}
        self._known_dates: dict[str, object] = {}
        self._crowded = _crowds(self.neighbours)
        self._stand_ins: dict[str, list[str]] = {}
        """For each joined group in a crowd, under its first name: those that stand for it."""
        self._barred = self._bars() if self._crowded else {}
        """For each group, under its first name: the names that a decision or a library's own records keep out of it."""
        self._probably_one: set[_Pair] = set()
        """Rivals that only a rule keeps apart. A name that fits both is not in doubt for that."""

    def incompatible(self, one: str, other: str) -> bool:
        if self.group[one] is self.group[other]:
            return False
        pair = _pair(one, other)
        if pair not in self._incompatible:
            self._incompatible[pair] = self._judge(one, other)
        return self._incompatible[pair]

    def _judge(self, one: str, other: str) -> bool:
        a, b = self._profiles[one], self._profiles[other]
        if established_apart(a, b):
            return True
        if other in self.neighbours[one]:
            return False
        found = compare(a, b, self._spellings)
        if found.score > _MORE_LIKELY_THAN_NOT and not found.conflict:
            self._probably_one.add(_pair(one, other))
        return found.conflict or (found.rivals and not self._vouched(one, other))

    def _vouched(self, one: str, other: str) -> bool:
        """Both are linked to an 880 pair or a record with tracings, which may well hold names that look like rivals."""
        shared = self.neighbours[one].keys() & self.neighbours[other].keys()
        return any(self._traces_both(between, one, other) for between in shared)

    def _traces_both(self, between: str, one: str, other: str) -> bool:
        middle, ends = self._profiles[between], (self._profiles[one], self._profiles[other])
        if all(middle.name.identifiers & end.name.identifiers for end in ends):
            return True
        paired = set(map(conflict_key, middle.name.forms))
        if len(paired) > 1 and all(paired.issuperset(map(conflict_key, end.name.forms)) for end in ends):
            return True
        if middle.name.type != "person" or not middle.name.variants:
            return bool(middle.name.variants)
        return any(reason.code == "traced" for end in ends for reason in compare(middle, end, self._spellings).reasons)

    def may_join(self, one: str, other: str) -> bool:
        ours, theirs = sorted((self.group[one], self.group[other]), key=len)
        if ours is theirs:
            return True
        if one in self._crowded:
            if any(self.group.get(name) is theirs for name in self._barred.get(ours[0], ())):
                return False
            ours, theirs = ([end, *self._stand_ins.get(self.group[end][0], ())] for end in (one, other))
        return not any(self.incompatible(x, y) for x in ours for y in theirs)

    def join(self, one: str, other: str) -> None:
        smaller, larger = sorted((self.group[one], self.group[other]), key=len)
        if smaller is not larger:
            if self._crowded:
                both = (name for group in (larger, smaller) for name in self._stand_ins.get(group[0], group))
                self._stand_ins[larger[0]] = self._few_of(both)
                self._barred.setdefault(larger[0], set()).update(self._barred.pop(smaller[0], ()))
            larger += smaller
            for member in smaller:
                self.group[member] = larger

    def ambiguous_links(self) -> set[_Pair]:
        """The links of a name that fits an incompatible name about as well, or better."""
        doubted = set()
        for name, scores in self.neighbours.items():
            others = [other for other in scores if not self.incompatible(name, other)]
            if name in self._crowded:
                doubted |= self._ambiguous_in_crowd(name, others)
                continue
            for this, rival in self._rivals(others):
                if odds(scores[this]) < CLEAR_LEAD * odds(scores[rival]):
                    doubted.add(_pair(name, this))
        return doubted

    def _rivals(self, names: Iterable[str]) -> Iterator[_Pair]:
        """Yield, both ways round, the pairs that cannot be one and so put a name that fits both in doubt."""
        for one, other in combinations(names, 2):
            if self.incompatible(one, other) and _pair(one, other) not in self._probably_one:
                yield from ((one, other), (other, one))

    def _ambiguous_in_crowd(self, name: str, others: Iterable[str]) -> set[_Pair]:
        """A doubt of one link holds for every neighbour with the same dates that fits no better."""
        scores = self.neighbours[name]
        ranked = sorted(others, key=lambda other: (-scores[other], other))
        best = {self._dates(other): other for other in reversed(ranked)}
        doubted: set[_Pair] = set()
        for this, rival in self._rivals(sorted(best.values(), key=ranked.index)[:_MAX_RIVALS]):
            weak = (own for own in ranked if odds(scores[own]) < CLEAR_LEAD * odds(scores[rival]))
            doubted.update(_pair(name, own) for own in weak if self._dates(own) == self._dates(this))
        return doubted

    def _few_of(self, names: Iterable[str]) -> list[str]:
        chosen: list[str] = []
        for name in sorted(names, key=lambda name: (-self._word_count(name), name)):
            if len(chosen) < _LONGEST_FEW or self._dates(name) not in map(self._dates, chosen):
                chosen.append(name)
        return chosen

    def _word_count(self, name: str) -> int:
        return max(
            (len(text.split()) for form in self._profiles[name].name.forms for _, text in form.subfields), default=0
        )

    def _dates(self, name: str) -> object:
        """Tell names apart by their dates. A record with a 5XX or a 667 is like no other."""
        if name not in self._known_dates:
            profile = self._profiles[name]
            self._known_dates[name] = name if profile.tracings else life_dates(profile)
        return self._known_dates[name]

    def _bars(self) -> dict[str, set[str]]:
        barred: dict[str, set[str]] = defaultdict(set)
        for one, other in self._incompatible:
            barred[one].add(other)
            barred[other].add(one)
        by_library = defaultdict(list)
        for name in self._crowded:
            if library := self._profiles[name].name.established_by:
                by_library[library].append(name)
        for names in by_library.values():
            for name in names:
                barred[name].update(names)
        return barred


def _crowds(neighbours: Mapping[str, Iterable[str]]) -> set[str]:
    """Return the names that are connected to more than `CROWD` others."""
    crowded: set[str] = set()
    left = set(neighbours) if len(neighbours) > CROWD else set()
    while left:
        reached = [left.pop()]
        for name in reached:
            new = left.intersection(neighbours[name])
            left -= new
            reached += new
        if len(reached) > CROWD:
            crowded.update(reached)
    return crowded


def cluster(
    profiles: Mapping[str, Profile],
    links: Iterable[tuple[str, str, float]],
    same: Iterable[tuple[str, str]] = (),
    different: Iterable[tuple[str, str]] = (),
    spellings: Spellings | None = None,
) -> list[list[str]]:
    """The names in sorted groups, one for each entity. The result depends only on the arguments as sets.

    `links` are the pairs whose verdict was "link". `same` and `different` are cataloguers' decisions, and outrank
    all else; where those contradict each other, `different` holds. Pairs that name an id not in `profiles` are ignored.
    """
    scores: dict[_Pair, float] = {}
    for one, other, score in links:
        if one != other and one in profiles and other in profiles:
            scores[_pair(one, other)] = max(score, scores.get(_pair(one, other), 0.0))
    parted = {_pair(*pair) for pair in different}
    partition = _Partition(profiles, scores, parted, spellings)
    for one, other in sorted({_pair(*pair) for pair in same}):
        ours, theirs = partition.group.get(one), partition.group.get(other)
        if ours and theirs and not any(_pair(x, y) in parted for x in ours for y in theirs):
            partition.join(one, other)
    keys = {one: set(map(conflict_key, p.name.forms)) for one, p in profiles.items()} if len(scores) > 1 else {}

    def precedence(pair: _Pair) -> tuple[bool, float, _Pair]:
        """Headings that are the same to the letter come first, so that no third name parts them."""
        return bool(keys) and keys[pair[0]].isdisjoint(keys[pair[1]]), -scores[pair], pair

    for one, other in sorted(scores.keys() - partition.ambiguous_links(), key=precedence):
        if partition.may_join(one, other):
            partition.join(one, other)
    return sorted(sorted(group) for group in {id(group): group for group in partition.group.values()}.values())
