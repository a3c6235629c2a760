"""When a draft that was composed before the turn can stand for one composed in it. Pure functions."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from datetime import datetime

import orjson

from mustanad_authority.domain.composition import Draft
from mustanad_authority.domain.model import Authority, Name
from mustanad_cataloguing import Policy
from mustanad_cataloguing.coding import timestamp
from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_cataloguing.upkeep import with_controls
from mustanad_marc.identifiers import OWN_CODE
from mustanad_names import Lifespan

#: The fields of a name that serve only matching. A draft is taken to depend on any other.
_NOT_COMPOSED = dict.fromkeys(("authority", "edges", "clashes", "context", "busy", "keys", "taught", "romanised"))


def draft_key(
    authority: Authority,
    members: Sequence[Name],
    years: Lifespan,
    now: datetime,
    policy: Policy,
    claimed: Sequence[Name],
    references: Sequence[ReferenceEntity],
) -> Hashable:
    """Return all that `compose` reads of these, but for what `restamped` sets.

    A new authority gets its id only in the turn. That shows just in its 001, unless a member's record cites our ids.
    """
    names = orjson.dumps([[vars(name) | _NOT_COMPOSED for name in some] for some in (members, claimed)], default=tuple)
    common = names, years, policy, tuple(references), tuple(authority.absorbed)
    if authority.state is None:
        cites_us = any(name.record and OWN_CODE in str(name.record) for name in members)
        return common, now.date(), cites_us and authority.id
    created = authority.state["created"]
    return common, authority.id, created, created == now.isoformat(), tuple(authority.private.items())


def restamped(draft: Draft, id: str, now: datetime) -> Draft:
    """Return a draft with this id and time."""
    controls = {"001": id, "005": timestamp(now)}
    if all(draft.record.control(tag) == value for tag, value in controls.items()):
        return draft
    return replace(draft, record=with_controls(draft.record, controls))
