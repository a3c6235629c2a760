"""Whether the shorter of two names is a way to cite the longer, or the name of a father, a forebear or a stranger."""

from collections.abc import Iterator

from mustanad_names.persons.forms import Form
from mustanad_names.persons.judging import Fit, is_confirmed
from mustanad_names.persons.lexicon import prefixed_names
from mustanad_names.persons.parts import Part
from mustanad_names.persons.person import Person

#: Whoever died before this year is a classical author, and was not entered under a surname.
_CLASSICAL_UNTIL = 1800
_UNCOMMON = 4.5


def shortenings(a: Person, b: Person, fit: Fit, signs: list[str]) -> Iterator[str]:
    """The ways in which one name is less than the other that call for dates, a title or a traced variant."""
    found = fit.evidence
    if not found.long_parts_left or (found.years and is_confirmed(fit, [])):
        return
    # A son edits his father's book, so that a title does not tell them apart.
    if found.start_dropped and not _is_prefix_name(fit):
        yield "start-dropped"
    if is_confirmed(fit, signs) or fit.traced:
        return
    brief, full = (a, b) if fit.short in a.forms + a.doubtful else (b, a)
    left = _unmatched(fit.long, fit)
    modern = fit.long.inverted and not fit.long.classical
    if _is_classical(brief) and not full.dates and modern and (not found.long_entry or fit.long.ism in left):
        yield "famous-name"
    elif len([part for part in fit.short.names if not part.aside]) == 1 and left:
        yield "one-word" if not modern or found.entries_meet else "famous-name"
    if any(_is_classical(one) and other.context.editor and not other.dates for one, other in ((a, b), (b, a))):
        yield "editor"


def _is_classical(person: Person) -> bool:
    year = person.dates and (person.dates.end or person.dates.start)
    return bool(year and year < _CLASSICAL_UNTIL)


def _unmatched(form: Form, fit: Fit) -> list[Part]:
    paired = {part for pair in fit.pairs for part in pair[:2]}
    return [part for part in form.names if part not in paired and not part.aside]


def _is_prefix_name(fit: Fit) -> bool:
    """Muḥammad Anwar al-Sādāt is Anwar: the first name is there for its blessing, and the second is his own."""
    dropped, own = fit.long.ism, fit.short.ism
    if not dropped or not own or fit.long.classical or dropped.term.given.isdisjoint(prefixed_names()):
        return False
    return own.term.compound != "abd" and own.term.rarity >= _UNCOMMON
