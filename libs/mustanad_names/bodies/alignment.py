"""Sets the terms of two names beside each other, and keeps count of what answers to what."""

from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from operator import attrgetter
from typing import Literal, NamedTuple

from rapidfuzz.distance import OSA, Indel, Prefix

from mustanad_names.bodies.spelling import are_cognate, are_one_loanword
from mustanad_names.bodies.terms import Term
from mustanad_names.persons.lexicon import given_names
from mustanad_names.values import Spellings
from mustanad_names.words import SAME_WORD, likeness, read_word

How = Literal["same", "translated", "synonym", "spelt", "joined", "initials"]
_Taught = tuple[tuple[Term, Term], ...]

#: Below these, two words that only sound alike are taken for different words.
_ACROSS_SCRIPTS = 0.4
_IN_ONE_SCRIPT = 0.55
#: A romanised word may have been given the sense of the wrong word, so that a very close sound outweighs it.
_AGAINST_SENSE = 0.85
_SURELY_SPELT = 0.95
_COGNATE = 0.8
_SHORTEST_COGNATE = 7
_TEXT = attrgetter("text")


class Tie(NamedTuple):
    strength: float
    how: How


class Pair(NamedTuple):
    term: Term
    other: Term
    tie: Tie


_IDENTICAL, _MISTYPED = Tie(1.0, "same"), Tie(0.6, "spelt")
_SAME, _TRANSLATED, _SYNONYM = Tie(0.995, "same"), Tie(0.99, "translated"), Tie(0.98, "synonym")
_LEARNT, _INITIALS = Tie(0.95, "spelt"), Tie(1.0, "initials")


@dataclass(slots=True)
class Side:
    pairs: list[Pair] = field(default_factory=list)
    left: list[Term] = field(default_factory=list)
    """The terms that nothing answers to."""

    def copy(self) -> "Side":
        """Return a side that can be changed without changing this one."""
        return Side(self.pairs.copy(), self.left.copy())


def _sound(a: Term, b: Term) -> float:
    best = 0.0
    for x in a.sounds:
        for y in b.sounds:
            if abs(len(x.keys[0]) - len(y.keys[0])) <= 2 and (found := likeness(x, y)) > best:
                best = found
    return best


@lru_cache(maxsize=100_000)
def tie(a: Term, b: Term) -> Tie | None:
    """How two terms answer to each other, if they do. Symmetric."""
    if a.text == b.text:
        return _IDENTICAL
    if not a.senses.isdisjoint(b.senses):
        return _by_sense(a, b)
    if a.group == "number" or b.group == "number":
        return None
    if _one_word_of_two_senses(a, b):
        return _SAME
    both_known = a.senses and b.senses
    if both_known and not (a.romanised or b.romanised):
        return None
    strength = _sound(a, b)
    if strength and (ours := _given_names(a)) and (theirs := _given_names(b)):
        if ours.isdisjoint(theirs):
            return _mistyped(a, b)  # a school named for حسن is not one named for Ḥusayn
        strength = max(strength, SAME_WORD)
    if not (a.arabic or b.arabic) and min(len(a.text), len(b.text)) >= _SHORTEST_COGNATE:
        cognate = Indel.normalized_similarity(a.text, b.text)
        strength = max(strength, min(cognate, SAME_WORD)) if cognate >= _COGNATE else strength
    least = _AGAINST_SENSE if both_known else _IN_ONE_SCRIPT if a.arabic == b.arabic else _ACROSS_SCRIPTS
    return Tie(min(strength, 0.97), "spelt") if strength >= least else _mistyped(a, b)


def _one_word_of_two_senses(a: Term, b: Term) -> bool:
    """The lists give هيئة and هیئت different senses, and a romanised word only the senses of its likeliest reading."""
    if a.arabic and b.arabic:
        return are_cognate(a.text, b.text) and "ة" in a.written + b.written
    return a.native and b.native and (a.text in b.stems or b.text in a.stems) and _sound(a, b) >= _SURELY_SPELT


def _given_names(term: Term) -> frozenset[str] | None:
    return given_names().by_spelling.get(term.text)


def _mistyped(a: Term, b: Term) -> Tie | None:
    """A listed word against an unlisted one that is one keystroke from it."""
    one_listed = bool(a.senses) != bool(b.senses) and "place" not in (a.group, b.group)
    slip = max(len(a.text), len(b.text)) >= (4 if a.arabic else 6) and OSA.distance(a.text, b.text) == 1
    return _MISTYPED if one_listed and slip else None


def _by_sense(a: Term, b: Term) -> Tie:
    if a.group == "number" or (a.group == b.group == "place" and all("/" in sense for sense in a.senses & b.senses)):
        return _SAME
    if a.native != b.native:
        return _TRANSLATED
    if not a.native:
        return _SAME if _one_western_word(a, b) else _SYNONYM
    if a.arabic and b.arabic:
        one_word = a.text.rstrip("ها") == b.text.rstrip("ها") or are_one_loanword(a.text, b.text)
        return _SAME if one_word or _sound(a, b) >= 0.7 else _SYNONYM
    if a.group == "place":
        one_entry = " " in a.written and " " in b.written
    else:
        one_entry = not set(a.stems).isdisjoint(b.stems) or (a.group == "quality" and (a.in_phrase or b.in_phrase))
        one_entry = one_entry or any(are_one_loanword(x, y) for x in a.stems for y in b.stems)
    return _SAME if one_entry or _sound(a, b) >= 0.6 else _SYNONYM


def _one_western_word(a: Term, b: Term) -> bool:
    """Center and centre, medical and medicine; not society and association, nor Egypt and Egyptian."""
    if not set(a.stems).isdisjoint(b.stems) or Indel.distance(a.text.replace("z", "s"), b.text.replace("z", "s")) <= 2:
        return True
    shared = Prefix.similarity(a.text, b.text)
    return a.group != "place" and shared >= 0.7 * min(len(a.text), len(b.text))


def align(ours: tuple[Term, ...], theirs: tuple[Term, ...], spellings: Spellings | None = None) -> tuple[Side, Side]:
    """Pair the terms of two names.

    Each term takes its best partner. Several may take one, as التربية والتعليم do "Education".
    """
    taught = () if not spellings or spellings.keys().isdisjoint(map(_TEXT, ours)) else _taught(ours, theirs, spellings)
    a, b = _align(ours, theirs, taught)
    return a.copy(), b.copy()


def _taught(ours: tuple[Term, ...], theirs: tuple[Term, ...], spellings: Spellings) -> _Taught:
    return tuple((x, y) for x in ours for y in theirs if y.text in spellings.get(x.text, ()))


# Many names share a level, such as their country or their university.
@lru_cache(maxsize=8192)
def _align(ours: tuple[Term, ...], theirs: tuple[Term, ...], taught: _Taught) -> tuple[Side, Side]:
    best_theirs: list[Pair | None] = [None] * len(theirs)
    a = Side()
    for term in ours:
        best = None
        for at, other in enumerate(theirs):
            if found := tie(term, other):
                if best is None or found > best.tie:
                    best = Pair(term, other, found)
                if (rival := best_theirs[at]) is None or found > rival.tie:
                    best_theirs[at] = Pair(other, term, found)
        if best:
            a.pairs.append(best)
        else:
            a.left.append(term)
    b = Side(
        [pair for pair in best_theirs if pair], [t for t, pair in zip(theirs, best_theirs, strict=True) if not pair]
    )
    if a.left or b.left:
        _settle_leftovers(a, b, ours, theirs, taught)
    return a, b


def _settle_leftovers(a: Side, b: Side, ours: tuple[Term, ...], theirs: tuple[Term, ...], taught: _Taught) -> None:
    found = [*_compounds(a, b, ours, theirs), *_compounds(b, a, theirs, ours)]
    if a.left and b.left:
        found += [*_initials(a, ours, theirs), *_initials(b, theirs, ours)]
        if taught:
            found += [Pair(x, y, _LEARNT) for x in a.left for y in b.left if (x, y) in taught]
    for side, terms in ((a, ours), (b, theirs)) if found else ():
        settled = {one: Pair(one, other, how) for x, y, how in found for one, other in ((x, y), (y, x)) if one in terms}
        side.pairs = [*(pair for pair in side.pairs if pair.term not in settled), *settled.values()]
        side.left = [term for term in side.left if term not in settled]


def _compounds(one: Side, other: Side, ours: tuple[Term, ...], theirs: tuple[Term, ...]) -> list[Pair]:
    """A word of ours that is two of theirs run together: Abdulaziz and عبد العزيز (MA-143)."""
    if not other.left:
        return []
    found = []
    for term in (*one.left, *(pair.term for pair in one.pairs if pair.tie.how == "spelt")):
        if term.opening and term.group != "kind":
            for first, second in pairwise(theirs):
                fits = first.opening == term.opening and second.group != "kind"
                if fits and (first in other.left or second in other.left) and (joined := _joined(term, first, second)):
                    found += [Pair(term, first, joined), Pair(term, second, joined)]
    return found


@lru_cache(maxsize=50_000)
def _joined(whole: Term, first: Term, second: Term) -> Tie | None:
    if not second.sounds or first.arabic != second.arabic:
        return None
    if whole.text in (first.text + second.text, first.text + "ال" + second.text):
        return Tie(1.0, "joined")
    skeleton = len(first.sounds[0].keys[0]) + len(second.sounds[0].keys[0])
    if not -2 <= len(whole.sounds[0].keys[0]) - skeleton <= 1:
        return None
    links = ("", "ل") if first.arabic else ("", "el")
    strength = max(
        likeness(sound, read_word(first.text + link + second.text)) for link in links for sound in whole.sounds
    )
    apart = max((found.strength for part in (first, second) if (found := tie(whole, part))), default=0.0)
    return Tie(min(strength, 0.97), "joined") if strength >= max(_IN_ONE_SCRIPT, apart + 0.1) else None


def _initials(one: Side, ours: tuple[Term, ...], theirs: tuple[Term, ...]) -> list[Pair]:
    """An acronym of ours that a run of their words spells (CM-87)."""
    found = []
    for term in one.left:
        if term.is_acronym:
            words = [(word[0], other) for other in theirs for word in other.written.split()]
            at = "".join(read_word(letter).text[:1] or "?" for letter, _ in words).find(term.text)
            found += [Pair(term, other, _INITIALS) for _, other in words[at : at + len(term.text)] if at >= 0]
    return found
