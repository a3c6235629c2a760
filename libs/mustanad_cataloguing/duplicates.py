"""Making one field of two that have come to say the same, if nothing tells them apart."""

from collections.abc import Sequence
from typing import NamedTuple

from mustanad_cataloguing.flipping import with_relators
from mustanad_cataloguing.scripts import script_code
from mustanad_marc.headings import heading_part, heading_script
from mustanad_marc.identifiers import own_id
from mustanad_marc.keys import conflict_key, told_apart
from mustanad_marc.linkage import read_link, with_link
from mustanad_marc.record import Field
from mustanad_text.folding import fold_strictly, words


class Linked(NamedTuple):
    """A heading that is linked, and where it and its 880s stand."""

    id: str
    indexes: list[int]
    sent_as: str
    """Its conflict key before the correction."""
    held: bool = False
    """One of its 880s was kept from taking the authorised form."""


def _as_heading(field: Field) -> Field:
    pair = read_link(field) if field.tag == "880" else None
    return field.with_tag(pair[0]) if pair else field


def _sameness(field: Field) -> tuple[object, ...]:
    """Equal for fields that are one access point: the same heading, numbering, thesaurus, materials and institution."""
    heading = _as_heading(field)
    codes = "235ivx" if heading.tag[0] == "8" else "235i"
    rest = tuple((code, *words(fold_strictly(value))) for code, value in field.subfields if code in codes)
    return (field.tag, heading.tag, field.indicators[1:], conflict_key(heading), rest)


def _particulars(field: Field) -> dict[str, set[str]]:
    """What a field says of its entity besides the heading: identifiers, an affiliation, local numbers."""
    heading = _as_heading(field)
    passed = {code for code, _ in heading_part(heading).subfields} | {"4", "6", "j" if heading.tag[1:] == "11" else "e"}
    found: dict[str, set[str]] = {}
    for code, value in field.subfields:
        if code not in passed and not (code == "0" and own_id(Field("", "", ((code, value),)))):
            found.setdefault(code, set()).add("".join(words(fold_strictly(value))))
    return found


def _roles(field: Field) -> set[str]:
    codes = "4j" if _as_heading(field).tag[1:] == "11" else "4e"
    return {"".join(words(fold_strictly(value))) for value in field.values(codes)}


def _are_two(one: Field, other: Field) -> bool:
    ours, theirs = _particulars(one), _particulars(other)
    unlike = any(not (ours[code] <= theirs[code] or theirs[code] <= ours[code]) for code in ours.keys() & theirs.keys())
    return unlike or told_apart(_as_heading(one), _as_heading(other))


def _differ(fields: dict[int, Field], one: Linked, other: Linked) -> bool:
    if one.sent_as == other.sent_as and _roles(fields[one.indexes[0]]) != _roles(fields[other.indexes[0]]):
        return True  # The library chose to give each role a field of its own.
    pairs = [(fields[a], fields[b]) for a in one.indexes for b in other.indexes]
    if any(_are_two(a, b) for a, b in pairs if heading_script(a) == heading_script(b)):
        return True
    alternates = [{_sameness(fields[index]) for index in own.indexes[1:]} for own in (one, other)]
    return (one.held or other.held) and alternates[0] != alternates[1]


def merge_duplicates(
    fields: dict[int, Field], headings: Sequence[Linked], punctuated: bool, unchecked: bool = False
) -> list[tuple[int, int]]:
    """Fold each heading into an earlier or better-paired one, in place. Returns where each stood, and its survivor."""
    kept: dict[tuple[object, ...], list[Linked]] = {}
    merged = []
    for heading in sorted(headings, key=lambda one: len(one.indexes) == 1):
        first, *alternates = heading.indexes
        alike = kept.setdefault((heading.id, *_sameness(fields[first])), [])
        survivor = next((one.indexes for one in alike if unchecked or not _differ(fields, one, heading)), None)
        if survivor is None:
            alike.append(heading)
            continue
        merged.append((first, survivor[0]))
        fields[survivor[0]] = with_relators(fields[survivor[0]], fields.pop(first), punctuated)
        for index in alternates:
            twin = next((own for own in survivor[1:] if _sameness(fields[own]) == _sameness(fields[index])), None)
            if twin is not None:
                fields[twin] = with_relators(fields[twin], fields.pop(index), punctuated)
            elif pair := read_link(fields[survivor[1]]):
                code = script_code(heading_script(fields[index]))
                fields[index] = with_link(fields[index], f"{pair[0]}-{pair[1]:02}{code}")
                survivor.append(index)
    left = [one for alike in kept.values() for one in alike]
    # A field that has gained a role may now be just like another.
    return merged + merge_duplicates(fields, left, punctuated, unchecked) if merged else []
