"""Carrying what other members' authority records say into the one that is the base (MA-19, MA-114, MA-121)."""

from dataclasses import replace
from typing import NamedTuple

from mustanad_cataloguing.authority import control_code, fixed, in_block, main_heading, record_kind, stood_for
from mustanad_cataloguing.upkeep import with_fields, with_fixed
from mustanad_marc.headings import TYPE_BY_ENDING
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record
from mustanad_text.folding import fold_strictly, words

#: Fields that describe one record and not its entity, or that a record may hold only for its own kind.
_NOT_CARRIED = frozenset(("040", "042", "066", "260", "664", "666", "682", "883", "884", "885"))
_ONE_ONLY = frozenset(("045", "378", "663", "665"))
_TREATMENT = frozenset(("642", "644", "645", "646"))
_SERIES = _TREATMENT | {"640", "641", "643"}


class Contributed(NamedTuple):
    """An authority record as a member sent it."""

    library: str
    record: Record


def own_number(source: Contributed, id: str) -> list[Field]:
    """The 035 that keeps a contributed record's number."""
    number, code = (source.record.control("001") or "").strip(), (source.record.control("003") or "").strip()
    if not number or (code, number) == (OWN_CODE, id):
        return []
    return [Field("035", "  ", (("a", f"({code or source.library}){number}"),))]


def _identity(field: Field) -> tuple[object, ...]:
    if in_block(field, "1457"):
        return (field.tag[0], conflict_key(field), control_code(field, 0) if field.tag[0] == "5" else "")
    if field.tag == "035":
        return (field.tag, "".join(field.values("az")).replace(" ", "").casefold())
    return (field.tag, *((c, *words(fold_strictly(value))) for c, value in field.subfields if c not in "68"))


def add_new(record: Record, fields: list[Field]) -> Record:
    """Add the fields that say something new. A tracing that repeats the heading does not (MA-136)."""
    tags = {field.tag[:1] for field in fields} | {"1", "8"}
    seen = {_identity(stood_for(f) if f.tag == "880" else f) for f in record.fields if f.tag[:1] in tags}
    added = []
    for field in fields:
        identity = _identity(field)
        repeats_heading = in_block(field, "45") and ("1", identity[1], "") in seen
        if identity not in seen and not repeats_heading:
            seen.add(identity)
            added.append(field)
    return with_fields(record, added)


def takes_tracings(record: Record) -> bool:
    """Tell whether a record's kind allows 4XX and 5XX."""
    return record_kind(record) in ("established", "established-and-subdivision", "subdivision")


def merge_into(base: Record, other: Contributed, id: str) -> Record:
    """The base with the other's numbers, tracings, attributes, notes and series treatment. Its heading is not added."""
    carried = own_number(other, id)
    if fixed(base, 12) == "n" and fixed(other.record, 12) not in "n|" and _may_be_series(base):
        base = with_fixed(base, 12, fixed(other.record, 12) + fixed(other.record, 13))
        base = with_fixed(base, 16, fixed(other.record, 16))
    for field in other.record.fields:
        field = stood_for(field) if field.tag == "880" else field
        field = field._replace(subfields=tuple(s for s in field.subfields if s[0] not in "68"))
        if not field.subfields or not _is_carried(field, base):
            continue
        if field.tag in ("010", "675") and base.first(field.tag):
            base = _joined(base, field)
        elif field.tag in _TREATMENT and not field.first("5"):
            carried.append(field._replace(subfields=(*field.subfields, ("5", other.library))))
        else:
            if field.tag in ("641", "642") and fixed(base, 13) == "b":
                base = with_fixed(base, 13, "c")
            carried.append(field)
    return add_new(base, carried)


def _may_be_series(record: Record) -> bool:
    heading = main_heading(record)
    return heading is not None and (heading.tag == "130" or bool(heading.values("tk"))) and not heading.values("vxyz")


def _is_carried(field: Field, base: Record) -> bool:
    tag = field.tag
    if tag in _NOT_CARRIED or tag == "880" or "9" in tag[:2] or not tag.isdigit():
        return False
    if tag[0] == "1" and tag[1:] in TYPE_BY_ENDING:
        return False
    if tag in _SERIES:
        return _may_be_series(base) and fixed(base, 12) != "n"
    if tag in _ONE_ONLY and base.first(tag):
        return False
    return takes_tracings(base) or not (in_block(field, "45") or tag in ("360", "663", "665"))


def _joined(base: Record, field: Field) -> Record:
    """One 010, with the loser's numbers as cancelled; one 675, with every source."""
    own = base.first(field.tag)
    assert own is not None
    known = {"".join(words(fold_strictly(value))) for _, value in own.subfields}
    values = [value for value in field.values("az") if "".join(words(fold_strictly(value))) not in known]
    joined = own._replace(subfields=(*own.subfields, *(("z" if field.tag == "010" else "a", v) for v in values)))
    return replace(base, fields=tuple(joined if f is own else f for f in base.fields))
