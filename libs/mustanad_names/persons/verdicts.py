"""Compares two persons: a probability, a verdict, and the reasons for both."""

from mustanad_names.persons.judging import are_rivals, best_fit, conflicts, context_signs, doubts, probability
from mustanad_names.persons.model import shipped_model
from mustanad_names.persons.person import Person
from mustanad_names.persons.reasons import explain
from mustanad_names.values import PROPOSE_FROM, Comparison, Spellings, verdict_for
from mustanad_text.date_comparison import compare_dates

# Two names in conflict are still ranked by their likeness, but below any pair that is proposed.
_IN_CONFLICT = 0.25
# A bare name that is equal in both is always worth a cataloguer's look.
_EQUAL_NAMES = 0.99


def compare(a: Person, b: Person, spellings: Spellings | None = None) -> Comparison:
    model = shipped_model()
    fit = best_fit(a, b, compare_dates(a.dates, b.dates), model, spellings)
    signs = list(context_signs(a, b, fit.evidence))
    score = probability(fit.log_odds + sum(model.context[sign] for sign in signs))
    barred = list(conflicts(a, b, fit))
    if barred:
        score *= _IN_CONFLICT
    elif min(fit.evidence.short_covered, fit.evidence.long_covered) >= _EQUAL_NAMES and not fit.evidence.disorder:
        score = max(score, PROPOSE_FROM)
    doubted = list(doubts(a, b, fit, signs)) if score >= PROPOSE_FROM else []
    verdict = verdict_for(score, needs_cataloguer=bool(doubted))
    rivals = verdict != "link" and are_rivals(fit)
    return Comparison(score, verdict, bool(barred), lambda: explain(a, b, fit, barred + doubted + signs), rivals)
