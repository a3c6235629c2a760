"""What an authority knows about rewriting its headings that their texts do not show. Pure functions."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

import mustanad_cataloguing as rules
from mustanad_authority.domain.model import Name
from mustanad_authority.domain.state import RewritingState
from mustanad_cataloguing.sameness import surely_same
from mustanad_cataloguing.scripts import equivalents
from mustanad_marc.headings import NAME_TYPES, authority_type, heading_script
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, FieldData, Record, fields_from_data

_MAX_FORMS = 300


def rewriting_of(
    record: Record, members: Sequence[Name], authorised: rules.Authorised, traced: Sequence[Field] = ()
) -> RewritingState | None:
    """Work out which linked forms may be rewritten and which must not, as the contract `Rewriting` has it.

    Returns None if there is nothing to say. A form is listed only where that changes what happens to it, so that a note
    added to a record changes nothing here. `traced` are variants that count besides those of the members' records.
    """
    sources = [(name, Record.from_data(name.record)) for name in members if name.active and name.record]
    if not sources and not traced and not authorised.unsettled and not any(name.decisions for name in members):
        return None
    headings = list(map(rules.clean_heading, equivalents(record)))
    established = [rules.clean_heading(f) for name, source in sources if name.established for f in equivalents(source)]
    edit = next((name for name, _ in sources if name.origin == "cataloguer"), None)
    own = {} if edit else _own_forms(sources, headings[0])
    rebuilt = {heading_script(field) for field in headings if field not in established and edit is None}
    variants = [*(field for _, source in sources for field in rules.variants(source)), *traced]
    vouched, reviewed = _vouched_forms(
        members, variants, edit, [*headings, *(f for forms in own.values() for f in forms)]
    )
    found: RewritingState = {}
    if vouched:
        found["vouched"] = _as_data(sorted(vouched))
    if reviewed:
        found["reviewed"] = _as_data(sorted(reviewed))
    if unsettled := {field for field in authorised.unsettled if heading_script(field) in rebuilt}:
        found["unsettled"] = _as_data(sorted(unsettled))
    if established:
        found["established"] = _as_data(sorted(set(established)))
    if own:
        found["own"] = {library: _as_data(forms) for library, forms in own.items()}
    return found or None


def _as_data(fields: Sequence[Field]) -> list[FieldData]:
    return [field.to_data() for field in fields[:_MAX_FORMS]]


def _own_forms(sources: Sequence[tuple[Name, Record]], heading: Field) -> dict[str, list[Field]]:
    """Another library's record never overrules a library's own established one, for that library's headings."""
    found: dict[str, list[list[Field]]] = {}
    for name, source in sources:
        if name.established and name.leads:
            found.setdefault(name.library, []).append(list(rules.authorised_forms(source, automatic=True).values()))
    differing = {library: min(own) for library, own in found.items() if not any(heading in forms for forms in own)}
    return dict(sorted(differing.items()))


def _vouched_forms(
    members: Sequence[Name], variants: Sequence[Field], edit: Name | None, headings: Sequence[Field]
) -> tuple[set[Field], set[Field]]:
    by_id = {name.id: name for name in members}
    traced = [clean for field in variants if (clean := rules.clean_heading(field)).subfields]
    traced = [field for field in traced if authority_type(field) in NAME_TYPES][:_MAX_FORMS]
    vouched, reviewed = set(), set()
    for name in members:
        decided = _joined_by_cataloguer(name, by_id)
        spelt = {form for spelling in name.spellings.values() for form in fields_from_data(spelling["forms"])}
        for form in map(rules.clean_heading, spelt):
            if not form.subfields or conflict_key(form) in name.doubted:
                continue
            same_script = [field for field in headings if heading_script(field) == heading_script(form)]
            if not any(rules.objection(form, heading) for heading in same_script):
                continue
            if edit and edit.id in decided:
                reviewed.add(form)
            elif decided or any(_is_traced(form, variant, same_script) for variant in traced):
                vouched.add(form)
    return vouched, reviewed


def _is_traced(form: Field, variant: Field, headings: Sequence[Field]) -> bool:
    if conflict_key(form) == conflict_key(variant):
        return True
    return variant not in headings and heading_script(form) == heading_script(variant) and surely_same(form, variant)


def _joined_by_cataloguer(name: Name, members: Mapping[str, Name]) -> set[str]:
    """The names that it was declared the same as, other than by a member's $0."""
    same: Iterable[Name] = (
        members[id] for id, decision in name.decisions.items() if decision == "same" and id in members
    )
    same = chain(same, (members[id] for id in name.redirects.values() if id in members))
    return {other.id for other in same if other.id not in name.followed and name.id not in other.followed}
