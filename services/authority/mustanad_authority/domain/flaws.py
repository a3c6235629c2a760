"""What is wrong with an authority's headings that no rule could mend. Pure functions."""

from typing import Literal

import mustanad_cataloguing as rules
from mustanad_authority.domain.state import AuthorityState
from mustanad_cataloguing import flaws
from mustanad_contracts.authorities import LIVE
from mustanad_marc.record import Field

Flaw = Literal[flaws.Flaw, "unsettled"]
"""`unsettled`: members write it in ways that disagree, and nothing shows which is right."""


def flaws_of_form(form: Field) -> list[Flaw]:
    """Return the flaws of one form."""
    return sorted(flaws.heading_flaws(rules.clean_heading(form)))


def flaws_of(state: AuthorityState) -> list[Flaw]:
    """Return the flaws of an authority's heading and of its preferred forms in other scripts."""
    if state["status"] not in LIVE:
        return []
    preferred = (Field.from_data(form["field"]) for form in state["forms"] if form["role"] != "variant")
    found: set[Flaw] = {flaw for form in preferred for flaw in flaws_of_form(form)}
    return sorted(found | {"unsettled"} if (state.get("rewriting") or {}).get("unsettled") else found)
