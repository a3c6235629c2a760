"""Turns an alignment into the figures that the model weighs."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from mustanad_names.persons.alignment import Pair, surprise_of
from mustanad_names.persons.forms import Form
from mustanad_names.persons.parts import Part
from mustanad_names.persons.terms import LEARNED, TRANSLATED, endings_differ, spelling_surprise
from mustanad_text.date_comparison import Agreement, DateComparison

#: How two names stand on one element, from worst to best.
DIFFERS, MOVED, UNKNOWN, SAME = -2, -1, 0, 1
_BEN = ("ben", "بن")


class Evidence(NamedTuple):
    """Weights are sums of rarity. "Short" is the form that says less, "long" the other."""

    shared: float
    rarest_shared: float
    shared_parts: int
    longest_shared: int
    """The most consonants in a shared word: short skeletons meet by chance."""
    shuhra: int
    """Both have one Ibn X, and in one at least it is no mere ancestor."""
    faintest: float
    """The likeness of the least alike pair."""
    slack: float
    """The rarity lost to imperfect likeness."""
    short_left: float
    """The weight of the parts of the short form that found no partner."""
    short_rarest_left: float
    short_parts_left: int
    short_covered: float
    long_left: float
    long_parts_left: int
    long_covered: float
    ism: int
    father: int
    ancestors_differ: int
    lineage_shift: int
    """One name's ism is the other's father or grandfather."""
    disorder: int
    """Pairs that stand in opposite order in the two lineages."""
    kunya: int
    laqab: int
    son_differs: int
    """Ibn X against X, outside the lineage."""
    kunya_differs: int
    """Abū X against X."""
    short_entry: float
    """How much of the element that it is entered under was found in the other form."""
    long_entry: float
    entries_meet: int
    surnames_differ: int
    """Each has a part outside its lineage and bynames that the other lacks."""
    long_lineage_left: int
    numeration: int
    titles_shared: int
    titles_differ: int
    initials: int
    initials_left: int
    cross_script: int
    short_parts: int
    long_parts: int
    inverted: int
    classical: int
    """How many of the two have a lineage with ibn."""
    dates: int
    years: int
    dated: int
    dated_within: int
    """A year agrees, and the long form has all that the short one has."""
    strangest: float = 0.0
    """The greatest surprise of a word's spelling in the other script."""
    strangeness: float = 0.0
    """The sum of those surprises."""
    whole_surprise: float = 0.0
    """That of the two whole names, letter by letter."""
    endings_differ: int = 0
    articles_differ: int = 0
    translated: int = 0
    start_dropped: int = 0
    """The short form begins with what is the father's or a second name in the long one."""
    end_dropped: int = 0
    """The short form ends before the long one does."""
    commonest_shared: float = 0.0
    reversed: int = 0
    """What one begins with, the other ends with."""
    modern: int = 0
    """Both are given names and a surname, with nothing else, and no year joins them."""
    other_listed: int = 0
    """Pairs of two given names that are both known, and not the same."""
    one_listed: int = 0
    """Pairs of a known given name and a word that is no spelling of it."""


#: The direction in which each figure may move the score, where common sense fixes one.
DIRECTIONS = {
    "shared": 1, "rarest_shared": 1, "faintest": 1, "slack": -1, "short_left": -1, "short_rarest_left": -1,
    "short_parts_left": -1, "short_covered": 1, "long_left": -1, "long_parts_left": -1, "long_covered": 1, "ism": 1,
    "father": 1, "ancestors_differ": -1, "lineage_shift": -1, "disorder": -1, "kunya": 1, "laqab": 1,
    "son_differs": -1, "kunya_differs": -1, "short_entry": 1, "long_entry": 1, "entries_meet": 1,
    "surnames_differ": -1, "long_lineage_left": -1, "numeration": 1, "titles_shared": 1, "titles_differ": -1,
    "initials_left": -1, "dates": 1, "years": 1, "shared_parts": 1, "longest_shared": 1,
    "dated_within": 1, "strangest": -1, "strangeness": -1, "whole_surprise": -1, "endings_differ": -1,
    "articles_differ": -1, "start_dropped": -1, "commonest_shared": 1, "reversed": -1, "other_listed": -1,
    "one_listed": -1,
}  # fmt: skip


class _Side(NamedTuple):
    left: float
    rarest_left: float
    parts_left: int
    entry: float
    lineage_left: int
    ancestor_left: bool
    surname_left: bool
    kunya_left: bool
    laqab_left: bool
    title_left: bool
    initials_left: int


def _side(form: Form, partners: dict[Part, Part]) -> _Side:
    left = rarest = entry = entry_found = 0.0
    count = lineage = initials = 0
    ancestor = surname = kunya = laqab = title = False
    for part in form.parts:
        if part in partners:
            entry_found += part.weight * part.entry
            continue
        entry += part.weight * part.entry
        if part.title or part.aside:
            title = True
        elif part.initial:
            initials += 1
        else:
            left += part.weight
            rarest = max(rarest, part.weight)
            count += 1
            if part.generation is not None:
                lineage += 1
                ancestor = ancestor or part.generation > 1
            elif part.kunya and not part.son:
                kunya = True
            elif part.laqab:
                laqab = True
            else:
                surname = True
    entry = entry_found / (entry + entry_found) if entry_found else 0.0
    return _Side(left, rarest, count, entry, lineage, ancestor, surname, kunya, laqab, title, initials)


def _generation(ours: Part | None, theirs: Part | None, partners: dict[Part, Part], back: dict[Part, Part]) -> int:
    if ours is None or theirs is None:
        return UNKNOWN
    if partners.get(ours) is theirs:
        return SAME
    return MOVED if ours in partners or theirs in back else DIFFERS


def weigh(short: Form, long: Form, pairs: list[Pair], dates: DateComparison, dated: int) -> Evidence:
    """Compute the model's inputs from the alignment of the shorter form with the longer."""
    partners: dict[Part, Part] = {}
    back: dict[Part, Part] = {}
    shared = rarest = slack = 0.0
    faintest = 1.0
    count = titles = initials = son_differs = kunya_differs = shift = meet = kunya = laqab = longest = shuhra = 0
    order, named = [], []
    for pair in pairs:
        ours, theirs, alike = pair
        partners.setdefault(ours, theirs)
        back.setdefault(theirs, ours)
        if ours.title or theirs.title:
            titles += 1
            continue
        if ours.generation is not None and theirs.generation is not None:
            order.append((ours.generation, theirs.generation))
        if ours.initial or theirs.initial:
            initials += 1
            continue
        named.append(pair)
        weight = min(ours.weight, theirs.weight)
        shared += weight * alike
        slack += weight * (1 - alike)
        rarest, faintest = max(rarest, weight * alike), min(faintest, alike)
        count += 1
        longest = max(longest, min(len(ours.term.word.keys[0]), len(theirs.term.word.keys[0])))
        meet |= ours.entry and theirs.entry
        if ours.kunya != theirs.kunya:
            kunya_differs += 1
        elif ours.son != theirs.son:
            son, bare = (ours, theirs) if ours.son else (theirs, ours)
            if bare.generation == 0 or (bare.kunya and bare.generation is None):
                shift += 1
            elif bare.generation is None and son.generation is None and not bare.term.word.text.startswith(_BEN):
                son_differs += 1
        elif ours.son:
            shuhra |= ours.generation is None or theirs.generation is None
        else:
            kunya |= ours.kunya
            laqab |= ours.laqab
    a, b = _side(short, partners), _side(long, back)
    disorder = sum(later[1] < earlier[1] for earlier, later in pairwise(sorted(order))) if len(order) > 1 else 0
    return Evidence._make((
        shared, rarest, count, longest, shuhra, faintest, slack,
        a.left, a.rarest_left, a.parts_left, shared / (shared + slack + a.left or 1),
        b.left, b.parts_left, shared / (shared + slack + b.left or 1),
        _generation(short.ism, long.ism, partners, back), _generation(short.father, long.father, partners, back),
        a.ancestor_left and b.ancestor_left, shift, disorder,
        kunya or -(a.kunya_left and b.kunya_left), laqab or -(a.laqab_left and b.laqab_left),
        son_differs, kunya_differs, a.entry, b.entry, meet, a.surname_left and b.surname_left, b.lineage_left,
        0 if not (short.number and long.number) else 1 if short.number == long.number else -1,
        titles, a.title_left and b.title_left, initials, a.initials_left + b.initials_left,
        short.arabic != long.arabic, len(short.names), len(long.names), short.inverted + long.inverted,
        short.classical + long.classical, dates.agreement, dates.years, dated,
        dates.years > 0 and dates.agreement >= Agreement.AGREE and not a.parts_left,
        *_spellings(short, long, named), *_ends(short, long, partners, back),
        min((min(ours.weight, theirs.weight) for ours, theirs, _ in named), default=0.0),
        _is_reversed(short, long, partners), short.modern and long.modern and not dates.years,
        *_listed_names(named),
    ))  # fmt: skip


def _spellings(short: Form, long: Form, pairs: list[Pair]) -> tuple[float, float, float, int, int, int]:
    whole = surprise_of(short, long)
    uses = Counter(part for pair in pairs for part in pair[:2])
    surprises = []
    endings = articles = translated = 0
    for ours, theirs, alike in pairs:
        x, y = ours.term, theirs.term
        if uses[ours] + uses[theirs] > 2 or x.compound != y.compound:
            continue
        if alike == TRANSLATED and x.translation:
            translated += 1
            continue
        if x.word.arabic != y.word.arabic and alike != LEARNED:
            surprises.append(min(whole, spelling_surprise(x, y)))
        endings += endings_differ(x, y)
        articles += _articles_differ(ours, short, theirs, long)
    return max(surprises, default=0.0), sum(surprises), whole, endings, articles, translated


def _listed_names(pairs: list[Pair]) -> tuple[int, int]:
    uses = Counter(part for pair in pairs for part in pair[:2])
    terms = [(x.term, y.term) for x, y, alike in pairs if uses[x] + uses[y] == 2 and alike not in (TRANSLATED, LEARNED)]
    unlike = [bool(x.given) + bool(y.given) for x, y in terms if x.given.isdisjoint(y.given) and x.word is not y.word]
    return unlike.count(2), unlike.count(1)


def _articles_differ(ours: Part, short: Form, theirs: Part, long: Form) -> bool:
    """Cataloguers drop the article of an entry element, and romanisations often do."""
    if ours.article == theirs.article or ours.term.compound:
        return False
    bare, form = (theirs, long) if ours.article else (ours, short)
    return not (bare.entry and form.inverted) and (form.arabic or bool(bare.term.given))


def _ends(short: Form, long: Form, partners: dict[Part, Part], back: dict[Part, Part]) -> tuple[bool, bool]:
    own = partners.get(short.ism) if short.ism else None
    later = bool(own and own.generation)
    if short.ism is None and short.inverted and long.inverted and not long.classical and len(short.names) > 1:
        first = short.names[0]  # البرت, Albert, looks like a nisba
        later = first.article and not first.entry and first in partners
    start = bool(later and long.ism and long.ism not in back and not long.ism.initial)
    last = next((part for part in reversed(long.names) if not part.aside), None)
    return start, bool(partners) and last is not None and last not in back


def _is_reversed(short: Form, long: Form, partners: dict[Part, Part]) -> bool:
    if len(short.names) < 2 or len(long.names) < 2:
        return False
    return partners.get(short.names[0]) is long.names[-1] or partners.get(short.names[-1]) is long.names[0]
