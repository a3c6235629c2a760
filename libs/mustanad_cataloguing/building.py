"""A corporate or meeting heading from its parts, punctuated, with its variants and attributes (CM-9, CM-10, CM-78)."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, cast

from mustanad_cataloguing.drafting import drafted_variants, new_variants, under_parent
from mustanad_cataloguing.given_years import coded_year, write_years
from mustanad_cataloguing.meetings import without_session
from mustanad_cataloguing.parts import Element, Meeting, Parts, Place, read_parts
from mustanad_cataloguing.punctuation import comma_for, with_stop
from mustanad_cataloguing.relating import make_tracing
from mustanad_cataloguing.spellings import language_of
from mustanad_cataloguing.vocabulary import as_qualifier
from mustanad_marc.findings import Language, Phrase
from mustanad_marc.headings import trim
from mustanad_marc.record import Field, Subfield
from mustanad_text.scripts import script_of

ACTIVE = Phrase("active", "اشتهر", "فعال")
_ABOUT = Phrase("approximately", "حوالي", "حدود")
_ONLINE = Phrase("Online", "على الخط المباشر", "برخط")
_SESSION = Phrase("session", "دورة", "اجلاسیه")


class Built(NamedTuple):
    heading: Field
    variants: tuple[Field, ...]
    """410s and 411s. Those drafted by rule are for a cataloguer to confirm."""
    attributes: tuple[Field, ...]
    """The 046, 368, 370, 373 and 510 that the parts imply."""


@dataclass(frozen=True, slots=True)
class _Style:
    language: Language
    comma: str
    place_separator: str
    day_pattern: str


def build_heading(
    parts: Mapping[str, Any], *, place_separator: str = " ;", day_pattern: str = "{year} {month} {day}"
) -> Built:
    """Build a heading from its parts, or raise `ValueError` naming a wrong one.

    docs/reference/cataloguing-rules.md describes the parts.
    """
    read = read_parts(parts)
    name = read.elements[0].name
    style = _Style(cast(Language, read.language) or language_of(name), comma_for(name), place_separator, day_pattern)
    kept = [element for element in read.elements if not element.skipped]
    heading = _heading(read, kept, style)
    attributes = list(_attributes(read, heading))
    variants = [_heading(read, read.elements, style)]  # CM-92
    for other in read.variants:
        # CM-88: a variant in the same script repeats the qualifier.
        last = replace(kept[-1], name=other) if script_of(other) == script_of(name) else Element(other)
        meeting = read.meeting if script_of(other) == script_of(name) else None
        kind = "meeting" if read.type == "meeting" else "body"
        variants.append(_heading(replace(read, type=kind, meeting=meeting), [last], style))
    if read.parent:
        parent = _heading(read.parent, [element for element in read.parent.elements if not element.skipped], style)
        variants.append(under_parent(heading, parent))
        attributes.append(make_tracing(parent, "hierarchical_superior", language=style.language))
    return Built(heading, new_variants([heading], [*variants, *drafted_variants(heading)]), tuple(attributes))


def _heading(parts: Parts, elements: Sequence[Element], style: _Style) -> Field:
    if parts.meeting:
        named = 0 if parts.type == "meeting" else len(elements) - 1
        elements = [_unnumbered(one, parts.meeting) if at == named else one for at, one in enumerate(elements)]
    texts = [_element(element, style) for element in elements]
    session = _session(parts.meeting, style) if parts.meeting else []
    if parts.type == "meeting":
        # A meeting's own unit follows its number, date and place.
        groups = [[("a", texts[0]), *session], *([("e", text)] for text in texts[1:])]
    else:
        groups = [[("b" if index else "a", text)] for index, text in enumerate(texts)]
        groups[-1] += session
    for group in groups[:-1]:
        group[-1] = (group[-1][0], with_stop(group[-1][1]))
    subfields = tuple(subfield for group in groups for subfield in group)
    return Field("111" if parts.type == "meeting" else "110", "1 " if parts.type == "jurisdiction" else "2 ", subfields)


def _unnumbered(element: Element, meeting: Meeting) -> Element:
    """The name without the number and year that are given beside it (CM-76)."""
    year = re.search(r"\d+", write_years(meeting.day[:1] or meeting.years))
    return replace(element, name=without_session(element.name, meeting.number, int(year[0]) if year else None))


def _place(place: Place, comma: str) -> str:
    return f"{comma} ".join(as_qualifier(name, comma) for name in place)


def _element(element: Element, style: _Style) -> str:
    texts = element.texts
    years = write_years(element.years or element.active)
    if years and element.estimated:
        years = f"{_ABOUT.say(style.language)} {years}"
    if element.active:
        within = "في " * (style.language == "ar" and years.startswith("القرن"))
        years = f"{ACTIVE.say(style.language)} {within}{years}"
    if "government" in texts:
        years = f"{style.comma} ".join(filter(None, (texts["government"], years)))
    additions = [
        texts.get("body_type"),
        _place(element.place, style.comma),
        as_qualifier(texts.get("institution", ""), style.comma),
        *map(texts.get, ("area", "jurisdiction_type", "other", "defendant")),
        years,
        texts.get("incumbent"),
    ]
    name, given = trim(element.name), " : ".join(filter(None, additions))
    if not given:
        return name
    # CM-9: all additions to one element share one pair of parentheses.
    return f"{name[:-1]} : {given})" if name.endswith(")") and " (" in name else f"{name} ({given})"


def _session(meeting: Meeting, style: _Style) -> list[Subfield]:
    parts: list[Subfield] = []
    if meeting.number:
        session = f"{style.comma} {_SESSION.say(style.language)} {meeting.session}" if meeting.session else ""
        parts.append(("n", f"{meeting.number}{session}"))
    if meeting.day:
        year, month, day = meeting.day
        parts.append(("d", style.day_pattern.format(year=write_years([year]), month=month, day=day)))
    elif meeting.years:
        parts.append(("d", write_years(meeting.years)))
    parts += [("c", _place(place, style.comma)) for place in meeting.places]
    if meeting.online:
        parts.append(("c", _ONLINE.say(style.language)))
    marks = [style.place_separator if code == "c" else " :" for code, _ in parts[:-1]] + [")"]
    return [(code, "(" * (i == 0) + text + marks[i]) for i, (code, text) in enumerate(parts)]


def _attributes(parts: Parts, heading: Field) -> Iterator[Field]:
    """CM-33, CM-34, CM-103, CM-104 and CM-107."""
    element, meeting = parts.elements[-1], parts.meeting
    years = (meeting.years or meeting.day[:1]) if meeting else element.years or element.active
    dated = "st" if meeting or element.active or heading.tag == "111" else "qr"
    coded = [(code, coded_year(year) or "") for code, year in zip(dated, years, strict=False) if year]
    if coded and all(text for _, text in coded):
        yield Field("046", "  ", (*coded, ("2", "edtf")))
    codes = (("a", "body_type"), ("b", "jurisdiction_type"), ("c", "other"))
    if kinds := tuple((code, element.texts[key]) for code, key in codes if key in element.texts):
        yield Field("368", "  ", kinds)
    comma = comma_for(element.name)
    places = meeting.places if meeting else (element.place,) if element.place else ()
    names = [f"{first} ({_place(tuple(rest), comma)})" if rest else first for first, *rest in places]
    if names:
        # The place in the name of an embassy or a jurisdiction is no headquarters.
        yield Field("370", "  ", tuple(("f" if parts.type == "jurisdiction" else "e", name) for name in names))
    if "institution" in element.texts:
        yield Field("373", "  ", (("a", element.texts["institution"]),))
