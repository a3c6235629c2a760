"""Which fields of a member's record are for that library alone."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from mustanad_cataloguing.authority import stood_for
from mustanad_marc.record import Field, Record

#: Security, address, acquisition, action, accumulation, nonpublic note, item information and unconverted fields.
_PRIVATE = frozenset(("355", "371", "541", "583", "584", "667", "876", "877", "878", "886", "887"))
#: Copyright status and provenance, unless the first indicator says "not private".
_PRIVATE_UNLESS_MARKED = ("542", "561")
_HOLDINGS = ("863", "864", "865", "866", "867", "868")
#: Nonpublic notes, barcodes, logons and passwords.
_PRIVATE_SUBFIELDS = {"852": "px", "856": "klx", "857": "x", "526": "x"} | dict.fromkeys(_HOLDINGS, "px")


def is_private_tag(tag: str) -> bool:
    """Tell whether a tag is for the library's own use.

    MARC 21 leaves every tag with a 9 in its first two places to local use, except 490.
    """
    return tag in _PRIVATE or ("9" in tag[:2] and tag != "490") or not (tag.isdigit() or tag == "LDR")


def may_be_private(tag: str) -> bool:
    """Whether a field with this tag may be private, in whole or in part."""
    return is_private_tag(tag) or tag in _PRIVATE_UNLESS_MARKED or tag in _PRIVATE_SUBFIELDS


def public_part(field: Field) -> Field | None:
    """The field as anyone may see it: whole, without some subfields, or not at all."""
    tag = stood_for(field).tag if field.tag == "880" else field.tag
    if is_private_tag(tag) or (tag in _PRIVATE_UNLESS_MARKED and field.indicators[:1] != "1"):
        return None
    if (codes := _PRIVATE_SUBFIELDS.get(tag)) and field.values(codes):
        kept = tuple(subfield for subfield in field.subfields if subfield[0] not in codes)
        return field.with_subfields(kept) if kept else None
    return field


def without_private(record: Record, shown: Callable[[Field], bool] = lambda field: False) -> Record:
    """The record without its private fields and subfields, other than those of the fields that are `shown`."""
    parts = ((field, public_part(field)) for field in record.fields)
    kept = (field if part is field or shown(field) else part for field, part in parts)
    return replace(record, fields=tuple(filter(None, kept)))


def private_fields_by_library(record: Record, sources: Iterable[tuple[str, Record]]) -> Mapping[str, list[Field]]:
    """The private fields of an authority record, under each library whose own record has them."""
    private = [field for field in record.fields if public_part(field) is not field]
    owned: dict[str, list[Field]] = {}
    for library, source in sources if private else ():
        sent = [field for field in source.fields if public_part(field) is not field]
        found = [field for field in private if any(_is_copy(field, original) for original in sent)]
        if found:
            owned[library] = list(dict.fromkeys([*owned.get(library, ()), *found]))
    return dict(sorted(owned.items()))


def _is_copy(field: Field, original: Field) -> bool:
    """Composing may add a $5, and renumbers or drops a $6."""
    said = {subfield for subfield in original.subfields if subfield[0] not in "568"}
    return bool(said) and said <= set(field.subfields)
