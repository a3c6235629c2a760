"""Turns what a reader typed into the words to look for, and those into a tantivy query. There is no syntax to break."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from rapidfuzz.distance import OSA
from tantivy import Occur, Query

from mustanad_names.words import likeness, read_word
from mustanad_search.fulltext import phonetics
from mustanad_search.fulltext.analyzer import Term, joined, name_key, tokens
from mustanad_search.fulltext.documents import SHORT_PREFIX, schema
from mustanad_search.fulltext.index import Snapshot
from mustanad_text.dates import split_dates

MAX_CHARACTERS = 400
MAX_WORDS = 16
#: Only so many words are looked for by sound and with typing errors, the first ones.
_MAX_FUZZY_WORDS = 10
#: While a name is typed, a word is first sought among so many spellings of each skeleton, the commonest.
_SPELLINGS_TRIED = 48
#: When not every word can be found, the rarest words choose the candidates: as many as have this many postings.
_MAX_POSTINGS = 20_000
_BROAD = 20_000

# What a word is worth by the way in which it was found. As it was typed, it is worth 1.
JOINED, PREFIX, PHONETIC, TYPO, PHONETIC_PREFIX = 0.99, 0.9, 0.85, 0.6, 0.5
_FAINT, _FAINTLY_ALIKE, _NEAR_YEAR = 0.75, 0.35, 0.6
_HEADING, _VARIANT, _MINOR = 400.0, 200.0, 0.3


@dataclass(slots=True)
class QueryTerm:
    """One word of a query, and all that may stand for it."""

    term: Term
    required: bool
    weight: float = 0.8
    """Its say in the ranking. That of a required word rises with its rarity."""
    postings: int = 0
    grades: dict[str, float] = field(default_factory=dict)
    """By stem. One that begins with `phonetics.JOINED` is two neighbours in a heading."""
    with_next: dict[str, float] = field(default_factory=dict)
    """The stems that stand for this word and the next together."""
    max_edits: int = 0
    start: str = ""
    """If the word may be unfinished, what was typed of it."""
    phonetic_prefixes: tuple[str, ...] = ()
    weak_likeness_counts: bool = False

    def grade(self, term: Term) -> float:
        """What a word of a heading is worth as this one."""
        grade = self.grades.get(term.stem, 0.0)
        if grade < PREFIX and self.start and term.plain.startswith(self.start):
            return PREFIX
        if (
            grade < TYPO
            and self.max_edits
            and OSA.distance(self.term.stem, term.stem, score_cutoff=2) <= self.max_edits
        ):
            return TYPO
        if grade or term.role == "number":
            return grade
        if len(self.term.plain) == 1 and term.plain.startswith(self.term.plain):
            return PHONETIC_PREFIX
        if self.phonetic_prefixes and any(
            key.startswith(self.phonetic_prefixes) for key in read_word(term.spelling).keys
        ):
            return PHONETIC_PREFIX
        if self.weak_likeness_counts and term.role == "name":
            grade = likeness(read_word(self.term.spelling), read_word(term.spelling))
        return _FAINT * grade if grade >= _FAINTLY_ALIKE else 0.0

    def grade_joined(self, pair: str) -> float:
        """What two neighbours in a heading are worth as this word."""
        grade = self.grades.get(phonetics.JOINED + pair, 0.0)
        return PREFIX if grade < PREFIX and len(self.start) > SHORT_PREFIX and pair.startswith(self.start) else grade


class ParsedQuery:
    """A query's words, each with the indexed spellings that may stand for it.

    `unfinished` takes the last word as a beginning. Without `loose`, words are found only as they are spelt.
    `quick` tries only the commonest spellings of a word, and `is_cut` then says whether any were left out.
    """

    def __init__(
        self, text: str, snapshot: Snapshot, *, unfinished: bool = False, loose: bool = True, quick: bool = False
    ) -> None:
        self._snapshot, self.unfinished = snapshot, unfinished
        self._quick, self.is_cut = quick, False
        self.text = text = text[:MAX_CHARACTERS]
        read = tokens(text, articles=True)
        typing = unfinished and bool(read) and read[-1].end == len(text)
        asked = [token.term for token in read if token.term.role != "article" or (typing and token is read[-1])]
        typing, asked = typing and len(asked) <= MAX_WORDS, asked[:MAX_WORDS]
        self.words = [QueryTerm(term, term.role in ("name", "number")) for term in asked]
        if typing:
            self.words[-1].start = _typed_prefix(asked[-1])
            # One letter narrows the suggestions, unless an article may begin with it.
            self.words[-1].required |= len(asked[-1].plain) == 1 and asked[-1].plain not in "aeا"
        if not any(word.required for word in self.words):
            for word in self.words:
                word.required = True
        for number, word in enumerate(self.words):
            self._look_up(word, loose and number < _MAX_FUZZY_WORDS)
        if loose:
            self._convert_dates()
        for number, (word, following) in enumerate(pairwise(self.words)):
            if pair := joined(word.term, following.term):
                heard = phonetics.similar_to_joined(pair, self._listing) if loose and number < _MAX_FUZZY_WORDS else {}
                word.with_next = {stem: PHONETIC * grade for stem, grade in heard.items()} | {pair: JOINED}

    def _listing(self, start: str) -> list[str]:
        if not self._quick:
            return self._snapshot.terms("sounds", start)
        found = self._snapshot.commonest("sounds", start, _SPELLINGS_TRIED)
        self.is_cut |= len(found) == _SPELLINGS_TRIED
        return found

    def _look_up(self, word: QueryTerm, loose: bool) -> None:
        term, frequency = word.term, self._snapshot.frequency
        known = frequency("words", term.stem)
        if term.role == "name" and loose:
            word.grades = {
                stem: PHONETIC * grade for stem, grade in phonetics.similar_stems(term, self._listing).items()
            }
            word.max_edits = 0 if known or word.start else _allowed_edits(term, 4)
        word.postings = known + sum(frequency("words", stem) for stem in word.grades)
        word.grades[term.stem] = 1.0
        if term.role == "name":
            word.grades[phonetics.JOINED + term.plain] = JOINED
        if word.required:
            # A word that no heading has is likelier to be noise than to be very rare.
            word.weight = math.log(2 + self._snapshot.size / word.postings) if word.postings else 3.0

    def _convert_dates(self) -> None:
        """The index has each authority's Gregorian years, so a Hijri year stands for those too."""
        years = [word for word in self.words if word.term.role == "number"]
        if years and (dates := split_dates(self.text)[1]):
            for word, year in ((years[0], dates.start), (years[-1], dates.end)):
                if year and year > 0:
                    word.grades.setdefault(str(year), PHONETIC)

    def loosen(self) -> None:
        """Allow a typing error in any word, and an unfinished last word in any script."""
        names = [word for word in self.words[:_MAX_FUZZY_WORDS] if word.term.role == "name"]
        for word in names:
            word.max_edits = _allowed_edits(word.term, 3 if len(names) > 1 else 4)
        if names and (last := self.words[-1]).term.role == "name":
            keys = read_word(last.term.spelling).keys[:2]
            if last.start:
                last.phonetic_prefixes = tuple(key for key in keys if len(key) >= (2 if len(names) > 1 else 3))
            elif len(last.term.plain) >= SHORT_PREFIX:
                last.start = last.term.plain

    def allow_partial_match(self) -> None:
        """Allow faint likenesses and near years. Prefixes, and typing errors in known words, would match too much."""
        for number, word in enumerate(self.words):
            word.start, word.phonetic_prefixes = "", ()
            word.max_edits = 0 if word.postings or not word.max_edits else _allowed_edits(word.term, 4)
            word.weak_likeness_counts = word.term.role == "name" and number < _MAX_FUZZY_WORDS
            if word.term.role == "number" and len(word.term.stem) in (3, 4):
                near = {str(int(year) + step): _NEAR_YEAR for year in word.grades for step in (-1, 1)}
                word.grades = near | word.grades

    def all_words(self) -> Query:
        """Build the query that needs every required word."""
        clauses = [
            (Occur.Must if word.required else Occur.Should, self._word(number, 1.0 if word.required else _MINOR))
            for number, word in enumerate(self.words)
        ]
        return Query.boolean_query([*clauses, (Occur.Should, self.whole_name())] if clauses else [])

    def whole_name(self) -> Query:
        """Build the query that matches a heading or variant with just these words."""
        if all(word.term.role != "name" for word in self.words):
            return Query.empty_query()
        key = name_key(word.term for word in self.words)
        return _best_of([(term("names", "h:" + key), _HEADING), (term("names", "v:" + key), _VARIANT)])

    def is_broad(self) -> bool:
        """Whether each word that must be found is in very many headings."""
        return bool(self.words) and all(
            word.postings + self._snapshot.frequency("starts", word.start) > _BROAD
            for word in self.words
            if word.required
        )

    def any_word(self) -> Query:
        """Build the query that needs any one required word."""
        return any_of(self._word(number, word.weight) for number, word in enumerate(self.words) if word.required)

    def some_words(self) -> Query:
        """Build a bounded query for a partial match: common words add to the score, but bring in no candidates."""
        rare: list[Query] = []
        common: list[Query] = []
        postings = 0
        for number, word in sorted(enumerate(self.words), key=lambda pair: pair[1].postings):
            chooses = word.required and (not postings or postings + word.postings <= _MAX_POSTINGS)
            (rare if chooses else common).append(self._word(number, word.weight))
            postings += word.postings * chooses
        return Query.boolean_query([(Occur.Must, any_of(rare)), *((Occur.Should, query) for query in common)])

    def _word(self, number: int, weight: float) -> Query:
        word = self.words[number]
        grades = (self.words[number - 1].with_next if number else {}) | word.with_next | word.grades
        ways = [
            (term("joined", stem[1:]) if stem[0] == phonetics.JOINED else term("words", stem), grade)
            for stem, grade in grades.items()
        ]
        if len(word.start) > SHORT_PREFIX:
            ways += [(prefix_query(name, word.start), PREFIX) for name in ("words", "joined")]
        elif word.start:
            ways.append((term("starts", word.start), PREFIX))
        if word.max_edits:
            ways.append((Query.fuzzy_term_query(schema(), "words", word.term.stem, word.max_edits), TYPO))
        ways += [(prefix_query("sounds", key), PHONETIC_PREFIX) for key in word.phonetic_prefixes]
        if (
            word.weak_likeness_counts
            and not word.postings
            and len(key := read_word(word.term.spelling).keys[0]) >= phonetics.SHORTEST_BARE
        ):
            ways.append((Query.fuzzy_term_query(schema(), "sounds", phonetics.BARE + key, 1), _FAINTLY_ALIKE))
        return _best_of([(query, grade * weight) for query, grade in ways])


def _typed_prefix(term: Term) -> str:
    """الط is the article and one letter."""
    return term.plain[2:] if len(term.plain) == 3 and term.plain.startswith("ال") else term.plain


def _allowed_edits(term: Term, shortest: int) -> int:
    return 0 if len(term.stem) < shortest else 1 if len(term.stem) < 9 else 2


def _best_of(ways: Sequence[tuple[Query, float]]) -> Query:
    return Query.disjunction_max_query([Query.const_score_query(query, score) for query, score in ways])


def term(name: str, value: str) -> Query:
    """Build a query for one exact term."""
    return Query.term_query(schema(), name, value, "basic")


def facet(name: str, value: object) -> Query:
    """Build a query for one value of a facet."""
    return term("library", str(value)) if name == "library" else term("facets", f"{name}:{value}")


def prefix_query(name: str, start: str) -> Query:
    """Build a query for the terms that begin with a text."""
    return Query.fuzzy_term_query(schema(), name, start, 0, prefix=True)


def any_of(queries: Iterable[Query]) -> Query:
    """Join queries with OR."""
    return Query.boolean_query([(Occur.Should, query) for query in queries])


def all_authorities() -> Query:
    """Every live authority, and none of the documents that only note a version."""
    return Query.const_score_query(any_of(facet("status", s) for s in ("provisional", "established")), 1.0)


def filtered(query: Query, filters: Mapping[str, Sequence[object]]) -> Query:
    """Keep what has one of the values of each facet."""
    wanted = [any_of(facet(name, value) for value in values) for name, values in filters.items() if values]
    unscored = [(Occur.Must, Query.const_score_query(one, 0.0)) for one in wanted]
    return Query.boolean_query([(Occur.Must, query), *unscored]) if wanted else query
