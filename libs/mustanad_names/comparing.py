"""Compares two names of any type, adding the evidence that does not depend on the type."""

from dataclasses import replace

from mustanad_i18n import tr
from mustanad_marc.keys import match_key, told_apart
from mustanad_names import bodies, persons
from mustanad_names.census import NO_CENSUS, Census
from mustanad_names.context import stands_beside
from mustanad_names.profiles import Profile, kinds
from mustanad_names.tracings import traceable_as
from mustanad_names.values import PROPOSE_FROM, Comparison, Reason, Spellings, Verdict, verdict_for

_IDENTIFIED = 0.9999
# A $0 is now and then pasted onto a co-author. So between names with only a little in common it links, but yields to
# any likeness of names; and it links neither names with nothing in common nor two that stand side by side in a record.
_IDENTIFIED_ONLY = 0.905
_FAINT_LIKENESS = 0.02
_IN_COMMON = frozenset(("rare-part", "dates-agree", "dates-converted"))
# LC and the GND give an entity one number, so two numbers cast a doubt. VIAF and the rest often give two.
_ONE_NUMBER_EACH = ("lccn", "gnd")
_ODDS_OF_TWO_NUMBERS = 0.1
# Where a library has said that the name covers two people, the best fit is as likely the other one.
_ONE_OF_SEVERAL = 0.5
_ENTERED_OTHERWISE = 0.89

_OTHER_TYPE = Reason(
    "type-differs",
    False,
    tr("They are different kinds of name."),
)
_UNDER_ITS_BODY = Reason(
    "entered-under-body",
    False,
    tr("One is a meeting entered under its body, and the other is entered directly."),
)
_TRACED = Reason(
    "see-also",
    False,
    tr("One record traces the other in a 5XX, as a related but different entity."),
)
_DENIED = Reason(
    "not-the-same-note",
    False,
    tr("A 667 note says that they are not the same."),
)
_ESTABLISHED_APART = Reason(
    "established-apart",
    False,
    tr("One library has established each in a record of its own."),
)
_UNDIFFERENTIATED = Reason(
    "undifferentiated",
    False,
    tr("The heading is known to cover more than one person."),
)
_SAME_NUMBER = tr("Both carry the identifier {id}.")
_NAMESAKES = Reason(
    "namesakes",
    False,
    tr("One record names both, each with its own identifier."),
)
_MARKS_DIFFER = Reason(
    "marks-differ",
    False,
    tr("They have the same letters, with signs or marks that make other words of them."),
)
_TWO_NUMBERS = tr("They carry different {scheme} numbers.")


def compare(a: Profile, b: Profile, spellings: Spellings | None = None, census: Census = NO_CENSUS) -> Comparison:
    """How probable it is that two names are one entity, and what to do about it. Symmetric."""
    x, y = a.parsed, b.parsed
    if isinstance(x, persons.Person) and isinstance(y, persons.Person):
        found = persons.compare(x, y, spellings, census)
    elif isinstance(x, bodies.Body) and isinstance(y, bodies.Body) and kinds(a) & kinds(b):
        found = bodies.compare(x, y, spellings)
    else:
        return Comparison(0.0, "apart", True, lambda: [_OTHER_TYPE])
    if said := _said_to_differ(a, b):
        return _with(replace(found, conflict=True), said, 0.0, "apart")
    if a.name.identifiers and b.name.identifiers:
        found = _weigh_identifiers(found, a.name.identifiers, b.name.identifiers)
    if a.name.type != b.name.type:
        return _entered_otherwise(found)
    if found.verdict == "link" and established_apart(a, b):
        return _with(found, _ESTABLISHED_APART, found.score * _ONE_OF_SEVERAL, "propose")
    if found.verdict == "link" and (a.name.undifferentiated or b.name.undifferentiated):
        vouched = a.name.identifiers & b.name.identifiers or a.name.context.titles & b.name.context.titles
        return found if vouched else _with(found, _UNDIFFERENTIATED, found.score * _ONE_OF_SEVERAL, "propose")
    return found


def worth_comparing(a: Profile, b: Profile, spellings: Spellings | None = None) -> bool:
    """Tell cheaply whether two names need a full comparison.

    False where a glance shows that `compare` would not link the two, and that they deserve no proposal.
    """
    x, y = a.parsed, b.parsed
    if isinstance(x, persons.Person) and isinstance(y, persons.Person):
        return not (a.name.identifiers.isdisjoint(b.name.identifiers) and persons.plainly_two(x, y, spellings))
    return not kinds(a).isdisjoint(kinds(b))


def may_conflict(a: Profile, b: Profile) -> bool:
    """Tell cheaply whether two names might contradict each other.

    False where a glance shows that `compare` would find no conflict.
    """
    x, y = a.parsed, b.parsed
    if isinstance(x, persons.Person) and isinstance(y, persons.Person) and not a.tracings and not b.tracings:
        return persons.may_conflict(x, y) or _are_namesakes(a, b)
    return True


def established_apart(a: Profile, b: Profile) -> bool:
    """Tell whether one library established both names, each in a record of its own."""
    return a.name.established_by is not None and a.name.established_by == b.name.established_by


def _with(found: Comparison, reason: Reason, score: float, verdict: Verdict) -> Comparison:
    return replace(found, score=score, verdict=verdict, before_doubts=0.0, explain=lambda: [reason, *found.reasons])


def _entered_otherwise(found: Comparison) -> Comparison:
    """Which of a 110 and a 111 is the heading is a cataloguer's choice, so they are never linked unattended."""
    if found.verdict == "apart":
        return found
    return _with(found, _UNDER_ITS_BODY, max(PROPOSE_FROM, found.score * _ENTERED_OTHERWISE), "propose")


def _are_namesakes(a: Profile, b: Profile) -> bool:
    ours, theirs = a.name.identifiers, b.name.identifiers
    if not ours or not theirs or not ours.isdisjoint(theirs):
        return False
    return stands_beside(a.name.context, theirs) or stands_beside(b.name.context, ours)


def _said_to_differ(a: Profile, b: Profile) -> Reason | None:
    if _are_namesakes(a, b):
        return _NAMESAKES
    if a.name.type != "person" and a.name.forms and b.name.forms:
        one, other = a.name.forms[0], b.name.forms[0]
        if match_key(one) == match_key(other) and told_apart(one, other, names=True):
            return _MARKS_DIFFER
    if not a.tracings and not b.tracings:
        return None
    pointers = [(one.tracings, traceable_as(other.name)) for one, other in ((a, b), (b, a)) if one.tracings]
    if any(tracings.related & keys for tracings, keys in pointers):
        return _TRACED
    return _DENIED if any(tracings.denied & keys for tracings, keys in pointers) else None


def has_something_in_common(found: Comparison) -> bool:
    """Whether two names are alike enough for an identifier to link them."""
    if found.verdict != "apart":
        return True
    return not found.rivals and (found.score >= _FAINT_LIKENESS or any(r.code in _IN_COMMON for r in found.reasons))


def shared_identifier(identifier: str) -> Reason:
    """Make the reason that two names have the same identifier."""
    return Reason("identifier", True, _SAME_NUMBER.filled(id=identifier))


def _weigh_identifiers(found: Comparison, ours: frozenset[str], theirs: frozenset[str]) -> Comparison:
    if shared := ours & theirs:
        reason = shared_identifier(min(shared))
        if found.conflict:
            return _with(found, reason, max(found.score, PROPOSE_FROM), "propose")
        side_by_side = found.verdict != "link" and any(against.code == "side-by-side" for against in found.reasons)
        if side_by_side or not has_something_in_common(found):
            return _with(found, reason, max(found.score, PROPOSE_FROM), "propose")
        score = _IDENTIFIED_ONLY if found.verdict == "apart" else max(found.score, _IDENTIFIED)
        return _with(replace(found, rivals=False), reason, score, "link")
    for scheme in _ONE_NUMBER_EACH:
        if all(any(number.startswith(scheme + ":") for number in numbers) for numbers in (ours, theirs)):
            score = found.score * _ODDS_OF_TWO_NUMBERS / (1 - found.score + found.score * _ODDS_OF_TWO_NUMBERS)
            reason = Reason("identifiers-differ", False, _TWO_NUMBERS.filled(scheme=scheme.upper()))
            return _with(found, reason, score, verdict_for(score, needs_cataloguer=found.verdict != "link"))
    return found
