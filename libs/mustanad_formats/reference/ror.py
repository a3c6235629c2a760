"""The Research Organization Registry's dump, in version 2 of its schema."""

from collections.abc import Mapping
from typing import Any

from mustanad_cataloguing import coding
from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_formats.reference.entities import identifier, make_entity, own_identifier, plain_form

_CODES = {"isni": "ISNI", "wikidata": "wikidata"}
_PREFERENCE = ("ror_display", "label", "alias")


def read_organisation(organisation: Mapping[str, Any]) -> ReferenceEntity | None:
    """Read one organisation. A record that was withdrawn, as made in error, gives None."""
    id = own_identifier(organisation["id"], "ror")
    if organisation.get("status") == "withdrawn":
        return None
    # An acronym alone stands for too many bodies.
    display, labels, aliases = (
        [plain_form("110", name["value"]) for name in organisation["names"] if kind in name["types"]]
        for kind in _PREFERENCE
    )
    numbers = (
        identifier(f"({_CODES[one['type']]}){number}")
        for one in organisation.get("external_ids") or ()
        if one["type"] in _CODES
        for number in ([one["preferred"]] if one.get("preferred") else one["all"])
    )
    founded = coding.dates_field(plain_form("110", ""), organisation.get("established"), None, False)
    return make_entity(id, [*display, *labels], aliases, identifiers=numbers, attributes=founded)
