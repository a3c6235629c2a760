"""A head of state in office, who is known by years and name whatever the title (CM-53, CM-54)."""

from functools import cache

from mustanad_names.bodies.terms import Term, read_terms
from mustanad_text.wordlists import read_word_list

_NAME_GROUPS = ("proper", "light", "number")


@cache
def _titles() -> frozenset[tuple[str, ...]]:
    rows = read_word_list("mustanad_names.bodies", "rulers.txt")
    return frozenset(tuple(term.text for term in read_terms(title)) for _, titles in rows for title in titles)


def split_title(terms: tuple[Term, ...]) -> tuple[tuple[Term, ...], tuple[Term, ...]] | None:
    """The title and the name after it, if any: `الملك فيصل`. None unless the terms are a head of state's."""
    words = tuple(term.text for term in terms)
    for length in range(len(terms), 0, -1):
        if words[:length] in _titles():
            return (terms[:length], terms[length:]) if all(t.group in _NAME_GROUPS for t in terms[length:]) else None
    return None
