"""References between authorities: what each points at, and the reciprocals that follow."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import mustanad_cataloguing as rules
from mustanad_authority import terms
from mustanad_authority.composing import Draft
from mustanad_authority.keys import KeyIndex
from mustanad_authority.model import Authority, digest
from mustanad_marc.headings import NAME_TYPES, authority_type, display_text, heading_script
from mustanad_marc.identifiers import OWN_CODE, own_id, record_identifiers
from mustanad_marc.record import Field, Record
from mustanad_names import series_form

#: Relations that the form of a heading implies, with their reciprocals. They need no 5XX (CM-41, CM-85).
_IMPLIED = {"hierarchical_superior": "hierarchical_subordinate", "series": "session"}
_MOST_RELATIONS = 500
_MOST_RECIPROCALS = 150


def heading_key(field: Field) -> str:
    """A jurisdiction is one entity as a 151 and as a 110."""
    ending = "10" if field.tag[1:] == "51" else field.tag[1:]
    return "k" + digest(ending, rules.link_key(field))


def id_key(id: str) -> str:
    return f"i{id}"


def own_keys(authority: Authority, draft: Draft) -> dict[str, int]:
    keys = {}
    is_term = authority_type(draft.heading) not in NAME_TYPES
    for form in reversed(draft.forms):
        field, rank = Field.from_data(form["field"]), int(form["role"] == "variant")
        keys[heading_key(field)] = rank
        if is_term:
            keys[terms.term_key(field)] = rank
    if is_term:
        ids = [f"{OWN_CODE.lower()}:{id}" for id in authority.absorbed]
        keys |= {terms.identifier_key(one): 0 for one in (*record_identifiers(draft.record, OWN_CODE), *ids)}
    return keys | {id_key(id): 0 for id in (authority.id, *authority.absorbed)}


def _key_of(tracing: Field) -> str:
    cited = own_id(tracing)
    return id_key(cited) if cited else heading_key(tracing)


def pointers(draft: Draft) -> dict[str, list[Any]]:
    """Each key that the record refers to, with the relation, the field, and whether a 5XX states it."""
    found = {}
    for form in draft.forms:
        for relation, field in _implied(Field.from_data(form["field"])):
            found[heading_key(field)] = [relation, _as_lists(field), False, form["role"]]
    for tracing in rules.related(draft.record)[:_MOST_RELATIONS]:
        stated = rules.relation_of(tracing)
        found[_key_of(tracing)] = [stated.name if stated else "related", _as_lists(tracing), True, "authorised"]
    return found


def _as_lists(field: Field) -> list[Any]:
    """As it comes back from the store, so that an unchanged pointer compares equal."""
    return [field.tag, field.indicators, list(map(list, field.subfields))]


def _implied(field: Field) -> Iterator[tuple[str, Field]]:
    if field.tag[1:] not in ("10", "11") or field.first("t"):
        return
    unit = "b" if field.tag[1:] == "10" else "e"
    if series := series_form(field):
        yield "series", series
    elif units := [number for number, (code, _) in enumerate(field.subfields) if code == unit and number]:
        yield "hierarchical_superior", field._replace(subfields=field.subfields[: units[-1]])


def neighbours(index: KeyIndex, keys: dict[str, Any], pointed: dict[str, Any]) -> set[str]:
    return {id for key in keys for id in index.referrers(key)} | {id for key in pointed for id in index.holders(key)}


def with_references(index: KeyIndex, authority: Authority, record: Record) -> tuple[Record, list[dict[str, Any]]]:
    """The record with its 5XX brought up to date and the reciprocals added, and all its relations."""
    relations: dict[tuple[str, str], dict[str, Any]] = {}

    def relate(relation: str, other: str | None, text: str) -> None:
        relations.setdefault((relation, other or text), {"relation": relation, "heading": text, "authority": other})

    traced = set()
    resolved = {pointer[0] for key, pointer in authority.pointers.items() if index.target(key) and not pointer[2]}
    for key, (relation, data, stated, role) in sorted(authority.pointers.items()):
        field, other = Field.from_data(data), index.target(key)
        if other and other != authority.id:
            relate(relation, other, display_text(_heading(index, other)))
            if stated:
                traced.add(other)
                record = _retargeted(record, field, other, index.record(other))
        elif other and stated:  # The two were merged.
            record = replace(record, fields=tuple(own for own in record.fields if own != field))
        elif stated or (role == "authorised" and relation not in resolved):
            relate(relation, None, display_text(field))
    before = record.fields
    referring = [
        (id, p) for key in authority.keys if index.target(key) == authority.id for id, p in index.referrers(key).items()
    ]
    for other, (relation, data, stated, _) in sorted(referring, key=lambda pair: (pair[0], pair[1][0])):
        if other == authority.id or other in traced:
            continue
        heading = _heading(index, other)
        relate(rules.relations()[relation].reciprocal if stated else _IMPLIED[relation], other, display_text(heading))
        if stated and len(traced) < _MOST_RECIPROCALS and rules.leads_headings(record):
            traced.add(other)
            record = rules.with_tracing(record, rules.reciprocal_tracing(heading, Field.from_data(data), other))
    authority.derived = [field.to_data() for field in record.fields if field not in before] if traced else []
    return record, list(relations.values())[:_MOST_RELATIONS]


def _heading(index: KeyIndex, id: str) -> Field:
    heading = rules.main_heading(index.record(id))
    assert heading is not None
    return heading


def _retargeted(record: Record, tracing: Field, id: str, target: Record) -> Record:
    """A 5XX follows its target through a change of heading or a merge (MA-18)."""
    forms = rules.authorised_forms(target)
    if own_id(tracing) in (None, id) and rules.link_key(tracing) in map(rules.link_key, forms.values()):
        return record
    heading = forms.get(heading_script(tracing)) or next(iter(forms.values()))
    return rules.retarget(record, tracing, heading, own_id(tracing), id)
