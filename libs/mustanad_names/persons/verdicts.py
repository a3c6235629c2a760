"""Compares two persons: a probability, a verdict, and the reasons for both."""

from math import prod

from mustanad_names.census import NO_CENSUS, Census
from mustanad_names.persons.judging import (
    are_rivals,
    best_fit,
    conflicts,
    context_signs,
    doubts,
    have_one_heading,
    names_agree,
    other_given_name,
    probability,
    rarest_associate,
)
from mustanad_names.persons.model import shipped_model
from mustanad_names.persons.namesakes import TOO_MANY, expected_namesakes
from mustanad_names.persons.person import Person
from mustanad_names.persons.reasons import explain
from mustanad_names.persons.shortening import least_score, shortenings
from mustanad_names.values import PROPOSE_FROM, Comparison, Spellings, verdict_for
from mustanad_text.date_comparison import compare_dates

# Two names in conflict are still ranked by their likeness, but below any pair that is proposed.
_IN_CONFLICT = 0.25
# A bare name that is equal in both is always worth a cataloguer's look.
_EQUAL_NAMES = 0.9
_ONE_HEADING = 0.95
# The fitted sets are too small to hold two relatives with equal dates, so the model trusts dates too far.
_OTHER_GIVEN_NAME = 0.45
_MAX_NAMESAKES = 3.0
_SHORT_OF_A_LINK = 0.89
#: Of the pairs that fit by their names and raise a doubt, about this share is one person.
_CHANCES = {
    "qualifier": 0.7,
    "one-word": 0.7,
    "ending-differs": 0.6,
    "doubtful-880": 0.5,
    "side_by_side": 0.5,
    "forenames-only": 0.4,
    "published_before_birth": 0.35,
    "unrelated-title": 0.35,
    "editor": 0.28,
    "lineage-order": 0.35,
    "ism-differs": 0.25,
    "father-differs": 0.25,
    "several": 0.25,
    "body": 0.25,
    "laqab-differs": 0.25,
    "other-surname": 0.35,
    "start-dropped": 0.25,
    "famous-name": 0.2,
    "nothing-shared": 0.2,
}
#: After these, no third name that fits both may join the two.
_PARTING = frozenset(("side_by_side", "start-dropped", "famous-name", "several", "body", "laqab-differs"))


def compare(a: Person, b: Person, spellings: Spellings | None = None, census: Census = NO_CENSUS) -> Comparison:
    """Compare two persons."""
    model = shipped_model()
    fit = best_fit(a, b, compare_dates(a.dates, b.dates), model, spellings)
    found = fit.evidence
    signs = list(context_signs(a, b, found, census))
    worth = census.worth_of(rarest_associate(a, b, census)) if "associate" in signs else 1.0
    support = sum(model.context[sign] * (worth if sign == "associate" else 1) for sign in signs) if signs else 0
    score = probability(fit.log_odds + support)
    if barred := list(conflicts(a, b, fit)):
        return Comparison(
            score * _IN_CONFLICT, "apart", True, lambda: explain(a, b, fit, barred + signs, census), True, True
        )
    if other_given_name(fit):
        score = min(score, _OTHER_GIVEN_NAME)
    equal = min(found.short_covered, found.long_covered) >= _EQUAL_NAMES and not found.disorder
    doubted = [*shortenings(a, b, fit, signs), *doubts(a, b, fit, signs)]
    if "side_by_side" in signs and not equal and not found.years:
        doubted.append("side_by_side")
    outcomes = [_after_doubts(score, doubted, expected_namesakes(fit, signs, support, census))]
    if support >= 0 and (least := least_score(a, b, fit)):
        namesakes = expected_namesakes(fit, signs, support, census, shortened=found.short_parts > 1)
        outcomes.append(_after_doubts(least, doubted, namesakes))
    score, doubted = max(outcomes)
    score = min(score, _SHORT_OF_A_LINK) if doubted else score
    score = max(score, PROPOSE_FROM) if equal else score
    if equal and (doubted or score < _ONE_HEADING) and have_one_heading(a, b):
        doubted = [doubt for doubt in doubted if doubt != "common-name"]
        score = max(score, _ONE_HEADING * _chance(doubted))
        signs.insert(0, "same-heading")
    verdict = verdict_for(score, needs_cataloguer=bool(doubted))
    rivals = verdict != "link" and (are_rivals(fit) or not _PARTING.isdisjoint(doubted))
    final = not signs and not names_agree(found)
    return Comparison(score, verdict, False, lambda: explain(a, b, fit, doubted + signs, census), rivals, final)


def _after_doubts(score: float, doubted: list[str], namesakes: float) -> tuple[float, list[str]]:
    """The pair shares the probability with its namesakes, and with the others that each doubt points to.

    So a high score falls to the doubt's chance, and low scores keep their order.
    """
    if namesakes > TOO_MANY and "common-name" not in doubted:
        doubted = [*doubted, "common-name"]
    others = min(namesakes, _MAX_NAMESAKES) + 1 / _chance(doubted) - 1
    return score / (1 + score * others), doubted


def _chance(doubted: list[str]) -> float:
    """The namesakes of a common name are counted, and need no estimate."""
    return prod([_CHANCES[doubt] for doubt in doubted if doubt != "common-name"]) if doubted else 1
