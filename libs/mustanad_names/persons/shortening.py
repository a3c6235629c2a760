"""Whether the shorter of two names is a way to cite the longer, or the name of a father, a forebear or a stranger."""

from collections.abc import Iterator

from mustanad_names.persons.alignment import paired_parts
from mustanad_names.persons.forms import Form
from mustanad_names.persons.judging import Fit, is_confirmed
from mustanad_names.persons.lexicon import prefixed_names
from mustanad_names.persons.parts import Part
from mustanad_names.persons.person import Person
from mustanad_text.date_comparison import Agreement

#: Whoever died before this year is a classical author, and was not entered under a surname.
_CLASSICAL_UNTIL = 1800
_UNCOMMON, _RARE = 4.5, 7.5
_ALIKE = 0.85
# However rare the names, a cousin or a grandson may have both.
_CITED_SHORT = 0.97
_BY_SURNAME = 0.75


def shortenings(a: Person, b: Person, fit: Fit, signs: list[str]) -> Iterator[str]:
    """The ways in which one name is less than the other that call for dates, a title or a traced variant."""
    found = fit.evidence
    if not found.shared_parts or (found.years and is_confirmed(fit, [])):
        return
    if _title_may_be_a_name(fit) and "title" not in signs:
        yield "start-dropped"
    if not found.long_parts_left:
        return
    # A son edits his father's book, so that a title does not tell them apart.
    if found.start_dropped and not _is_prefix_name(fit):
        yield "start-dropped"
    brief, full = (a, b) if fit.short in a.forms + a.doubtful else (b, a)
    one_word = len([part for part in fit.short.names if not part.aside]) == 1
    # A bare nisba gathers the books of all who bear it, so that one title of many does not say whose it is.
    mixed = one_word and 2 * len(brief.context.titles & full.context.titles) < len(brief.context.titles)
    if is_confirmed(fit, [] if mixed else signs) or fit.traced:
        return
    left = _unmatched(fit.long, fit)
    modern = fit.long.inverted and not fit.long.classical
    if _is_classical(brief) and not full.dates and modern and (not found.long_entry or fit.long.ism in left):
        yield "famous-name"
    elif one_word and left:
        shared_by_many = fit.long.modern and found.shared < _RARE
        yield "famous-name" if shared_by_many or (modern and not found.entries_meet) else "one-word"
    if any(_is_classical(one) and other.context.editor and not other.dates for one, other in ((a, b), (b, a))):
        yield "editor"


def least_score(a: Person, b: Person, fit: Fit) -> float:
    """What two headings are worth, before their namesakes are counted, if one is a usual way to cite the other.

    The trees learn from sets in which everyone has one entry, and so know little of a catalogue's short headings.
    """
    found, short, long = fit.evidence, fit.short, fit.long
    spelt_alike = found.faintest >= _ALIKE and not (found.endings_differ or found.other_listed or found.translated)
    contradicted = found.short_parts_left or found.disorder or found.lineage_shift or found.dates == Agreement.NEAR_MISS
    if not found.inverted or not found.long_parts_left or not spelt_alike or contradicted or found.short_entry < 1:
        return 0.0
    if not short.names:
        return 0.0
    if len(short.names) == 1:
        return _BY_SURNAME if found.entries_meet and any(map(_is_classical, (a, b))) and long.classical else 0.0
    partners = {pair.ours: pair.theirs for pair in fit.pairs}
    first = next((part for part in long.names if not part.kunya or part in partners.values() or part.entry), None)
    if (
        not first
        or partners.get(short.names[0]) is not first
        or found.initials_left
        or found.initials
        or _half_of_a_name(fit)
    ):
        return 0.0
    return _CITED_SHORT if found.entries_meet or found.inverted == 2 else 0.0


def _half_of_a_name(fit: Fit) -> bool:
    """Muḥammad Saʻīd is not called Muḥammad."""
    first, second = fit.long.names[:2] if len(fit.long.names) > 1 else (None, None)
    if first is None or second is None or second.son:
        return False
    return not first.term.given.isdisjoint(prefixed_names()) and second in _unmatched(fit.long, fit)


def _title_may_be_a_name(fit: Fit) -> bool:
    """Amīrah Nūr al-Dīn is likelier the daughter of Nūr al-Dīn than a princess."""
    for form, other in ((fit.long, fit.short), (fit.short, fit.long)):
        first = (
            form.parts[0] if form.parts and len(other.names) > 1 and not (form.classical or other.classical) else None
        )
        if first and first.title and first.title.also_a_name and first.term.given and not first.article:
            unmatched = all(first not in pair[:2] for pair in fit.pairs) and not other.parts[0].title
            if unmatched and first.term.given.isdisjoint(prefixed_names()):
                return True
    return False


def _is_classical(person: Person) -> bool:
    year = person.dates and (person.dates.end or person.dates.start)
    return bool(year and year < _CLASSICAL_UNTIL)


def _unmatched(form: Form, fit: Fit) -> list[Part]:
    paired = paired_parts(fit.pairs)
    return [part for part in form.names if part not in paired and not part.aside]


def _is_prefix_name(fit: Fit) -> bool:
    """Muḥammad Anwar al-Sādāt is Anwar: the first name is there for its blessing, and the second is his own."""
    dropped, own = fit.long.ism, fit.short.ism
    if not dropped or not own or fit.long.classical or dropped.term.given.isdisjoint(prefixed_names()):
        return False
    return own.term.compound != "abd" and own.term.rarity >= _UNCOMMON
