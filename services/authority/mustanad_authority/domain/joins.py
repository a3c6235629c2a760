"""Which tie brought each name into its group. Pure functions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from mustanad_authority.domain.model import Name
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import fields_from_data

#: A decision outranks every score.
_DECISION_STRENGTH = 2.0


class Join(NamedTuple):
    """One step in the growth of a group."""

    name: str
    partner: str
    """The name, already there, that it is tied to."""
    decided: bool
    """The tie is a "same" decision, and not the matcher's link."""
    joining: list[str]
    """The name, and any that came with it."""
    present: list[str]


def joins_in_order(names: Mapping[str, Name], first: Sequence[str], blocks: Iterable[list[str]] = ()) -> Iterator[Join]:
    """Grow a group from its `first` names, by the strongest tie at each step. The names of a block come together."""
    block_of = {id: block for block in blocks for id in block}
    present: dict[str, None] = {}
    ties: list[tuple[float, str, str]] = []

    def admit(ids: Sequence[str]) -> None:
        present.update(dict.fromkeys(ids))
        for id in ids:
            for other, strength in _ties(names[id]).items():
                if other in names and other not in present:
                    heappush(ties, (-strength, other, id))

    admit(first)
    while ties:
        weakness, id, partner = heappop(ties)
        if id not in present:
            joining = block_of.get(id, [id])
            yield Join(id, partner, -weakness == _DECISION_STRENGTH, joining, list(present))
            admit(joining)


def _ties(name: Name) -> dict[str, float]:
    links = {id: score for id, (score, verdict) in name.edges.items() if verdict == "link"}
    return links | {id: _DECISION_STRENGTH for id, decision in name.decisions.items() if decision == "same"}


def is_programs_join(names: Mapping[str, Name], join: Join) -> bool:
    """Tell whether a join belongs in the history as the program's own.

    It does not if a cataloguer asked for it, or if a known form has only come back with our id in its $0.
    """
    name, partner = names[join.name], names[join.partner]
    if join.decided and not (follows_own_id(name, partner) or follows_own_id(partner, name)):
        return False
    joining, present = ([names[id] for id in ids if names[id].active] for ids in (join.joining, join.present))
    echoes = all(cited_own_ids(one) and form_keys([one]) <= form_keys(present) for one in joining)
    return bool(present) and not echoes


def form_keys(names: Iterable[Name]) -> set[str]:
    """Return the conflict keys of all the forms of these names."""
    return {conflict_key(form) for name in names for form in fields_from_data(name.forms)}


def cited_own_ids(name: Name) -> list[str]:
    """Return this catalogue's ids among a name's identifiers."""
    return [one for one in name.identifiers if one.startswith(OWN_CODE.lower() + ":")]


def follows_own_id(name: Name, other: Name) -> bool:
    """Tell whether a name is the "same" as another only because it cites the id of the other's authority."""
    return other.id in name.followed and bool(cited_own_ids(name))


def are_parted_by_decision(ours: Iterable[Name], theirs: Iterable[str]) -> bool:
    """Tell whether a decision keeps any of our names apart from any of theirs."""
    others = set(theirs)
    return any(said != "same" and id in others for name in ours for id, said in name.decisions.items())
