"""References between authorities: what each points at, and the reciprocals that follow."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

import mustanad_cataloguing as rules
from mustanad_authority.domain import series, terms
from mustanad_authority.domain.composition import Draft
from mustanad_authority.domain.ids import digest, id_number
from mustanad_authority.domain.model import Authority
from mustanad_authority.domain.rows import Holder, Pointer
from mustanad_authority.domain.state import RelationState
from mustanad_authority.storage.session import Session
from mustanad_cataloguing import lookup
from mustanad_marc.headings import NAME_TYPES, REMEMBERED_FIELDS, authority_type, display_text, heading_script
from mustanad_marc.identifiers import OWN_CODE, own_id
from mustanad_marc.record import Field, Record
from mustanad_names import series_form

#: Relations that the form of a heading implies, with their reciprocals. They need no 5XX (CM-41, CM-85).
_IMPLIED = {"hierarchical_superior": "hierarchical_subordinate", "series": "session"}
_MAX_RELATIONS = 500
_MAX_RECIPROCALS = 150


def stored_key(check_key: str) -> str:
    """Convert a key of `mustanad_cataloguing.lookup` to its stored form. Authorised forms and variants share one."""
    sort, _, text = check_key.partition(":")
    return f"i{text}" if sort == "id" else "k" + digest("name" * (sort == "name"), text)


@lru_cache(maxsize=REMEMBERED_FIELDS)
def heading_key(field: Field) -> str:
    """Return the stored key of a heading."""
    return stored_key(lookup.heading_key(field))


def id_key(id: str) -> str:
    """Return the stored key of an authority's id."""
    return stored_key(lookup.id_key(id))


def _kind(field: Field, record: Record) -> str:
    """A jurisdiction is one entity as a 151 and as a 110. Terms refer only within their own thesaurus."""
    ending = field.tag[1:]
    if ending in ("00", "10", "11", "30", "51"):
        return "10" if ending == "51" else ending
    return ending + (rules.record_thesaurus(record) or "")


def id_keys(authority: Authority, draft: Draft) -> dict[str, Holder]:
    """Return the keys by which an authority's ids find it."""
    ids = (authority.id, *authority.absorbed)
    keys = dict.fromkeys(map(id_key, ids), Holder(0))
    if authority_type(draft.heading) not in NAME_TYPES:
        cited = (*draft.cited_as, *(f"{OWN_CODE.lower()}:{id}" for id in ids))
        keys |= dict.fromkeys(map(terms.identifier_key, cited), Holder(0))
    return keys


def form_keys(draft: Draft) -> dict[str, Holder]:
    """Return the keys by which an authority's forms find it."""
    keys = {}
    is_term = authority_type(draft.heading) not in NAME_TYPES
    for form in reversed(draft.forms):
        field, rank = Field.from_data(form["field"]), int(form["role"] == "variant")
        keys[heading_key(field)] = Holder(rank, _kind(field, draft.record))
        if is_term:
            keys[terms.term_key(field)] = Holder(rank)
    if is_term:
        keys |= dict.fromkeys(series.series_keys(draft.record), Holder(0))
    if lookup.is_body(draft.heading):
        keys[stored_key(lookup.bare_name_key(draft.heading))] = Holder(0)
    return keys


def pointers(draft: Draft) -> dict[str, Pointer]:
    """Return the keys that a record refers to, in a 5XX or by the form of its heading."""
    found = {}
    for form in reversed(draft.forms):
        for relation, field in _implied(Field.from_data(form["field"])):
            shown = form["role"] == "authorised"
            found[heading_key(field)] = Pointer(relation, field, field.tag[1:], False, shown)
    for tracing in rules.related(draft.record)[:_MAX_RELATIONS]:
        stated, cited = rules.relation_of(tracing), own_id(tracing)
        key, kind = (id_key(cited), None) if cited else (heading_key(tracing), _kind(tracing, draft.record))
        found[key] = Pointer(stated.name if stated else "related", tracing, kind, True, True)
    return found


def targets(session: Session, authority: Authority) -> list[tuple[Pointer, str | None]]:
    """Return each pointer of an authority, with the id that it leads to if there is just one."""
    return [
        (pointer, session.headings.target(key, pointer.kind)) for key, pointer in sorted(authority.pointers.items())
    ]


def _referrers(session: Session, authority: Authority) -> list[tuple[str, Pointer]]:
    found = ((key, id, pointer) for key in authority.keys for id, pointer in session.headings.referrers(key).items())
    own = [
        (id, pointer) for key, id, pointer in found if session.headings.target(key, pointer.kind) == authority.id != id
    ]
    return sorted(own, key=lambda pair: (id_number(pair[0]), pair[1].relation, pair[1].field))


def _implied(field: Field) -> Iterator[tuple[str, Field]]:
    if field.tag[1:] not in ("10", "11") or field.first("t"):
        return
    unit = "b" if field.tag[1:] == "10" else "e"
    if series := series_form(field):
        yield "series", series
    elif units := [number for number, (code, _) in enumerate(field.subfields) if code == unit and number]:
        yield "hierarchical_superior", field._replace(subfields=field.subfields[: units[-1]])


def neighbours(session: Session, keys: Iterable[str], pointed: Iterable[str]) -> set[str]:
    """Return the authorities that refer to these `keys`, and those that hold the `pointed` ones."""
    return {id for key in keys for id in session.headings.referrers(key)} | {
        id for key in pointed for id in session.headings.holders(key)
    }


def with_references(session: Session, authority: Authority, record: Record) -> tuple[Record, list[RelationState]]:
    """Update a record's 5XX and add the reciprocals. Returns the record and all its relations."""
    relations: dict[tuple[str, str], RelationState] = {}

    def relate(relation: str, other: str | None, text: str) -> None:
        relations.setdefault((relation, other or text), {"relation": relation, "heading": text, "authority": other})

    traced = set()
    pointed = targets(session, authority)
    resolved = {pointer.relation for pointer, other in pointed if other}
    for pointer, other in pointed:
        relation, field, stated = pointer.relation, pointer.field, pointer.stated
        if other and other != authority.id:
            relate(relation, other, display_text(_heading(session, other)))
            if stated:
                traced.add(other)
                record = _retargeted(record, field, other, session.record_of(other))
        elif other and stated:  # The two were merged.
            record = replace(record, fields=tuple(own for own in record.fields if own != field))
        elif stated or (pointer.shown and relation not in resolved):
            relate(relation, None, display_text(field))
    before = record.fields
    for other, pointer in _referrers(session, authority):
        relation, stated = pointer.relation, pointer.stated
        if other in traced:
            continue
        heading = _heading(session, other)
        relate(rules.relations()[relation].reciprocal if stated else _IMPLIED[relation], other, display_text(heading))
        if stated and len(traced) < _MAX_RECIPROCALS and rules.leads_headings(record):
            traced.add(other)
            record = rules.with_tracing(record, rules.reciprocal_tracing(heading, pointer.field, other))
    authority.derived = [field.to_data() for field in record.fields if field not in before] if traced else []
    return record, list(relations.values())[:_MAX_RELATIONS]


def _heading(session: Session, id: str) -> Field:
    heading = rules.main_heading(session.record_of(id))
    assert heading is not None
    return heading


def _retargeted(record: Record, tracing: Field, id: str, target: Record) -> Record:
    """A 5XX follows its target through a change of heading or a merge (MA-18)."""
    forms = rules.authorised_forms(target)
    if own_id(tracing) in (None, id) and rules.link_key(tracing) in map(rules.link_key, forms.values()):
        return record
    heading = forms.get(heading_script(tracing)) or next(iter(forms.values()))
    return rules.retarget(record, tracing, heading, own_id(tracing), id)
