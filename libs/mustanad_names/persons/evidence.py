"""Turns an alignment into the figures that the model weighs."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from mustanad_names.persons.alignment import Pair, paired_parts, surprise_of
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


class _Side:
    """What is left of one form: the parts that found no partner."""

    __slots__ = (
        "ancestor_left", "entry", "initials_left", "kunya_left", "laqab_left", "left", "lineage_left", "parts_left",
        "rarest_left", "surname_left", "title_left",
    )  # fmt: skip

    def __init__(self, form: Form, partners: dict[Part, Part]) -> None:
        self.left = self.rarest_left = entry_left = entry_found = 0.0
        self.parts_left = self.lineage_left = self.initials_left = 0
        self.ancestor_left = self.surname_left = self.kunya_left = self.laqab_left = self.title_left = False
        for part in form.parts:
            if part in partners:
                if part.entry:
                    entry_found += part.weight
                continue
            if part.entry:
                entry_left += part.weight
            if part.title or part.aside:
                self.title_left = True
            elif part.initial:
                self.initials_left += 1
            else:
                self.left += part.weight
                if part.weight > self.rarest_left:
                    self.rarest_left = part.weight
                self.parts_left += 1
                if part.generation is not None:
                    self.lineage_left += 1
                    self.ancestor_left = self.ancestor_left or part.generation > 1
                elif part.kunya and not part.son:
                    self.kunya_left = True
                elif part.laqab:
                    self.laqab_left = True
                else:
                    self.surname_left = True
        self.entry = entry_found / (entry_left + entry_found) if entry_found else 0.0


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
    titles = initials = son_differs = kunya_differs = shift = meet = kunya = laqab = longest = shuhra = 0
    order, named, weights = [], [], []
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
        weights.append(weight)
        shared += weight * alike
        slack += weight * (1 - alike)
        if weight * alike > rarest:
            rarest = weight * alike
        if alike < faintest:
            faintest = alike
        if (consonants := min(len(ours.term.word.keys[0]), len(theirs.term.word.keys[0]))) > longest:
            longest = consonants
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
    a, b = _Side(short, partners), _Side(long, back)
    disorder = sum(later[1] < earlier[1] for earlier, later in pairwise(sorted(order))) if len(order) > 1 else 0
    single = _one_to_one(named)
    return Evidence._make((
        shared, rarest, len(named), longest, shuhra, faintest, slack,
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
        *_spellings(short, long, single), *_ends(short, long, partners, back),
        min(weights) if weights else 0.0,
        _is_reversed(short, long, partners), short.modern and long.modern and not dates.years,
        *_listed_names(single),
    ))  # fmt: skip


def _one_to_one(pairs: list[Pair]) -> list[Pair]:
    """Leave out the pairs of a part that has two partners."""
    if len(paired_parts(pairs)) == 2 * len(pairs):
        return pairs
    uses = Counter(part for pair in pairs for part in pair[:2])
    return [pair for pair in pairs if uses[pair.ours] + uses[pair.theirs] == 2]


def _spellings(short: Form, long: Form, pairs: list[Pair]) -> tuple[float, float, float, int, int, int]:
    whole = surprise_of(short, long)
    surprises = []
    endings = articles = translated = 0
    for ours, theirs, alike in pairs:
        x, y = ours.term, theirs.term
        if x.compound != y.compound:
            continue
        if alike == TRANSLATED and x.translation:
            translated += 1
            continue
        if x.word.arabic != y.word.arabic and alike != LEARNED:
            surprises.append(min(whole, spelling_surprise(x, y)))
        if x is not y:
            endings += endings_differ(x, y)
        if ours.article != theirs.article:
            articles += _articles_differ(ours, short, theirs, long)
    return max(surprises) if surprises else 0.0, sum(surprises), whole, endings, articles, translated


def _listed_names(pairs: list[Pair]) -> tuple[int, int]:
    unlike = []
    for ours, theirs, alike in pairs:
        x, y = ours.term, theirs.term
        if x.word is not y.word and alike not in (TRANSLATED, LEARNED) and x.given.isdisjoint(y.given):
            unlike.append(bool(x.given) + bool(y.given))
    return unlike.count(2), unlike.count(1)


def _articles_differ(ours: Part, short: Form, theirs: Part, long: Form) -> bool:
    """Cataloguers drop the article of an entry element, and romanisations often do."""
    if ours.term.compound:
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
    for last in reversed(long.names) if partners else ():
        if not last.aside:
            return start, last not in back
    return start, False


def _is_reversed(short: Form, long: Form, partners: dict[Part, Part]) -> bool:
    if len(short.names) < 2 or len(long.names) < 2:
        return False
    return partners.get(short.names[0]) is long.names[-1] or partners.get(short.names[-1]) is long.names[0]
