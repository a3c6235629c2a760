"""Compares the additions to two names: places, designations, years and the number of a session.

Each function gives the codes of what it finds; `reasons` words them and says how much each one binds.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from mustanad_names.bodies.alignment import align, tie
from mustanad_names.bodies.forms import Qualifier
from mustanad_names.bodies.terms import Term
from mustanad_names.bodies.years import Years, in_one_calendar, years_between
from mustanad_text.dates import Dates


@lru_cache(maxsize=20_000)
def is_country(term: Term) -> bool:
    """Tell whether a term names a country."""
    return term.group == "place" and any("/" not in sense for sense in term.senses)


def names_locality(terms: Iterable[Term]) -> bool:
    """Whether a qualifier may name a place smaller than a country."""
    return any(term.group == "proper" or any("/" in sense for sense in term.senses) for term in terms)


def adds_place(qualifier: Iterable[Term], name: Iterable[Term]) -> bool:
    """Whether a qualifier says more of where a body is than its name does. In `جامعة القاهرة (مصر)` it does not."""
    named = [term for term in name if term.group in ("place", "proper")]
    countries = _countries(term for term in named if term.group == "place")
    return any(
        not (any(tie(term, other) for other in named) or term.senses & countries)
        for term in qualifier
        if term.group in ("place", "proper")
    )


def _countries(terms: Iterable[Term]) -> set[str]:
    return {sense.partition("/")[0] for term in terms for sense in term.senses}


def places_clash(ours: Iterable[Term], theirs: Iterable[Term]) -> bool:
    """Tell whether two qualifiers name different places.

    Two cities, two countries, or a city and a country that it is not in. A city and its country agree (CM-31).
    """
    a = tuple([term for term in ours if term.group == "place"])
    b = tuple([term for term in theirs if term.group == "place"]) if a else ()
    return bool(b) and _clash(a, b)


@lru_cache(maxsize=4096)
def _clash(a: tuple[Term, ...], b: tuple[Term, ...]) -> bool:
    (states_a, cities_a), (states_b, cities_b) = (
        ([term for term in terms if is_country(term)], [term for term in terms if not is_country(term)])
        for terms in (a, b)
    )
    if cities_a and cities_b and all(x.senses.isdisjoint(y.senses) for x in cities_a for y in cities_b):
        return True
    lands_a, lands_b = _countries(states_a or a), _countries(states_b or b)
    return "" not in lands_a | lands_b and lands_a.isdisjoint(lands_b)


def compare_places(a: tuple[Term, ...], b: tuple[Term, ...], binding: bool) -> Iterator[str]:
    """Yield the reason codes that come of comparing two levels' places.

    `binding`: the level is a unit or a jurisdiction, whose qualifier is never a mere courtesy.
    """
    if not a and not b:
        return
    if places_clash(a, b):
        yield "place-differs"
        return
    ours, theirs = align(a, b)
    words_a, words_b = ([term for term in side.left if term.group != "place"] for side in (ours, theirs))
    local_a, local_b = (
        [t for t in side.left if t.group == "proper" or (t.group == "place" and not is_country(t))]
        for side in (ours, theirs)
    )
    if local_a and local_b:
        yield "place-differs" if local_a[0].arabic == local_b[0].arabic else "qualifier-unsure"
    elif words_a and words_b:
        yield "qualifier-differs" if words_a[0].arabic == words_b[0].arabic else "qualifier-unsure"
    elif any(binding or term.group != "proper" for term in words_a + words_b) or (binding and not (a and b)):
        yield "qualifier-unsure"
    else:
        yield "qualifier-agrees" if a and b else "qualifier-absent"


def compare_years(a: Dates | Years | None, b: Dates | Years | None) -> Iterator[str]:
    """Yield the reason codes that come of comparing two levels' years.

    The years of a body or of a term of office: a resumed name and a second term are new entities (CM-54, CM-98).
    """
    if a and b:
        ours, theirs = ((one,) if isinstance(one, Dates) else one for one in (a, b))
        gap = years_between(ours, theirs, sessions=False)
        yield "years-agree" if gap == 0 else "years-unsure" if gap == 1 else "years-differ"
    elif a or b:
        yield "years-unsure"


def compare_reigns(a: Qualifier, b: Qualifier) -> Iterator[str]:
    """Yield the reason codes that come of comparing two heads of state.

    The years and the name of two heads of state. One name may be fuller: فيصل, فيصل بن عبد العزيز.
    """
    yield from compare_years(a.years, b.years)
    if not a.years and not b.years:
        yield "years-unsure"
    ours, theirs = align(a.terms, b.terms)
    left_a, left_b = ([term for term in side.left if term.group != "light"] for side in (ours, theirs))
    if left_a and left_b:
        yield "qualifier-differs" if left_a[0].arabic == left_b[0].arabic else "qualifier-unsure"
    elif any(pair.term.group != "light" for pair in ours.pairs) or (ours.pairs and not left_a + left_b):
        yield "same-ruler"
    else:
        yield "qualifier-unsure"


def compare_sessions(a: Qualifier, b: Qualifier) -> Iterator[str]:
    """Yield the reason codes that come of comparing two meetings' numbers and dates.

    CM-85: sessions are never merged with their series, nor with each other when number or date differ.
    """
    numbered = a.number is not None and b.number is not None
    gap = years_between(a.years, b.years, sessions=True) if a.dates and b.dates else None
    given = [qualifier.number is not None or qualifier.dates is not None for qualifier in (a, b)]
    if given[0] != given[1]:
        yield "session-and-series"
    elif (numbered and a.number != b.number) or (gap and (gap > 1 or not numbered)) or _on_other_days(a, b):
        yield "session-differs"
    elif gap or (given[0] and not numbered and gap is None):
        yield "session-unsure"
    elif given[0]:
        yield "session-agrees"
    for code in compare_places(a.terms, b.terms, binding=False):
        yield "qualifier-unsure" if given[0] and code.endswith("differs") else code


def _on_other_days(a: Qualifier, b: Qualifier) -> bool:
    return bool(a.day and b.day and a.day != b.day and a.dates and b.dates and in_one_calendar(a.dates, b.dates))
