"""Sets the parts of two forms of a name against each other."""

from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from mustanad_names.persons.forms import Form
from mustanad_names.persons.parts import Part
from mustanad_names.persons.terms import (
    LEARNED,
    TRANSLATED,
    Term,
    is_listed,
    read_term,
    surprise_as_likeness,
    term_likeness,
)
from mustanad_names.persons.transliteration import UNRELATED
from mustanad_names.persons.whole_names import ONE_NAME, outlines_agree, whole_surprise
from mustanad_names.words import SAME_WORD, likeness, read_word

#: Less alike than this, two words are not paired at all.
FAINTEST = 0.35
_INITIAL = 0.7
_JOINED = 0.65
_PLACE_AND_NISBA = 0.8


class Pair(NamedTuple):
    ours: Part
    theirs: Part
    likeness: float


def paired_parts(pairs: Iterable[Pair]) -> set[Part]:
    """Return the parts of either form that have a partner."""
    found = set()
    for ours, theirs, _ in pairs:
        found.add(ours)
        found.add(theirs)
    return found


def align(a: Form, b: Form, taught: Collection[tuple[str, str]] = ()) -> list[Pair]:
    """Pair the parts of two forms.

    The most alike parts first, each used once; among equals, those in the same role and the nearest place.
    """
    found = []
    exhaustive = a.loose or b.loose
    for i, ours in enumerate(a.parts):
        term = ours.term
        is_near = not term.near.isdisjoint(b.near)
        if not (is_near or exhaustive or taught):
            continue
        special = ours.title or ours.initial
        for j, theirs in enumerate(b.parts):
            other = theirs.term
            if exhaustive and (special or theirs.title or theirs.initial or ours.place != theirs.place):
                alike = _special_likeness(ours, theirs)
            elif term is other:
                alike = 1.0
            elif is_near and not term.near.isdisjoint(other.near):
                alike = term_likeness(term, other)
            elif taught:
                alike = 0.0
            else:
                continue
            if (
                taught
                and alike < LEARNED
                and (term.word.text, other.word.text) in taught
                and term.compound == other.compound
            ):
                alike = LEARNED
            if alike >= FAINTEST:
                found.append((_misfit(ours, theirs) - alike + 0.001 * abs(i - j), i, j, alike))
    found.sort()
    pairs: list[Pair] = []
    ours_free: list[Part | None] = list(a.parts)
    theirs_free: list[Part | None] = list(b.parts)
    for _, i, j, alike in found:
        if (one := ours_free[i]) and (partner := theirs_free[j]):
            pairs.append(Pair(one, partner, alike))
            ours_free[i] = theirs_free[j] = None
    if len(pairs) == len(a.parts) == len(b.parts):
        return pairs
    if (surprising := surprise_of(a, b)) <= ONE_NAME and a.names and b.names:
        return pairs + _by_place(a, ours_free, b, theirs_free, surprise_as_likeness(surprising))
    if a.wholes.keys().isdisjoint(b.joins) and b.wholes.keys().isdisjoint(a.joins):
        return pairs
    for key in sorted(a.wholes.keys() & b.joins):
        pairs += _written_as_one(ours_free, a.wholes[key], theirs_free, b.joins[key])
    for key in sorted(b.wholes.keys() & a.joins):
        joined = _written_as_one(theirs_free, b.wholes[key], ours_free, a.joins[key])
        pairs += [Pair(half, whole, alike) for whole, half, alike in joined]
    return pairs


def surprise_of(a: Form, b: Form) -> float:
    """Return how unlikely it is that two whole forms are one name, from 0 to `UNRELATED`."""
    return whole_surprise(a.said, b.said) if outlines_agree(a.outline, b.outline) else UNRELATED


def _by_place(
    a: Form, ours_free: list[Part | None], b: Form, theirs_free: list[Part | None], alike: float
) -> list[Pair]:
    """Two spellings of one whole name, read into different parts. Each part left goes with the one in its place."""
    found = [(part, _in_place_of(part, a, b)) for part in ours_free if part and not part.aside]
    taken = {partner for _, partner in found}
    found += [(_in_place_of(part, b, a), part) for part in theirs_free if part and not (part.aside or part in taken)]
    if len(found) == 1 and _are_two_names(*found[0]) and found[0][0] in ours_free and found[0][1] in theirs_free:
        return []
    return [Pair(ours, theirs, alike) for ours, theirs in found]


def _are_two_names(ours: Part, theirs: Part) -> bool:
    """Ḥasan is not Ḥusayn, however alike the whole names are."""
    x, y = ours.term, theirs.term
    listed = all(term.given and is_listed(term) for term in (x, y))
    return listed and x.compound == y.compound and x.given.isdisjoint(y.given)


def _in_place_of(part: Part, form: Form, other: Form) -> Part:
    theirs = _places(other) or {other.parts[0]: 0.0}
    place = _places(form)[part]
    return min(theirs, key=lambda partner: abs(theirs[partner] - place))


def _places(form: Form) -> dict[Part, float]:
    """The middle of each part, as a share of the name's length."""
    lengths = {part: len(str(part)) for part in form.parts if not part.aside}
    ends = accumulate(lengths.values())
    return {part: (end - lengths[part] / 2) / sum(lengths.values()) for part, end in zip(lengths, ends, strict=True)}


def _misfit(ours: Part, theirs: Part) -> float:
    return (
        0.3 * (ours.kunya != theirs.kunya)
        + 0.04 * (ours.son != theirs.son)
        + 0.06 * (ours.generation != theirs.generation)
        + 0.03 * (ours.entry != theirs.entry)
    )


def _special_likeness(ours: Part, theirs: Part) -> float:
    if ours.initial or theirs.initial:
        initial, word = (ours, theirs) if ours.initial else (theirs, ours)
        if word.title or word.kunya or (word.entry and word.generation is None):
            return 0.0
        return _INITIAL * _begins_with(word.term, initial.term)
    if ours.title and theirs.title:
        return float(ours.title.concept == theirs.title.concept)
    alike = 0.0 if ours.term.near.isdisjoint(theirs.term.near) else term_likeness(ours.term, theirs.term)
    if ours.title or theirs.title:
        return alike if alike >= SAME_WORD else 0.0
    if alike < TRANSLATED and ours.place != theirs.place:
        place, other = (ours, theirs) if ours.place else (theirs, ours)
        if other.nisba:
            nisba = read_term(place.term.written.rstrip("aeāo") + "i")
            return max(alike, _PLACE_AND_NISBA * term_likeness(nisba, other.term))
    return alike


@lru_cache(maxsize=20_000)
def _begins_with(term: Term, initial: Term) -> bool:
    letter = initial.word
    if term.compound == "abd":
        return letter.text in "aعا"
    if term.word.arabic == letter.arabic:
        return term.word.text[0] == letter.text
    first = read_word(term.word.text[0])
    return not set(first.keys).isdisjoint(letter.keys)


def _written_as_one(wholes: list[Part | None], place: int, halves: list[Part | None], at: int) -> list[Pair]:
    """Bā Kathīr and باكثير: a free part on one side that is two free parts on the other. Both halves are paired."""
    whole, first, second = wholes[place], halves[at], halves[at + 1]
    if not (whole and first and second):
        return []
    alike = likeness(whole.term.word, read_word(first.term.written + second.term.written))
    if alike < _JOINED or whole.term.compound not in (first.term.compound, second.term.compound):
        return []
    wholes[place] = halves[at] = halves[at + 1] = None
    return [Pair(whole, first, alike), Pair(whole, second, alike)]
