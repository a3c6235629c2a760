"""See and see-also displays, and what else of a record readers are shown (MA-95 to MA-107)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, NamedTuple

from mustanad_cataloguing.authority import block, control_code, fixed, is_live, main_heading, stood_for
from mustanad_cataloguing.relating import relation_of, relations
from mustanad_i18n import tr
from mustanad_marc.findings import Language, Phrase
from mustanad_marc.headings import TYPE_BY_ENDING, display_text
from mustanad_marc.identifiers import own_id
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record
from mustanad_text.folding import tidy

Index = Literal["name", "subject", "series"]

#: The default wording by trigger (MA-97). A phrase describes the heading referred to, so it mirrors the code.
PHRASES: Mapping[str, Phrase] = {
    "see": tr("Search under", "displays"),
    "see-also": tr("Search also under"),
    "a": tr("Later heading"),
    "b": tr("Earlier heading"),
    "d": tr("Search under the full form of the heading"),
    "f": tr("For a musical composition based on this work, search also under"),
    "g": tr("Search also under the narrower term"),
    "h": tr("Search also under the broader term"),
    "t": tr("Search also under the immediate parent body"),
    "former": tr("Search under the later form of the heading"),
    "used-for": tr("Used for"),
    "thesaurus-see-also": tr("See also"),
}
_INDEXES: dict[str, tuple[Index, ...]] = {
    "a": ("name",), "b": ("subject",), "c": ("series",), "d": ("name", "subject"), "e": ("name", "series"),
    "f": ("subject", "series"), "g": ("name", "subject", "series"), "h": (),
}  # fmt: skip
_COMPLEX: dict[str, Literal["see", "see-also", "note"]] = {
    "260": "see", "360": "see-also", "663": "see-also", "664": "see", "665": "note", "666": "note",
}  # fmt: skip
_PUBLIC_NOTES = frozenset((*_COMPLEX, "678", "680", "682", "856"))


@dataclass(frozen=True, slots=True)
class Reference:
    """One display: `source`, then `phrase`, then `target`. It files under `source`."""

    kind: Literal["see", "see-also", "note"]
    source: str
    phrase: str
    target: str
    """A heading; for a complex reference, its whole text."""
    field: Field
    """The field that gives rise to it."""
    from_heading: bool = False
    """It runs from the record's own heading. Otherwise it runs from `field` to that heading."""
    relation: str | None = None
    """What the entity in a 5XX is to the record's heading, by its name in `relations()`."""
    other_id: str | None = None
    """The id that a 5XX cites for that entity."""
    cited: tuple[str, ...] = ()
    """The headings within a complex reference, to be linked where they resolve."""


def references(
    record: Record,
    language: Language = "en",
    *,
    index: Index | None = None,
    phrases: Mapping[str, str] | None = None,
    dash: str = "--",
) -> list[Reference]:
    """The displays of a live record: from 4XX and 5XX, from its other scripts, then the complex ones.

    `index` keeps those meant for one index (MA-82). `phrases` replaces default wording, by the keys of `PHRASES`.
    """
    heading = main_heading(record)
    if heading is None or not is_live(record):
        return []
    wording = {**_default_wording(language), **phrases} if phrases else _default_wording(language)
    own = display_text(heading, dash)
    shown: list[Reference] = []
    for field in block(record, "45"):
        if control_code(field, 3) == "n" and _in_index(record, field, index) and (text := display_text(field, dash)):
            shown.append(_simple(field, text, own, wording, language))
    listed = set(map(conflict_key, (heading, *block(record, "4"))))
    for field in block(record, "17"):
        text, key = display_text(field, dash), conflict_key(field)
        if text and key not in listed and field.tag[1:] == heading.tag[1:] and control_code(field, 0) == "n":
            listed.add(key)
            shown.append(Reference("see", text, wording["see"], own, field))
    for field in [stood_for(field) if field.tag == "880" else field for field in record.fields]:
        if kind := _COMPLEX.get(field.tag):
            phrase = wording[kind] if field.tag < "6" else ""
            shown.append(Reference(kind, own, phrase, note_text(field), field, True, cited=cited_headings(field)))
    return shown


@cache
def _default_wording(language: Language) -> Mapping[str, str]:
    return {key: phrase.say(language) for key, phrase in PHRASES.items()}


def _in_index(record: Record, tracing: Field, index: Index | None) -> bool:
    stated = _INDEXES.get(control_code(tracing, 1))
    if index is None:
        return stated != ()
    if stated is not None:
        return index in stated
    if fixed(record, 9) == "d":
        return index == "subject"
    return fixed(record, {"name": 14, "subject": 15, "series": 16}[index]) != "b"


def _simple(field: Field, text: str, own: str, wording: Mapping[str, str], language: Language) -> Reference:
    kind: Literal["see", "see-also"] = "see" if field.tag[0] == "4" else "see-also"
    relation = relation_of(field) if kind == "see-also" else None
    code, label = control_code(field, 0), tidy(" ".join(field.values("i")))
    name = relation.name if relation else None
    if code == "r" and kind == "see-also":
        phrase = relation.label.say(language) if relation else label.rstrip(" :") or wording[kind]
        return Reference(kind, own, phrase, text, field, True, name, own_id(field))
    if code == "t":
        return Reference(kind, own, wording["t"], text, field, True, name, own_id(field))
    if code == "i" and label:
        phrase = label
    else:
        phrase = wording.get(code) or wording["former" if control_code(field, 2) == "a" else kind]
    return Reference(kind, text, phrase, own, field, False, name, own_id(field))


def note_text(field: Field) -> str:
    """The text of a note or complex reference. Each $a of a 665 opens a line (MA-101)."""
    parts = [text for code, value in field.subfields if code.isalpha() and (text := tidy(value))]
    return ("\n" if field.tag == "665" else " ").join(parts)


def cited_headings(field: Field) -> tuple[str, ...]:
    """The headings that a 260, 360 or 680 has in $a, or a 663 or 664 in $b with its $t."""
    cited: list[str] = []
    for code, value in field.subfields:
        if code == ("b" if field.tag in ("663", "664") else "a") and field.tag not in ("665", "666"):
            cited.append(tidy(value))
        elif code == "t" and cited:
            cited[-1] += " " + tidy(value)
    return tuple(display_text(Field("150", "  ", (("a", text),))) for text in cited)


class ThesaurusEntry(NamedTuple):
    relation: str
    """`used_for`, `see_also`, or a name in `relations()`."""
    label: str
    text: str
    field: Field


def thesaurus_entries(record: Record, language: Language = "en") -> list[ThesaurusEntry]:
    """What a thesaurus lists under the 1XX, each labelled by its own code (MA-107)."""
    used_for, see_also = (PHRASES[key].say(language) for key in ("used-for", "thesaurus-see-also"))
    rows = [ThesaurusEntry("used_for", used_for, display_text(field), field) for field in block(record, "4")]
    for field in block(record, "5"):
        relation = relation_of(field) or relations()["related"]
        rows.append(ThesaurusEntry(relation.name, relation.label.say(language), display_text(field), field))
    return rows + [ThesaurusEntry("see_also", see_also, note_text(field), field) for field in record.tagged("360")]


def thesaurus_view(record: Record, language: Language = "en") -> list[tuple[str, str]]:
    """The labels and headings of `thesaurus_entries`."""
    return [(entry.label, entry.text) for entry in thesaurus_entries(record, language)]


def public_record(record: Record, sources: bool = False) -> Record:
    """The record without what is for staff: 667, addresses, logons, local fields and, unless asked for, 670 (MA-106).

    Coded data (0XX) and the attributes of the entity (3XX) stay, so that it is still a valid record.
    """
    fields = []
    for field in record.fields:
        tag = stood_for(field).tag if field.tag == "880" else field.tag
        heading = tag[1:] in TYPE_BY_ENDING and tag[0] in "1457"
        coded = tag.startswith(("0", "3")) and tag != "371" and tag[1:2] != "9"
        if tag == "856":
            fields.append(field._replace(subfields=tuple(s for s in field.subfields if s[0] not in "klx")))
        elif heading or coded or tag in _PUBLIC_NOTES or tag == "788" or (sources and tag == "670"):
            fields.append(field)
    return replace(record, fields=tuple(fields))
