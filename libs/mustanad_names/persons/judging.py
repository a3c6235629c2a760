"""Scores two persons, and applies the rules that no score may overrule."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import product
from math import exp
from typing import NamedTuple

from rapidfuzz.distance import OSA

from mustanad_marc.headings import heading_script
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field
from mustanad_names.census import NO_CENSUS, Census
from mustanad_names.persons.alignment import Pair, align, paired_parts
from mustanad_names.persons.evidence import DIFFERS, MOVED, SAME, Evidence, weigh
from mustanad_names.persons.forms import Form
from mustanad_names.persons.kinship import named_after, sex_differs
from mustanad_names.persons.lexicon import body_words
from mustanad_names.persons.model import Model
from mustanad_names.persons.parts import Part
from mustanad_names.persons.person import Person
from mustanad_names.values import Spellings
from mustanad_text.date_comparison import Agreement, DateComparison
from mustanad_text.folding import fold, words

#: With no date or title to go by, the shared parts must be this rare: more than two common given names.
BARE_NAME = 7.2
HINTED_NAME = 10.0
DATED_NAME = 4.5
_FORM_PAIRS_TRIED = 4
_YOUNGEST_AUTHOR = 12
_WEAK_LETTERS = re.compile("[اويىءهة]")
CONTEXT_SIGNS = ("title", "associate", "side_by_side", "published_before_birth")


class Fit(NamedTuple):
    """The two forms that fit best, and all that is known for and against them."""

    short: Form
    long: Form
    pairs: list[Pair]
    evidence: Evidence
    log_odds: float
    """By the names and dates alone."""
    traced: bool
    """One of the forms is a 4XX or 7XX."""
    doubtful: bool


def best_fit(a: Person, b: Person, dates: DateComparison, model: Model, spellings: Spellings | None) -> Fit:
    """Return the best fit of any form of one person to any form of the other."""
    dated = (a.dates is not None) + (b.dates is not None)
    fits = []
    for ours, theirs in _form_pairs(a, b):
        short, long = (ours, theirs) if ours.size <= theirs.size else (theirs, ours)
        taught = taught_pairs(short, long, spellings) if spellings else ()
        pairs, evidence, log_odds = _weigh_forms(short, long, dates, dated, taught, model)
        traced = ours in a.variants or theirs in b.variants
        doubtful = ours in a.doubtful or theirs in b.doubtful
        fits.append(Fit(short, long, pairs, evidence, log_odds, traced, doubtful))
    return fits[0] if len(fits) == 1 else max(fits, key=_preference)


def taught_pairs(one: Form, other: Form, spellings: Spellings) -> tuple[tuple[str, str], ...]:
    """The words of the two that the catalogue has shown to be one."""
    if spellings.keys().isdisjoint(one.words):
        return ()
    return tuple([(x, y) for x in one.words if x in spellings for y in other.words if y in spellings[x]])


# A pair is compared again whenever a record adds a title to either name.
@lru_cache(maxsize=8192)
def _weigh_forms(
    short: Form, long: Form, dates: DateComparison, dated: int, taught: Collection[tuple[str, str]], model: Model
) -> tuple[list[Pair], Evidence, float]:
    pairs = align(short, long, taught)
    evidence = weigh(short, long, pairs, dates, dated)
    return pairs, evidence, model.log_odds(evidence)


def _preference(fit: Fit) -> tuple[object, ...]:
    discount = 3.0 * fit.doubtful + 0.1 * fit.traced
    return fit.log_odds - discount, fit.short.size, fit.long.size


def _form_pairs(a: Person, b: Person) -> list[tuple[Form, Form]]:
    pairs = list(product(a.forms + a.doubtful + a.variants, b.forms + b.doubtful + b.variants))
    if len(pairs) == 4 == 2 * len(a.forms) == 2 * len(b.forms):
        # Where each has both scripts, comparing across them adds nothing.
        alike = [(x, y) for x, y in pairs if x.arabic == y.arabic]
        return alike if len({x.arabic for x, _ in alike}) == 2 else pairs
    if len(pairs) > _FORM_PAIRS_TRIED:
        keys = {form: {part.term.keys[0] for part in form.names} for pair in pairs for form in pair}

        def promise(pair: tuple[Form, Form]) -> tuple[object, ...]:
            ours, theirs = keys[pair[0]], keys[pair[1]]
            return -(len(ours & theirs) ** 2) / (len(ours | theirs) or 1), sorted(form.size for form in pair)

        pairs = sorted(pairs, key=promise)[:_FORM_PAIRS_TRIED]
    return pairs


def names_agree(found: Evidence) -> bool:
    """Tell whether every part of the shorter name is in the longer, in the same generation."""
    return bool(found.shared_parts) and not found.short_parts_left and not found.lineage_shift


def context_signs(a: Person, b: Person, found: Evidence, census: Census = NO_CENSUS) -> Iterator[str]:
    """What the rest of their records says. The model has a weight for each sign.

    An author and an editor share a title too, so a title or co-author counts only between names that agree.
    """
    agree = names_agree(found)
    ours, theirs = a.context, b.context
    beside = not a.own_keys.isdisjoint(theirs.associates) or not b.own_keys.isdisjoint(ours.associates)
    if beside and a.own_keys.isdisjoint(b.own_keys):
        yield "side_by_side"
    elif agree and ours.titles & theirs.titles:
        yield "title"
    elif agree and (associate := rarest_associate(a, b, census)) and census.worth_of(associate):
        yield "associate"
    if _published_before_birth(a, b) or _published_before_birth(b, a):
        yield "published_before_birth"


def rarest_associate(a: Person, b: Person, census: Census) -> str:
    """The key of the co-author of both that is on the fewest records; empty where they have none."""
    shared = a.context.associates & b.context.associates
    return min(shared, key=lambda key: (-census.worth_of(key), key), default="")


def _published_before_birth(author: Person, other: Person) -> bool:
    year = author.context.first_year
    if year is None or other.dates is None or author.dates is not None:
        return False
    return all(one.birth and year < one.birth.first + _YOUNGEST_AUTHOR for one in other.dates.readings)


def conflicts(a: Person, b: Person, fit: Fit) -> Iterator[str]:
    """Yield the code of each reason why they cannot be one person. `screening.may_conflict` must foresee each."""
    if fit.evidence.dates == Agreement.CONFLICT:
        yield "dates-conflict"
    if fit.evidence.numeration < 0 and not fit.evidence.years:
        yield "numeration-differs"
    if fit.short.seniority and fit.long.seniority and fit.short.seniority != fit.long.seniority:
        yield "seniority-differs"
    if a.persona != b.persona:
        yield "persona"
    if not fit.traced and sex_differs(fit.short, fit.long, fit.pairs):
        yield "sex-differs"
    if not fit.traced and fit.evidence.years < 2 and named_after(fit.short, fit.long, fit.pairs):
        yield "named-after"
    if a.family != b.family:
        yield "family"
    elif a.family and seats_differ(a, b):
        yield "other-family"


def seats_differ(a: Person, b: Person) -> bool:
    """Tell whether two families of one name differ in their place or prominent member, within one script."""
    pairs = ((x, y) for x in a.headings for y in b.headings if heading_script(x) == heading_script(y))
    seats = ([words(fold(" ".join(field.values(code))))[:1] for field in pair] for pair in pairs for code in "cg")
    return any(ours and theirs and ours != theirs for ours, theirs in seats)


def are_rivals(fit: Fit) -> bool:
    """Tell whether the names contradict each other, or one has a qualifier that may distinguish it from the other."""
    found = fit.evidence
    contradicted = DIFFERS in (found.ism, found.father) or found.ancestors_differ or found.lineage_shift
    undated = not found.years and bool(contradicted or found.surnames_differ or _qualifiers(fit))
    return undated or other_given_name(fit)


def other_given_name(fit: Fit) -> bool:
    """Tell whether the two have different given names.

    Each has an ism, or a father's name, of its own. Equal dates do not mend that: relatives and typists exist.
    """
    if fit.evidence.father == DIFFERS:
        fathers = (fit.short.father, fit.long.father)
        if all(part and part.term.given and not (part.kunya or part.term.compound == "din") for part in fathers):
            return True
    return fit.evidence.ism == DIFFERS


def _is_another_word(pair: Pair) -> bool:
    """Two surnames in Arabic script that sound alike, but are more than a slip apart: الجريسي and القريشي."""
    ours, theirs, alike = pair
    if not (ours.entry and theirs.entry and ours.term.word.arabic and theirs.term.word.arabic) or alike == 1:
        return False
    x, y = (_WEAK_LETTERS.sub("", part.term.word.text) for part in (ours, theirs))
    return len(x) == len(y) and OSA.distance(x, y) > 1


@lru_cache(maxsize=15_000)
def _is_body(form: Form) -> bool:
    first = (form.entry if form.inverted else form.parts)[:1] if len(form.parts) > 1 else []
    return any(not part.son and fold(part.term.written) in body_words() for part in first)


def _has_another_listed_name(fit: Fit) -> bool:
    """The two that differ are both well-known given names, so that neither is a slip of the pen."""
    short, long = fit.short, fit.long
    own = (short.ism, long.ism) if fit.evidence.ism == DIFFERS else (short.father, long.father)
    return other_given_name(fit) and all(part and part.term.given for part in own)


def is_confirmed(fit: Fit, signs: list[str]) -> bool:
    """Tell whether something besides the name confirms the match.

    By dates or a title. Many a Muḥammad died in any one year, so a year counts only with a telling name.
    """
    found = fit.evidence
    telling = found.years == 2 or found.shared >= DATED_NAME or not found.long_parts_left
    return (found.dates >= Agreement.AGREE and telling) or "title" in signs


def doubts(a: Person, b: Person, fit: Fit, signs: list[str]) -> Iterator[str]:
    """Why a cataloguer should look, whatever the score."""
    found = fit.evidence
    confirmed = is_confirmed(fit, signs)
    if not fit.pairs:
        yield "nothing-shared"
    if (fit.short.several or fit.long.several) and found.short_parts_left + found.long_parts_left:
        yield "several"
    if (_is_body(fit.short) or _is_body(fit.long)) and fit.short.words != fit.long.words:
        yield "body"
    if not found.years and found.laqab < 0 and found.ism != SAME:
        yield "laqab-differs"
    if not found.years and _has_another_listed_name(fit):
        yield "ism-differs" if found.ism == DIFFERS else "father-differs"
    if not confirmed and found.disorder and found.ism == MOVED:
        yield "lineage-order"
    if fit.doubtful:
        yield "doubtful-880"
    if not confirmed and (_qualifiers(fit) or _forename_met_surname(fit)):
        yield "qualifier"
    if not confirmed and found.endings_differ and not found.classical:
        yield "ending-differs"
    if not confirmed and any(map(_is_another_word, fit.pairs)):
        yield "other-surname"
    if not confirmed and _is_common(fit):
        yield "common-name"
    if not found.years and found.inverted == 2 and not found.long_entry and only_common_words(fit):
        yield "forenames-only"
    if not confirmed and "published_before_birth" in signs:
        yield "published_before_birth"
    if a.unrelated_titles & b.context.titles or b.unrelated_titles & a.context.titles:
        yield "unrelated-title"


def only_common_words(fit: Fit) -> bool:
    """Tell whether the two share nothing but titles and common names."""
    return all(pair.ours.title or _is_common_word(pair.ours) or _is_common_word(pair.theirs) for pair in fit.pairs)


def _is_common_word(part: Part) -> bool:
    return part.term.common and not (part.entry and (part.kunya or part.son))


def _is_common(fit: Fit) -> bool:
    """Nothing is shared but common names. They must be rarer still where there is a hint of a namesake."""
    return fit.evidence.shared < (HINTED_NAME if is_hinted(fit) else BARE_NAME) and only_common_words(fit)


def is_hinted(fit: Fit) -> bool:
    """Tell whether the headings hint that the name has a namesake.

    Dates are added to a heading when it has a namesake (AL-55); and Ṭāhā Ḥusayn need not be Ḥusayn, Ṭāhā.
    """
    return fit.traced or fit.evidence.dated == 1 or fit.short.inverted != fit.long.inverted


def _forename_met_surname(fit: Fit) -> bool:
    """Cosimo II, Duke of Tuscany, is not Cosimo, Piero: the additions tell who a lone forename is."""
    lone = not fit.short.inverted and (fit.short.number or any(part.aside for part in fit.short.parts))
    return bool(lone and fit.long.inverted and fit.evidence.long_parts_left and not fit.evidence.titles_shared)


def _qualifiers(fit: Fit) -> int:
    """How many of the two forms have a qualifier that the other lacks."""
    if not fit.short.qualifier and not fit.long.qualifier:
        return 0
    paired = paired_parts(fit.pairs)
    return sum(bool(form.qualifier) and paired.isdisjoint(form.qualifier) for form in (fit.short, fit.long))


def have_one_heading(a: Person, b: Person) -> bool:
    """Tell whether a heading, or its 880, is the other's to the letter (MA-134)."""
    if (a.dates is None) != (b.dates is None):
        return False
    return not set(map(_as_typed, a.headings)).isdisjoint(map(_as_typed, b.headings))


def _as_typed(heading: Field) -> str:
    """Typists differ over the space after عبد and the dots of a final ي."""
    return conflict_key(heading).replace("عبد ", "عبد").replace("ى", "ي")


def probability(log_odds: float) -> float:
    """Convert log-odds to a probability."""
    return 1 / (1 + exp(-log_odds))
