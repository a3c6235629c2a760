"""References between authorities: what each points at, and the reciprocals that follow."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import mustanad_cataloguing as rules
from mustanad_authority.domain import terms
from mustanad_authority.domain.composition import Draft
from mustanad_authority.domain.model import Authority, digest, id_number
from mustanad_authority.storage.heading_index import KeyIndex
from mustanad_cataloguing import lookup
from mustanad_marc.headings import NAME_TYPES, REMEMBERED_FIELDS, authority_type, display_text, heading_script
from mustanad_marc.identifiers import OWN_CODE, own_id
from mustanad_marc.record import Field, Record
from mustanad_names import series_form

#: Relations that the form of a heading implies, with their reciprocals. They need no 5XX (CM-41, CM-85).
_IMPLIED = {"hierarchical_superior": "hierarchical_subordinate", "series": "session"}
_MAX_RELATIONS = 500
_MAX_RECIPROCALS = 150


class Pointer(NamedTuple):
    relation: str
    field: list[Any]
    kind: str | None
    """The kind of authority that it may lead to; None where it cites an id."""
    stated: bool
    """A 5XX states it."""
    shown: bool
    """It is shown even if it leads nowhere. What a mere variant implies is not."""


def stored_key(check_key: str) -> str:
    """A key of the checks across the file, as it is stored. Authorised forms and variants share one."""
    sort, _, text = check_key.partition(":")
    return f"i{text}" if sort == "id" else "k" + digest("name" * (sort == "name"), text)


@lru_cache(maxsize=REMEMBERED_FIELDS)
def heading_key(field: Field) -> str:
    return stored_key(lookup.heading_key(field))


def id_key(id: str) -> str:
    return stored_key(lookup.id_key(id))


def _kind(field: Field, record: Record) -> str:
    """A jurisdiction is one entity as a 151 and as a 110. Terms refer only within their own thesaurus."""
    ending = field.tag[1:]
    if ending in ("00", "10", "11", "30", "51"):
        return "10" if ending == "51" else ending
    return ending + (rules.record_thesaurus(record) or "")


def own_keys(authority: Authority, draft: Draft) -> dict[str, list[Any]]:
    keys = {id_key(id): [0, ""] for id in (authority.id, *authority.absorbed)}
    is_term = authority_type(draft.heading) not in NAME_TYPES
    for form in reversed(draft.forms):
        field, rank = Field.from_data(form["field"]), int(form["role"] == "variant")
        keys[heading_key(field)] = [rank, _kind(field, draft.record)]
        if is_term:
            keys[terms.term_key(field)] = [rank, ""]
    if is_term:
        ids = [f"{OWN_CODE.lower()}:{id}" for id in (authority.id, *authority.absorbed)]
        keys |= {terms.identifier_key(one): [0, ""] for one in (*draft.cited_as, *ids)}
    if lookup.is_body(draft.heading):
        keys[stored_key(lookup.bare_name_key(draft.heading))] = [0, ""]
    return keys


def pointers(draft: Draft) -> dict[str, list[Any]]:
    """Each key that the record refers to."""
    found = {}
    for form in reversed(draft.forms):
        for relation, field in _implied(Field.from_data(form["field"])):
            shown = form["role"] == "authorised"
            found[heading_key(field)] = Pointer(relation, _as_lists(field), field.tag[1:], False, shown)
    for tracing in rules.related(draft.record)[:_MAX_RELATIONS]:
        stated, cited = rules.relation_of(tracing), own_id(tracing)
        key, kind = (id_key(cited), None) if cited else (heading_key(tracing), _kind(tracing, draft.record))
        found[key] = Pointer(stated.name if stated else "related", _as_lists(tracing), kind, True, True)
    return {key: list(pointer) for key, pointer in found.items()}


def targets(index: KeyIndex, authority: Authority) -> list[tuple[Pointer, str | None]]:
    """Each pointer, and the authority that it leads to."""
    found = ((key, Pointer(*pointer)) for key, pointer in sorted(authority.pointers.items()))
    return [(pointer, index.target(key, pointer.kind)) for key, pointer in found]


def _referrers(index: KeyIndex, authority: Authority) -> list[tuple[str, Pointer]]:
    found = ((key, id, Pointer(*pointer)) for key in authority.keys for id, pointer in index.referrers(key).items())
    own = [(id, pointer) for key, id, pointer in found if index.target(key, pointer.kind) == authority.id != id]
    return sorted(own, key=lambda pair: (id_number(pair[0]), pair[1].relation, pair[1].field))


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
    pointed = targets(index, authority)
    resolved = {pointer.relation for pointer, other in pointed if other}
    for (relation, data, _, stated, shown), other in pointed:
        field = Field.from_data(data)
        if other and other != authority.id:
            relate(relation, other, display_text(_heading(index, other)))
            if stated:
                traced.add(other)
                record = _retargeted(record, field, other, index.record(other))
        elif other and stated:  # The two were merged.
            record = replace(record, fields=tuple(own for own in record.fields if own != field))
        elif stated or (shown and relation not in resolved):
            relate(relation, None, display_text(field))
    before = record.fields
    for other, (relation, data, _, stated, _) in _referrers(index, authority):
        if other in traced:
            continue
        heading = _heading(index, other)
        relate(rules.relations()[relation].reciprocal if stated else _IMPLIED[relation], other, display_text(heading))
        if stated and len(traced) < _MAX_RECIPROCALS and rules.leads_headings(record):
            traced.add(other)
            record = rules.with_tracing(record, rules.reciprocal_tracing(heading, Field.from_data(data), other))
    authority.derived = [field.to_data() for field in record.fields if field not in before] if traced else []
    return record, list(relations.values())[:_MAX_RELATIONS]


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
