"""How the checks across the file find other records: the keys to file a record under, and the keys it needs."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

from mustanad_cataloguing.authority import block, is_live, main_heading, record_status
from mustanad_cataloguing.displays import cited_headings
from mustanad_cataloguing.relating import ABOVE, relation_of, without_pseudonym_note
from mustanad_cataloguing.scripts import equivalents
from mustanad_cataloguing.using import successors
from mustanad_cataloguing.vocabulary import larger_places, pattern_headings, split_qualifier
from mustanad_marc.headings import NAME_CODES, SUBDIVISION_CODES, USE_BY_TAG, display_text, heading_part, name_part
from mustanad_marc.identifiers import OWN_CODE, own_id
from mustanad_marc.record import Field, Record, Subfield
from mustanad_text.folding import fold_strictly, words

CITING_TAGS = ("260", "360", "663", "664", "680")
_SUBDIVISION_TAGS = {"x": "180", "z": "181", "y": "182", "v": "185"}


class Lookup(Protocol):
    """The records filed under a key of `index_keys`. A dictionary is one."""

    def get(self, key: str, /) -> Sequence[Record] | None:
        """Return the records that are filed under a key."""


def text_key(text: str) -> str:
    """Return the key of a heading's text.

    Looser than the conflict key, so that it also finds a heading that a note cites without subfield codes.
    """
    return " ".join(words(fold_strictly(text)))[:200]


def _key(field: Field) -> str:
    return text_key(display_text(without_pseudonym_note(field)))


def heading_key(heading: Field | str) -> str:
    """Return the key under which a record's authorised form is filed."""
    return "heading:" + (text_key(heading) if isinstance(heading, str) else _key(heading))


def variant_key(field: Field) -> str:
    """Return the key under which a variant is filed."""
    return "variant:" + _key(field)


def id_key(id: str) -> str:
    """Return the key under which a record's id is filed."""
    return f"id:{id}"


def bare_name_key(heading: Field) -> str:
    """Return the key that the bodies of one name share, or the sessions of one meeting, whatever their additions."""
    return "name:" + text_key(" ".join(split_qualifier(value)[0] for value in name_part(heading).values("abe")))


def record_id(record: Record) -> str | None:
    """The id under which `$0 (Mustanad)` cites the record."""
    return record.control("001") if record.control("003") in (OWN_CODE, None) else None


def index_keys(record: Record) -> set[str]:
    """The keys under which an authority record must be filed. A deleted one takes part in no check (MA-17)."""
    heading = main_heading(record)
    if heading is None or not is_live(record):
        return set()
    keys = {*map(heading_key, equivalents(record)), *map(variant_key, block(record, "4"))}
    former = (v for field in record.tagged("035") for v in field.values("z") if v.startswith(f"({OWN_CODE})"))
    keys |= {id_key(id) for id in (record_id(record), *(value.partition(")")[2] for value in former)) if id}
    return keys | {bare_name_key(heading)} if is_body(heading) else keys


def lookup_of(records: Iterable[Record]) -> dict[str, list[Record]]:
    """A look-up over records that are all in memory."""
    filed: dict[str, list[Record]] = {}
    for record in records:
        for key in index_keys(record):
            filed.setdefault(key, []).append(record)
    return filed


def is_body(heading: Field) -> bool:
    """Tell whether a heading names a body or meeting, with no title or subdivision."""
    return heading.tag[1:] in ("10", "11") and not heading.values("tk" + SUBDIVISION_CODES)


def parents(field: Field) -> Iterator[Field]:
    """The bodies above a unit (MA-55), and the name that opens a name and title (MA-53)."""
    if field.tag[1:] not in NAME_CODES:
        return
    name = name_part(field)
    for index, (code, _) in enumerate(name.subfields):
        if index and (field.tag[1:], code) in (("10", "b"), ("11", "e")):
            yield name._replace(subfields=name.subfields[:index])
    if field.first("t"):
        yield name


def leading_parts(field: Field) -> list[Field]:
    """A subdivided heading without none, one, two and so on of its last subdivisions: the longest first (MA-75)."""
    parts = heading_part(field).subfields
    ends = [index for index, (code, _) in enumerate(parts) if index and code in SUBDIVISION_CODES]
    return [field._replace(subfields=parts[:end]) for end in (len(parts), *reversed(ends))]


def as_subdivision(code: str, value: str) -> Field:
    """Make the 18X heading that would establish a subdivision."""
    return Field(_SUBDIVISION_TAGS[code], "  ", ((code, value),))


def inner_names(heading: Field) -> Iterator[str]:
    """The ends of a body's name that could be its parent's whole name, with an attached ل or ب taken off (CM-47)."""
    if heading.tag != "110" or heading.indicators[:1] == "1" or heading.values("btk" + SUBDIVISION_CODES):
        return
    tokens = split_qualifier(heading.first("a") or "")[0].split()[:12]
    for start in range(1, len(tokens) - 1):
        rest = " ".join(tokens[start:])
        yield rest
        if rest[0] in "لب":
            yield "ا" + rest[1:] if rest.startswith("لل") else rest[1:]


def qualifying_places(heading: Field) -> list[str]:
    """The additions to a body's name, each as a place would be established (CM-31)."""
    additions = split_qualifier(heading.first("a") or "")[1] if heading.tag == "110" else []
    return [addition for addition in additions if not any(map(str.isdigit, addition))]


def target_keys(tracing: Field) -> set[str]:
    """Return the keys of the record that a tracing leads to."""
    return {heading_key(tracing), *([id_key(cited)] if (cited := own_id(tracing)) else [])}


def subject_keys(field: Field) -> set[str]:
    """The keys that `check_subject` needs for a subdivided heading."""
    subdivisions = [subfield for subfield in heading_part(field).subfields if subfield[0] in SUBDIVISION_CODES]
    if not subdivisions:
        return set()
    patterned = [heading for subdivision in subdivisions for heading in under_patterns(field, subdivision)]
    return {*map(heading_key, leading_parts(field) + patterned), *(heading_key(value) for _, value in subdivisions)}


def is_subject(field: Field) -> bool:
    """Tell whether a bibliographic field is a subject heading."""
    return USE_BY_TAG.get(field.tag) == "subject"


def subjects_keys(record: Record) -> set[str]:
    """The keys that `check_subjects` needs for a bibliographic record."""
    return {key for field in filter(is_subject, record.fields) for key in subject_keys(field)}


def under_patterns(field: Field, subdivision: Subfield) -> list[Field]:
    """Return a subdivision under each pattern heading that this heading may borrow from."""
    names = pattern_headings(field.tag, field.first("a") or "")
    return [field._replace(subfields=(("a", name), subdivision)) for name in names]


def replacement_keys(record: Record) -> set[str]:
    """The keys that `replacement` needs for a record with leader/05 `x`."""
    heading = main_heading(record)
    if heading is None or record_status(record) != "replaced":
        return set()
    named = successors(record)
    return {variant_key(heading), *(heading_key(text) for _, text in named), *(id_key(id) for id, _ in named if id)}


def needed_keys(record: Record, known: Iterable[Record] = ()) -> set[str]:
    """The keys that `check_in_file` will look up for this record.

    A cycle can only be seen by climbing, so call it again with the records found as `known`, until no key is new.
    """
    heading = main_heading(record)
    if heading is None or not is_live(record):
        return replacement_keys(record)
    keys = {heading_key(heading), variant_key(heading), *subject_keys(heading)}
    if heading.tag == "151":
        keys |= set(map(heading_key, larger_places(heading.first("a") or "")))
    for field in block(record, "145"):
        keys |= {heading_key(field), variant_key(field), *target_keys(field), *map(heading_key, parents(field))}
    keys |= {heading_key(text) for field in record.tagged(*CITING_TAGS) for text in cited_headings(field)}
    if is_body(heading):
        keys |= {bare_name_key(heading), *map(heading_key, (*inner_names(heading), *qualifying_places(heading)))}
    for other in known:
        for field in block(other, "5"):
            if (relation := relation_of(field)) and relation.name in ABOVE:
                keys |= target_keys(field)
    return keys
