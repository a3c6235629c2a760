"""Tells, at a fraction of the cost of comparing them, that two persons are plainly two.

Most of a name's candidates share a surname or a forename with it and nothing else.
"""

from mustanad_names.persons.alignment import surprise_of
from mustanad_names.persons.forms import Form
from mustanad_names.persons.judging import taught_pairs
from mustanad_names.persons.kinship import may_be_kin
from mustanad_names.persons.person import Person
from mustanad_names.persons.whole_names import ONE_NAME
from mustanad_names.values import Spellings
from mustanad_text.date_comparison import Agreement, compare_dates


def plainly_two(a: Person, b: Person, spellings: Spellings | None = None) -> bool:
    """Tell cheaply whether two persons are certainly different.

    Their dates conflict; or no date joins them, and in every pair of forms each has a name that the other lacks.
    """
    agreement = compare_dates(a.dates, b.dates).agreement if a.dates and b.dates else Agreement.UNKNOWN
    if agreement == Agreement.CONFLICT:
        return True
    if agreement >= Agreement.AGREE or a.variants or b.variants:
        return False
    for ours in a.forms + a.doubtful:
        for theirs in b.forms + b.doubtful:
            if not _named_apart(ours, theirs) or (spellings and taught_pairs(ours, theirs, spellings)):
                return False
    return True


def may_conflict(a: Person, b: Person) -> bool:
    """Tell cheaply whether anything in two names could show that they cannot be one person."""
    if a.family or b.family or a.persona != b.persona:
        return True
    if compare_dates(a.dates, b.dates).agreement == Agreement.CONFLICT:
        return True
    if any(may_be_kin(form) for person in (a, b) for form in person.forms + person.doubtful):
        return True
    return all(any(form.number or form.seniority for form in (*p.forms, *p.doubtful, *p.variants)) for p in (a, b))


def _named_apart(a: Form, b: Form) -> bool:
    """Two surnames under one ism are not enough: a person may be known by either."""
    a_ism, b_ism = _has_own_ism(a, b), _has_own_ism(b, a)
    if not (a_ism or b_ism) or not (a_ism or _has_own_entry(a, b)) or not (b_ism or _has_own_entry(b, a)):
        return False
    if a.initials or b.initials or not a.parts[0].term.near.isdisjoint(b.parts[0].term.near):
        return False  # Hibat al-Dīn Muḥammad may be Hibat al-Dīn al-Ḥusaynī
    if surprise_of(a, b) <= ONE_NAME:
        return False
    return a.wholes.keys().isdisjoint(b.joins) and b.wholes.keys().isdisjoint(a.joins)


def _has_own_ism(form: Form, other: Form) -> bool:
    return form.ism is not None and form.ism.term.near.isdisjoint(other.near)


def _has_own_entry(form: Form, other: Form) -> bool:
    for part in form.entry:
        if not part.term.near.isdisjoint(other.near):
            return False
    return bool(form.entry)
