"""A stored name as the matching rules see it."""

from collections import OrderedDict

import mustanad_names as matching
from mustanad_authority.domain.model import Name
from mustanad_cataloguing import related, variants
from mustanad_marc.headings import NAME_TYPES, authority_type, name_part
from mustanad_marc.record import Field, FieldData, Record, fields_from_data
from mustanad_names import persons
from mustanad_text.dates import Dates

_ATTRIBUTES = ("046", "368", "37", "667", "670", "672", "673")
_MAX_VARIANTS = 60
#: More than a batch of the usual size has in hand. A bulk load's larger ones parse a few names twice, to save memory.
_CACHE_SIZE = 16_000


def is_name(name: Name) -> bool:
    """Tell whether it is a person, body or meeting, which is matched on all the evidence.

    The rest are matched by key, in `terms`.
    """
    return name.type in NAME_TYPES and name.leads


def matching_name(name: Name) -> matching.Name:
    """Convert a stored name to the matching library's `Name`."""
    kind = next(kind for kind in NAME_TYPES if kind == name.type)
    forms, identifiers = fields_from_data(name.forms), frozenset(name.identifiers)
    if name.record is None:
        return matching.Name(kind, forms, identifiers=identifiers, context=matching.Context.from_data(name.context))
    record = Record.from_data(name.record)
    others = (field for field in variants(record) if field.tag[0] != "1" and authority_type(field) in NAME_TYPES)
    return matching.Name(
        kind,
        forms,
        variants=tuple(part for part in map(name_part, others) if part.subfields)[:_MAX_VARIANTS],
        related=tuple(related(record)),
        attributes=tuple(field for field in record.fields if field.tag.startswith(_ATTRIBUTES)),
        identifiers=identifiers,
        established_by=name.library if name.established else None,
        undifferentiated=(record.control("008") or "")[32:33] == "b",
    )


def stated_dates(name: Name) -> Dates | None:
    """Return the dates in a personal heading's $d. An authority record gives None, since its 046 would outrank them."""
    return dates_in(name.forms) if is_personal_heading(name) else None


def is_personal_heading(name: Name) -> bool:
    """Tell whether it is a person's heading in bibliographic records."""
    return name.type == "person" and name.record is None


def dates_in(forms: list[FieldData]) -> Dates | None:
    """Return the dates in the $d of the first of a person's forms."""
    return persons.stated_dates(Field.from_data(forms[0])) if forms else None


class ProfileCache:
    """Recently parsed names. Parsing a name costs far more than checking that it has not changed."""

    def __init__(self) -> None:
        self._known: OrderedDict[str, tuple[tuple[object, ...], matching.Profile]] = OrderedDict()

    def __contains__(self, id: str) -> bool:
        return id in self._known

    def of(self, name: Name) -> matching.Profile:
        """Return a name's profile, and parse it only if it is new or has changed."""
        # These are replaced when they change and never altered in place, so holding them is holding a snapshot.
        basis = (name.forms, name.context, name.identifiers, name.record)
        known = self._known.get(name.id)
        if known and known[0] == basis:
            profile = known[1]
        else:
            seen = matching_name(name)
            profile = known[1] if known and known[1].name == seen else matching.profile(seen)
        self._known[name.id] = basis, profile
        self._known.move_to_end(name.id)
        if len(self._known) > _CACHE_SIZE:
            self._known.popitem(last=False)
        return profile
