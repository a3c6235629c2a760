"""A member's bibliographic record on its way back: linked, and with its headings in the authorised form."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from mustanad_cataloguing.flipping import flip_field, with_relators
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_cataloguing.scripts import script_code
from mustanad_cataloguing.series import with_traced_series
from mustanad_marc.headings import NAME_CODES, Heading, find_headings, heading_script, name_part
from mustanad_marc.identifiers import OWN_CODE, own_id
from mustanad_marc.keys import conflict_key
from mustanad_marc.linkage import next_link_number, read_link
from mustanad_marc.record import Field, Record
from mustanad_text.folding import fold_strictly, words


class Link(NamedTuple):
    """What a heading is linked to."""

    id: str
    forms: Mapping[str, Field]
    """By ISO 15924 script, as `authorised_forms` gives them. With none, the heading only gains its $0."""
    subdivisions: int | None = None
    """How many of the heading's subdivisions the form replaces, if not as many as it has itself."""
    doubted: bool = False
    """The heading's 880 seems to name someone else, so it is left as it is."""


def correct_record(
    record: Record, links: Mapping[tuple[str, int], Link], flip: bool = True, script: str | None = None
) -> Record:
    """The record with `$0 (Mustanad)ID` on each linked heading and its 880s, keyed by tag and occurrence.

    With `flip`, each field takes the authorised form in its own script, where there is one, and fields that end up the
    same become one. With `script`, the regular field takes that script, and what it held goes to an 880.
    A 440 becomes a 490 and an 830, which takes its link. Without `flip` nothing changes but our own $0.
    """
    if flip:
        record, moved = with_traced_series(record)
        links = {("830", moved[n]): links["440", n] for n in moved if ("440", n) in links} | dict(links)
    if not links:
        return record
    punctuated = record.leader[18:19] not in ("c", "n")
    fields: dict[int, Field] = dict(enumerate(record.fields))
    groups: list[tuple[Link, list[int]]] = []
    free_number = next_link_number(record) if script else 0
    for heading in find_headings(record):
        if (link := links.get((heading.tag, heading.occurrence))) is None:
            continue
        forms, indexes = list(heading.forms), list(heading.indexes)
        regular = record.fields[indexes[0]].tag != "880"
        doubted = link.doubted and regular and len(forms) > 1
        if flip:
            if script and regular and not doubted and script in link.forms and heading_script(forms[0]) != script:
                forms = _in_script(forms, script, link, punctuated, free_number)
                if len(forms) > len(indexes):
                    indexes.append(len(fields))
                    free_number += 1
            forms = _flipped(forms, link, punctuated, movable=regular, doubted=doubted)
            _flip_uniform_title(fields, heading, link)
        for place, (index, form) in enumerate(zip(indexes, forms, strict=True)):
            if place and doubted:
                continue
            form = _with_id(form._replace(tag="440") if heading.tag == "440" and not place else form, link.id)
            fields[index] = form if regular and not place else _as_880(form, heading.forms[0].tag)
        groups.append((link, indexes))
    if flip and len({link.id for link, _ in groups}) < len(groups):
        _collapse(fields, groups)
    kept = [field for index, field in fields.items() if index < len(record.fields)]
    for index, field in fields.items():
        if index >= len(record.fields):
            kept.insert(next((i for i in range(len(kept), 0, -1) if kept[i - 1].tag <= "880"), 0), field)
    return replace(record, fields=tuple(kept))


def _flipped(forms: list[Field], link: Link, punctuated: bool, movable: bool, doubted: bool) -> list[Field]:
    flipped = []
    for field in forms:
        form = link.forms.get(heading_script(field))
        if form and (field is forms[0] or not (doubted or _is_mispaired(field, forms[0]))):
            field = flip_field(field, form, punctuated, link.subdivisions)
        flipped.append(field)
    # A pair must keep one tag, so a heading changes its kind only when all of its fields can.
    tags = {field.tag for field in flipped}
    return flipped if tags == {forms[0].tag} or (movable and len(tags) == 1) else forms


def _is_mispaired(alternate: Field, regular: Field) -> bool:
    """An 880 in its partner's own script that says something else is no repetition of it, so its text is kept."""
    return heading_script(alternate) == heading_script(regular) and conflict_key(alternate) != conflict_key(regular)


def _with_link(field: Field, link: str) -> Field:
    return field._replace(subfields=(("6", link), *(s for s in field.subfields if s[0] != "6")))


def _in_script(forms: list[Field], script: str, link: Link, punctuated: bool, free_number: int) -> list[Field]:
    """The forms with one in `script` first: an 880 trades places with its partner, or a new pair is made."""
    first, *others = forms
    number = pair[1] if others and (pair := read_link(first)) else free_number
    wanted = next((field for field in others if heading_script(field) == script), None)
    if wanted is None:
        wanted = flip_field(first, link.forms[script], punctuated, link.subdivisions)
        if wanted.tag != first.tag or heading_script(wanted) != script:
            return forms
    demoted = _with_link(first, f"{first.tag}-{number:02}{script_code(heading_script(first))}")
    promoted = _with_link(wanted, f"880-{number:02}")
    if first.tag[1:] != "30":
        promoted = promoted._replace(indicators=promoted.indicators[:1] + first.indicators[1:])
    if any(field is wanted for field in others):
        return [promoted, *(demoted if field is wanted else field for field in others)]
    return [promoted, *others, demoted]


def _as_880(form: Field, former_tag: str) -> Field:
    parts = form.subfields
    if form.tag != former_tag:
        parts = tuple((code, value.replace(former_tag, form.tag, 1) if code == "6" else value) for code, value in parts)
    return Field("880", form.indicators, parts)


def _with_id(field: Field, id: str) -> Field:
    ours = ("0", f"({OWN_CODE}){id}")
    stale = [s for s in field.subfields if s[0] == "0" and own_id(Field("", "", (s,)))]
    if stale == [ours]:
        return field
    return field._replace(subfields=(*(s for s in field.subfields if s not in stale), ours))


def _flip_uniform_title(fields: dict[int, Field], heading: Heading, link: Link) -> None:
    """A name and title authority controls a 1XX together with the 240 (MA-130)."""
    if heading.use != "main" or heading.tag[1:] not in NAME_CODES or not any(f.first("t") for f in link.forms.values()):
        return
    for index, field in fields.items():
        tag = pair[0] if field.tag == "880" and (pair := read_link(field)) else field.tag
        if tag == "240" and (form := link.forms.get(heading_script(field))) and form.first("t"):
            title = clean_heading(Field("130", "  ", form.subfields[len(name_part(form).subfields) :]))
            flipped = flip_field(field._replace(tag="830"), title)
            if flipped.subfields != field.subfields:
                fields[index] = flipped._replace(tag=field.tag)


def _sameness(field: Field) -> tuple[object, ...]:
    """Equal for fields that are one access point: the same heading, numbering, thesaurus, materials and institution."""
    pair = read_link(field) if field.tag == "880" else None
    tag = pair[0] if pair else field.tag
    codes = "235ivx" if tag[0] == "8" else "235i"
    rest = tuple((code, *words(fold_strictly(value))) for code, value in field.subfields if code in codes)
    return (field.tag, tag, field.indicators[1:], conflict_key(field._replace(tag=tag)), rest)


def _collapse(fields: dict[int, Field], groups: list[tuple[Link, list[int]]]) -> None:
    """Fold each heading into an earlier or better-paired one that now says the same."""
    kept: dict[tuple[object, ...], list[int]] = {}
    for link, indexes in sorted(groups, key=lambda group: len(group[1]) == 1):
        survivor = kept.setdefault((link.id, *_sameness(fields[indexes[0]])), indexes)
        if survivor is indexes:
            continue
        fields[survivor[0]] = with_relators(fields[survivor[0]], fields.pop(indexes[0]))
        for index in indexes[1:]:
            twin = next((own for own in survivor[1:] if _sameness(fields[own]) == _sameness(fields[index])), None)
            if twin is not None:
                fields[twin] = with_relators(fields[twin], fields.pop(index))
            elif pair := read_link(fields[survivor[1]]):
                code = script_code(heading_script(fields[index]))
                fields[index] = _with_link(fields[index], f"{pair[0]}-{pair[1]:02}{code}")
                survivor.append(index)
