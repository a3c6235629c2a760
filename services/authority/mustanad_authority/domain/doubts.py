"""The kinds of doubt by which a cataloguer picks proposals. Pure functions."""

from typing import Literal

from mustanad_names import Comparison

Doubt = Literal["common", "shortened", "spelling", "differing", "dates", "qualifier", "identifier", "rival", "undone"]

#: The codes of the matcher's reasons. Any other reason against is of the kind `differing`.
_CODES: dict[Doubt, str] = {
    "common": "common-name forenames-only famous-name reference-namesakes undifferentiated",
    "shortened": "parts-unmatched start-dropped one-word acronym level-skipped parent-absent",
    "spelling": "spelling-differs ending-differs other-surname order-differs ibn-or-abu",
    "dates": "dates-near published_before_birth years-unsure session-unsure",
    "qualifier": "qualifier qualifier-absent qualifier-unsure jurisdiction-absent place-absent branch-or-seat",
    "identifier": "identifier identifiers-differ established-apart",
}
_KINDS = {code: kind for kind, codes in _CODES.items() for code in codes.split()}


def doubts_of(found: Comparison, *, undone: bool) -> list[Doubt]:
    """Say why two names are only proposed. `rival` means that they would be linked but for a third name."""
    kinds: set[Doubt] = {"undone"} if undone else {"rival"} if found.verdict == "link" else set()
    if found.verdict != "link":
        doubtful = (reason for reason in found.reasons if not reason.supports or reason.code == "identifier")
        kinds.update(_KINDS.get(reason.code, "differing") for reason in doubtful)
    return sorted(kinds or {"common"})
