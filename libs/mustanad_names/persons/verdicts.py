"""Compares two persons: a probability, a verdict, and the reasons for both."""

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
)
from mustanad_names.persons.model import shipped_model
from mustanad_names.persons.person import Person
from mustanad_names.persons.reasons import explain
from mustanad_names.values import PROPOSE_FROM, Comparison, Spellings, verdict_for
from mustanad_text.date_comparison import compare_dates

# Two names in conflict are still ranked by their likeness, but below any pair that is proposed.
_IN_CONFLICT = 0.25
# A bare name that is equal in both is always worth a cataloguer's look.
_EQUAL_NAMES = 0.9
_ONE_HEADING = 0.95
# The fitted sets are too small to hold two relatives with equal dates, so the model trusts dates too far.
_OTHER_GIVEN_NAME = 0.45
# An 880 unlike its heading is about as often another person's name as a strange spelling of this one's.
_DOUBTFUL_880 = 0.5


def compare(a: Person, b: Person, spellings: Spellings | None = None) -> Comparison:
    model = shipped_model()
    fit = best_fit(a, b, compare_dates(a.dates, b.dates), model, spellings)
    found = fit.evidence
    signs = list(context_signs(a, b, found))
    score = probability(fit.log_odds + sum(map(model.context.__getitem__, signs)))
    if barred := list(conflicts(a, b, fit)):
        return Comparison(score * _IN_CONFLICT, "apart", True, lambda: explain(a, b, fit, barred + signs), True, True)
    if other_given_name(fit):
        score = min(score, _OTHER_GIVEN_NAME)
    if fit.doubtful:
        score *= _DOUBTFUL_880
    equal = min(found.short_covered, found.long_covered) >= _EQUAL_NAMES and not found.disorder
    score = max(score, PROPOSE_FROM) if equal else score
    doubted = list(doubts(a, b, fit, signs)) if score >= PROPOSE_FROM else []
    if equal and (doubted or score < _ONE_HEADING) and have_one_heading(a, b):
        score, doubted = max(score, _ONE_HEADING), [doubt for doubt in doubted if doubt != "common-name"]
        signs.insert(0, "same-heading")
    verdict = verdict_for(score, needs_cataloguer=bool(doubted))
    rivals = verdict != "link" and are_rivals(fit)
    final = not signs and not names_agree(found)
    return Comparison(score, verdict, False, lambda: explain(a, b, fit, doubted + signs), rivals, final)
