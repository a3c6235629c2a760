"""Relations in 5XX: designators and $w codes, with their reciprocals (MA-87, MA-88, CM-95 to CM-101)."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from mustanad_cataloguing.authority import block, control_code, in_block, main_heading, stood_for
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_cataloguing.upkeep import with_evaluation, with_fields
from mustanad_marc.findings import Language, Phrase
from mustanad_marc.headings import heading_part, heading_script
from mustanad_marc.identifiers import OWN_CODE, own_id
from mustanad_marc.keys import conflict_key
from mustanad_marc.linkage import pair_fields
from mustanad_marc.record import Field, Record, Subfield
from mustanad_text.folding import fold, words
from mustanad_text.wordlists import read_data

#: The relations in which the 5XX came before the 1XX, came after it, and stands above it.
EARLIER = frozenset(("predecessor", "component_of_merger", "predecessor_of_split", "absorbed_corporate_body"))
LATER = frozenset(("successor", "product_of_merger", "product_of_split", "absorbing_corporate_body"))
ABOVE = frozenset(("hierarchical_superior", "broader_term"))

_PSEUDONYM = frozenset(("اسم مستعار", "نام مستعار", "pseud", "pseudonym"))


class Relation(NamedTuple):
    """What the entity in a 5XX is to the 1XX."""

    name: str
    reciprocal: str
    entities: str
    """What the 5XX may be: `p` person, `f` family, `c` corporate body, `m` meeting, or `*`."""
    code: str
    """Its $w/0, if it has one."""
    label: Phrase


def _label_key(text: str) -> str:
    return " ".join(words(fold(text.partition("(")[0])))


@cache
def _table() -> tuple[dict[str, Relation], dict[str, Relation]]:
    by_name, by_label = {}, {}
    for line in read_data("mustanad_cataloguing", "relations.txt").split("\n"):
        if line and not line.startswith("#"):
            name, reciprocal, entities, code, arabic, persian, others = (cell.strip() for cell in line.split("|"))
            label = Phrase(name.replace("_", " ").capitalize(), arabic, persian)
            by_name[name] = relation = Relation(name, reciprocal, entities, code, label)
            by_label.update({_label_key(text): relation for text in (*label, *others.split(",")) if text})
            if code:
                by_label[f"${code}"] = relation
    return by_name, by_label


def relations() -> Mapping[str, Relation]:
    """Every known relation, by name."""
    return _table()[0]


def relation_of(tracing: Field) -> Relation | None:
    """The relation that a 5XX states in $i or $w/0: `related` for a plain one, None for a free phrase."""
    by_label = _table()[1]
    for label in tracing.values("i"):
        if found := by_label.get(_label_key(label)):
            return found
    code = control_code(tracing, 0)
    return None if code == "n" and tracing.values("i4") else by_label.get(f"${code}")


def _entity(heading: Field) -> str:
    if heading.values("tvxyz"):
        return "-"
    person = "f" if heading.indicators[:1] == "3" else "p"
    return {"00": person, "10": "c", "11": "m", "51": "c"}.get(heading.tag[1:], "-")


def fits(relation: Relation, heading: Field, target: Field) -> bool:
    """Tell whether a relation can hold between these two kinds of entity."""
    back, kinds = relations()[relation.reciprocal], {_entity(heading), _entity(target)}
    # A person or family is no earlier, later, broader or narrower name of a body or meeting.
    if relation.entities == "*" and relation.name != "related" and kinds & set("pf") and kinds & set("cm"):
        return False
    return all(r.entities == "*" or _entity(f) in r.entities for r, f in ((relation, target), (back, heading)))


def is_misfit(tracing: Field, heading: Field) -> bool:
    """Tell whether a 5XX states a relation that cannot hold between it and the heading (CM-101)."""
    relation = relation_of(tracing)
    stated = tracing.first("i") or (relation and relation.entities == "*")
    return bool(relation and stated and not fits(relation, heading, tracing))


def redesignated(tracing: Field, heading: Field, language: Language | None = None) -> list[Field]:
    """The 5XX with each designator that is meant for these two kinds of entity (CM-101)."""
    fitting = [relation for relation in relations_between(heading, tracing) if relation.entities != "*"]
    return [_tracing(heading_part(tracing), relation, False, own_id(tracing), language) for relation in fitting]


def relations_between(heading: Field, target: Field) -> list[Relation]:
    """The relations in which `target` can stand to `heading`, given what kinds of entity they are (CM-101)."""
    return [relation for relation in relations().values() if fits(relation, heading, target)]


def without_pseudonym_note(heading: Field) -> Field:
    """Return a heading without a $c that only says "pseudonym"."""
    kept = (s for s in heading.subfields if s[0] != "c" or " ".join(words(fold(s[1]))) not in _PSEUDONYM)
    return heading._replace(subfields=tuple(kept))


def link_key(heading: Field) -> str:
    """The key by which a 5XX finds its record: the conflict key, without a $c that only says "pseudonym" (MA-146)."""
    return conflict_key(without_pseudonym_note(heading))


def make_tracing(
    target: Field, relation: str = "related", id: str | None = None, language: Language | None = None
) -> Field:
    """The 5XX that says that `target` is the `relation` of the record's heading.

    A body or meeting takes `$w r` and a designator (CM-95), in `language` or else that of its script. Other headings
    take a $w code where there is one.
    """
    if relation not in relations():
        raise ValueError(f"{relation!r} is not a known relation: choose from {', '.join(relations())}")
    found = relations()[relation]
    coded = found.code in ("n", "g", "h") or (bool(found.code) and target.tag[1:] not in ("10", "11"))
    return _tracing(target, found, coded, id, language)


def _tracing(target: Field, relation: Relation, coded: bool, id: str | None, language: Language | None) -> Field:
    field = clean_heading(target, "5")
    language = language or ("ar" if heading_script(field) == "Arab" else "en")
    opening: list[Subfield] = [("w", "r"), ("i", relation.label.say(language) + (":" if language == "en" else " :"))]
    if coded:
        opening = [] if relation.code == "n" else [("w", relation.code)]
    return field._replace(subfields=(*opening, *field.subfields, *([("0", f"({OWN_CODE}){id}")] if id else [])))


def reciprocal_tracing(heading: Field, tracing: Field, id: str | None = None) -> Field:
    """The 5XX that the other record needs, given this record's `heading` and `id` and its `tracing` of the other.

    It answers a code with a code and a designator with a designator. A free phrase is answered by a plain 5XX.
    """
    relation = relation_of(tracing) or relations()["related"]
    back = relations()[relation.reciprocal]
    label = _label_key(tracing.first("i") or "")
    languages: tuple[Language, ...] = ("ar", "en", "fa")
    language = next((own for own in languages if _label_key(relation.label.say(own)) == label), None)
    return _tracing(heading, back, back.code == "n" or (bool(back.code) and not label), id, language)


def points_to(tracing: Field, headings: Iterable[Field], ids: Iterable[str] = ()) -> bool:
    """Whether a 5XX names one of these ids or, if it cites no id of ours, one of these headings (MA-157)."""
    cited, known = own_id(tracing), set(ids)
    if cited and known:
        return cited in known
    return link_key(tracing) in {link_key(heading) for heading in headings if heading.tag[1:] == tracing.tag[1:]}


def with_tracing(record: Record, tracing: Field) -> Record:
    """The record with this 5XX, unless it already states that relation to that entity or the 5XX names itself."""
    heading, ids = main_heading(record), [cited] if (cited := own_id(tracing)) else []
    if heading and not ids and points_to(tracing, [heading]):
        return record
    for field in record.fields:
        if in_block(field, "5") and points_to(field, [tracing], ids):
            plain = relation_of(tracing) == relations()["related"]
            if plain or relation_of(field) == relation_of(tracing):
                return record
    return with_evaluation(with_fields(record, [tracing]), reviewed=True)


def _naming(tracing: Field, heading: Field, id: str | None) -> Field:
    """The tracing with another heading and id, and all else that it says."""
    target, named = clean_heading(heading, "5"), set(heading_part(tracing).subfields)
    kept = [s for s in tracing.subfields if s not in named and not s[1].startswith(f"({OWN_CODE})")]
    parts = [*(s for s in kept if s[0] in "6wi"), *target.subfields, *(s for s in kept if s[0] not in "6wi")]
    return target.with_subfields((*parts, *([("0", f"({OWN_CODE}){id}")] if id else [])))


def retarget(record: Record, old: Field, new: Field | None, old_id: str | None = None, id: str | None = None) -> Record:
    """The record with each 5XX for `old` naming `new`, after a renaming or a merge (MA-18); None drops them.

    So does a `new` that is the record itself. The 880 of a 5XX is a tracing too, and goes when its partner does.
    """
    gone = new is None or (id and id == record.control("001")) or points_to(new, block(record, "1"))
    partners = pair_fields(record).partners
    fields: list[Field] = []
    orphans: list[Field] = []
    for index, field in enumerate(record.fields):
        tracing = stood_for(field) if field.tag == "880" else field
        if in_block(tracing, "5") and points_to(tracing, [old], [old_id] if old_id else []):
            renamed = None if gone or new is None else _naming(tracing, new, id or own_id(field))
            if renamed is None or (field := renamed.with_tag("880") if field.tag == "880" else renamed) in fields:
                orphans += [record.fields[other] for other in partners.get(index, ())]
                continue
        fields.append(field)
    fields = [field for field in fields if field not in orphans]
    if tuple(fields) == record.fields:
        return record
    return with_evaluation(replace(record, fields=tuple(fields)), reviewed=True)
