"""Tells a person from a relative or dependant who is named after them: Bint X, Sibṭ Ibn X, Ghulām X, Umm X."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from mustanad_names.persons import lexicon
from mustanad_names.persons.alignment import Pair
from mustanad_names.persons.forms import Form
from mustanad_names.persons.parts import Part


def may_be_kin(form: Form) -> bool:
    """Whether it has a word by which `named_after` or `sex_differs` could part it from another name."""
    return any(part.feminine or part.grandson or _relation(part) for part in form.parts)


@lru_cache(maxsize=15_000)
def _has_word_of_kinship(form: Form) -> bool:
    return any(part.grandson or _relation(part) is not None for part in form.parts)


def named_after(one: Form, other: Form, pairs: Sequence[Pair]) -> bool:
    """Tell whether one name is the other's with a word of kinship or dependence before it."""
    if not _has_word_of_kinship(one) and not _has_word_of_kinship(other):
        return False
    partners = {a: b for pair in pairs for a, b in (pair[:2], pair[1::-1])}
    return _names_kin_of(one, other, partners) or _names_kin_of(other, one, partners)


def _names_kin_of(relative: Form, person: Form, partners: dict[Part, Part]) -> bool:
    if not person.names:
        return False
    relations = {_relation(part) for part in person.parts}
    heads = [part for part in relative.parts if part.grandson and not (part in partners and partners[part].grandson)]
    for word, head in pairwise(relative.parts):
        # Mawlá and Kātib are titles at the start of a name.
        if _relation(word) not in relations | {None} and not (word.title and word is relative.parts[0]):
            heads += [] if word in partners else [head]
    # Sibṭ Ibn al-Jawzī, Yūsuf is also entered as Ibn al-Jawzī, Yūsuf.
    own_name = partners.get(person.ism) if person.ism else None
    starts = person.names[:1] + (person.entry[:1] if own_name is None else [])
    return any(partners.get(head) in starts for head in heads if own_name is None or own_name is head)


def _relation(part: Part) -> str | None:
    return None if part.article or part.kunya or part.term.compound else lexicon.kinship().get(part.term.word.text)


def sex_differs(one: Form, other: Form, pairs: Sequence[Pair]) -> bool:
    """Tell whether one name is a man's and the other a woman's.

    Umm X against Abū X, or Bint X against Ibn X, where that is the person's own name and no ancestor's.
    """
    for ours, theirs, _ in pairs:
        if ours.feminine == theirs.feminine or (ours.son, ours.kunya) != (theirs.son, theirs.kunya):
            continue
        # A woman of the Maghrib may be Fāṭimah bint ʻUmar in one record and have the surname Bin ʻUmar in another.
        if (ours.kunya and not ours.son) or ours in one.names[:1] or theirs in other.names[:1]:
            return True
    return False
