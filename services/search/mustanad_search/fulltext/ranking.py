"""Which form of an authority answers a query best, how well, and where in its text."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple, get_args

from mustanad_search.fulltext.analyzer import Term, Token, joined, stems, terms, tokens
from mustanad_search.fulltext.documents import Entry, StoredForm
from mustanad_search.fulltext.query import JOINED, PHONETIC, PREFIX, ParsedQuery

Tier = Literal["partial", "loose", "words", "variant", "heading", "identifier"]
_RANK = {tier: rank for rank, tier in enumerate(get_args(Tier))}

# The share of a score for how much of the query was found, how much of the name was asked for, and its entry word.
_FOUND, _COVERED, _ENTRY_WORD = 0.62, 0.28, 0.1
#: While a name is being typed, how much of it has been typed says less, and use says more.
_PER_DOUBLING_OF_USE, _WHILE_TYPING = 0.03, 0.05
#: A match by some of the words must have both years, or else this score and more than one forename.
_PLAUSIBLE = 0.36

WordMatch = tuple[float, tuple[int, ...], tuple[int, ...]]
"""A grade, the words of the query, and the words of the form that stand for them."""

#: Each letter that is typed brings up much the same authorities.
_tokens_of = lru_cache(maxsize=8192)(tokens)


class Hit(NamedTuple):
    """An authority that was found, and the form that answered the query."""

    entry: Entry
    tier: Tier
    score: float
    """Orders the hits of one tier."""
    form: StoredForm
    matched: tuple[Token, ...] = ()
    plausible: bool = True
    whole: bool = False
    """Every word of the query is in the name, and every word of the name in the query."""

    @property
    def order(self) -> tuple[int, float, int, str]:
        return -_RANK[self.tier], -self.score, -self.entry.uses, self.entry.id

    @property
    def highlights(self) -> list[tuple[int, int]]:
        return sorted({(token.start, token.end) for token in self.matched})


def unranked(entry: Entry, tier: Tier = "words") -> Hit:
    """Make a hit for an entry that was not found by its words."""
    return Hit(entry, tier, 0.0, entry.forms[0])


class Ranker:
    """Scores entries against one query."""

    def __init__(self, parsed: ParsedQuery) -> None:
        self._words = words = parsed.words
        self._stems = [word.term.stem for word in words]
        self._names = [word.term.stem for word in words if word.term.role == "name"]
        self._numbers = [number for number, word in enumerate(words) if word.term.role == "number"]
        self._per_doubling = _WHILE_TYPING if parsed.unfinished else _PER_DOUBLING_OF_USE
        self._inverted = "," in parsed.text or "،" in parsed.text
        self._weight = sum(word.weight for word in words)
        self._known: dict[Term, list[tuple[float, tuple[int, ...]]]] = {}
        self._joins = {stem[1:] for word in words for stem in word.grades if stem[0] == "+"}
        self._starts = tuple(word.start for word in words if word.start)

    def rank(self, entry: Entry) -> Hit:
        """Score each form of an entry, and return the best as a hit."""
        hits = (self._judge(entry, form) for form in entry.forms)
        return max(hits, key=lambda hit: (hit.plausible, _RANK[hit.tier], hit.score))

    def _stands_for(self, term: Term) -> list[tuple[float, tuple[int, ...]]]:
        found: list[tuple[float, tuple[int, ...]]] = []
        for number, word in enumerate(self._words):
            if grade := word.grade(term):
                found.append((grade, (number,)))
            if grade := word.with_next.get(term.stem, 0.0):
                found.append((grade, (number, number + 1)))
        self._known[term] = found
        return found

    def _ways(self, read: list[Token]) -> list[WordMatch]:
        ways: list[WordMatch] = []
        for place, (term, _, _) in enumerate(read):
            known = self._known.get(term)
            for grade, numbers in self._stands_for(term) if known is None else known:
                ways.append((grade, numbers, (place,)))
        for place, (first, second) in enumerate(pairwise(read)):
            pair = joined(first.term, second.term)
            if pair and (pair in self._joins or pair.startswith(self._starts)):
                for number, word in enumerate(self._words):
                    if (grade := word.grade_joined(pair)) and grade > word.grade(first.term):
                        ways.append((grade, (number,), (place, place + 1)))
        return sorted(ways, key=lambda way: -way[0])

    def _judge(self, entry: Entry, form: StoredForm) -> Hit:
        read = _tokens_of(form.text)
        grades: dict[int, float] = {}
        taken: dict[int, float] = {}
        for grade, numbers, places in self._ways(read):
            if not (numbers[0] in grades or numbers[-1] in grades or places[0] in taken or places[-1] in taken):
                grades[numbers[0]] = grades[numbers[-1]] = taken[places[0]] = taken[places[-1]] = grade
        # The years of an authority count even where this form does not show them.
        for number in self._numbers:
            for year in (entry.start_year, entry.end_year):
                if (grade := self._words[number].grades.get(str(year), 0.0)) > grades.get(number, 0.0):
                    grades[number] = grade
        if not grades:
            return Hit(entry, "partial", 0.0, form, (), False)
        name = [at for at, token in enumerate(read) if token.term.role == "name" and token.start < form.name_ends]
        name = name or list(range(len(read))) or [0]
        matched = tuple([read[place] for place in taken])
        worst = min([grades.get(number, 0.0) for number, word in enumerate(self._words) if word.required])
        if worst >= JOINED and all(taken.get(at, 0.0) >= JOINED for at in name):
            exactness = self._exactness(form, read) + len(grades) / len(self._words)
            return Hit(entry, "variant" if form.role == "variant" else "heading", exactness, form, matched, whole=True)
        found = sum([self._words[number].weight * grade for number, grade in grades.items()]) / self._weight
        covered = sum([taken.get(at, 0.0) for at in name]) / len(name)
        share = _FOUND * found + _COVERED * covered + _ENTRY_WORD * taken.get(name[0], 0.0)
        score = share + self._per_doubling * math.log2(1 + entry.uses)
        if worst:
            whole = all(at in taken for at in name)
            return Hit(entry, "words" if worst >= PREFIX else "loose", score, form, matched, whole=whole)
        same_years = sum(grades.get(number, 0.0) >= PHONETIC for number in self._numbers) > 1
        plausible = same_years or (share >= _PLAUSIBLE and (name[0] in taken or len(grades) > 1))
        return Hit(entry, "partial", score, form, matched, plausible)

    def _exactness(self, form: StoredForm, read: list[Token]) -> int:
        """طه حسين is حسين، طه before it is طه، حسين. With a comma, the heading as it is written comes first."""
        names = [t for t in read if t.term.role == "name" and t.start < form.name_ends]
        order = [token.term.stem for token in names]
        comma = form.text.replace("،", ",").find(",", 0, names[-1].start if names else 0)
        if self._inverted:
            return 4 if stems(terms(form.text)) == self._stems else 2 * (order == self._names[: len(order)])
        after = sum(token.start < comma for token in names)
        return 2 * ("".join(order[after:] + order[:after]) == "".join(self._names))
