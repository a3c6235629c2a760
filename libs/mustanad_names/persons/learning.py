"""Learns spellings from a heading and its 880: where all else agrees, the two words left over are one word."""

from mustanad_names.persons.alignment import align
from mustanad_names.persons.parts import Part
from mustanad_names.persons.person import Person
from mustanad_names.persons.terms import shared_consonants
from mustanad_names.words import SAME_WORD

_RARE = 7.0


def spelling_words(person: Person) -> set[str]:
    """Return the words whose learned spellings a comparison may ask for."""
    return {word for form in person.forms + person.variants for word in form.words}


def learn_spellings(person: Person) -> set[tuple[str, str]]:
    """Return the pairs of words that a heading and its 880 show to be one.

    Sorted pairs of folded words. A familiar word is never taught a strange spelling: that 880 is a mistake.
    """
    learned = set()
    for partner in person.forms[1:]:
        heading = person.forms[0]
        if heading.arabic == partner.arabic or len(heading.names) != len(partner.names):
            continue
        alike = [pair for pair in align(heading, partner) if pair.likeness >= SAME_WORD]
        known = {part for pair in alike for part in pair[:2]}
        left = [(x, y) for x, y in zip(heading.names, partner.names, strict=True) if not (x in known and y in known)]
        if len(left) == 1 and known.isdisjoint(left[0]) and _teachable(*left[0]):
            one, other = sorted(part.term.word.text for part in left[0])
            learned.add((one, other))
    return learned


def _teachable(one: Part, other: Part) -> bool:
    x, y = one.term, other.term
    alike = shared_consonants(x, y) > 0.3
    return (
        alike
        and x.compound == y.compound
        and not any(term.common or (term.exact and term.rarity < _RARE) for term in (x, y))
    )
