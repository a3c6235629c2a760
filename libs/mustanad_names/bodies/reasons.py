"""What each finding of a comparison means for the verdict, and how it is put to a cataloguer."""

from collections.abc import Iterable, Iterator
from typing import Literal

from mustanad_i18n import tr
from mustanad_marc.findings import Phrase
from mustanad_names.bodies.evidence import Evidence
from mustanad_names.bodies.terms import Term
from mustanad_names.values import Reason

Force = Literal["supports", "notes", "cataloguer", "conflict"]

_FINDINGS: dict[str, tuple[Force, Phrase]] = {
    "qualifier-agrees": ("supports", tr("The qualifiers agree.")),
    "years-agree": ("supports", tr("The years agree.")),
    "session-agrees": ("supports", tr("They are the same session.")),
    "same-ruler": ("supports", tr("They name the same ruler, whatever the title.")),
    "variant": ("supports", tr("An authority record gives this form as a variant.")),
    "direct-and-subordinate": ("supports", tr("One is entered directly, the other under its parent or jurisdiction.")),
    "level-skipped": ("notes", tr("One leaves out a level of the hierarchy.")),
    "qualifier-absent": ("notes", tr("Only one has a qualifier of place.")),
    "words-differ": ("cataloguer", tr("Nothing in the other name answers to: {words}.")),
    "wording-differs": (
        "cataloguer",
        tr("They use different words of like meaning, as an earlier and a later name may."),
    ),
    "spelling-differs": ("cataloguer", tr("A name in them is spelt differently.")),
    "order-differs": ("cataloguer", tr("The words stand in a different order.")),
    "acronym": ("cataloguer", tr("One has the initials of the other, which other bodies may share.")),
    "jurisdiction-absent": (
        "cataloguer",
        tr("Every government has such a body, and the country is not given in both."),
    ),
    "place-absent": (
        "cataloguer",
        tr("Only one heading says where the body is, perhaps because another body has this name."),
    ),
    "branch-or-seat": (
        "cataloguer",
        tr(
            "One names a branch in the place that the other has as its qualifier, which may be that branch or the seat."
        ),
    ),
    "shared-title": ("supports", tr("Both stand with the same title.")),
    "parent-absent": ("cataloguer", tr("The unit's name is too general to be known without its parent.")),
    "qualifier-unsure": ("cataloguer", tr("The qualifiers do not answer to each other.")),
    "years-unsure": ("cataloguer", tr("The years do not confirm each other.")),
    "session-unsure": ("cataloguer", tr("Number and year do not show that they are one session.")),
    "doubtful-pairing": ("cataloguer", tr("The match rests on an 880 that does not resemble its own heading.")),
    "variants-only": ("cataloguer", tr("They share only a variant.")),
    "jurisdiction-differs": ("conflict", tr("They belong to different jurisdictions.")),
    "parent-differs": ("conflict", tr("They are units of different bodies.")),
    "unit-and-parent": ("conflict", tr("One is a unit of the other.")),
    "place-differs": ("conflict", tr("They are in different places.")),
    "qualifier-differs": ("conflict", tr("Their qualifiers tell them apart.")),
    "years-differ": ("conflict", tr("Their years differ.")),
    "session-differs": ("conflict", tr("They are different sessions: the number or date differs.")),
    "session-and-series": ("conflict", tr("One is a single session, the other the whole series.")),
}
_AGREE = tr("These words agree: {words}.")

CONFLICTS = frozenset(code for code, (force, *_) in _FINDINGS.items() if force == "conflict")
FOR_A_CATALOGUER = frozenset(code for code, (force, *_) in _FINDINGS.items() if force == "cataloguer")


def _listing(words: Iterable[str]) -> str:
    return "; ".join(sorted(set(words)))


def _equation(a: Term, b: Term) -> str:
    return " = ".join(sorted({a.written, b.written}))


def explain(found: Evidence) -> Iterator[Reason]:
    """Put the evidence into words for a cataloguer."""
    if pairs := found.a.pairs + found.b.pairs:
        yield Reason("words-agree", True, _AGREE.filled(words=_listing(_equation(x, y) for x, y, _ in pairs)))
    left = _listing(term.written for term in found.a.left + found.b.left)
    for code, (force, wording) in _FINDINGS.items():
        if code in found.codes:
            yield Reason(code, force == "supports", wording.filled(words=left))
