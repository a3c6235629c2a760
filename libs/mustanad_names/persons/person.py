"""A person as one heading or authority record gives it: the forms of the name, and the dates."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from mustanad_marc.headings import authority_type
from mustanad_marc.record import Field
from mustanad_names.context import Context, name_key, title_key
from mustanad_names.persons.alignment import align, paired_parts
from mustanad_names.persons.forms import Form, read_form
from mustanad_names.persons.personas import FAMILY, read_persona
from mustanad_names.persons.terms import Term, shared_consonants
from mustanad_names.values import Lifespan, Name
from mustanad_text.date_comparison import Agreement, compare_dates
from mustanad_text.dates import Dates, parse_dates, split_dates
from mustanad_text.scripts import script_of

_MAX_FORMS = 200
_CODED_YEAR = re.compile(r"\[?(-?)(\d{4})")
_FAMILY = "3"
_NO_KEYS = frozenset[str]()


@dataclass(frozen=True, slots=True, eq=False)
class Person:
    forms: tuple[Form, ...]
    """The heading and the 880s that agree with it."""
    doubtful: tuple[Form, ...]
    """880s that seem to name someone else."""
    variants: tuple[Form, ...]
    headings: tuple[Field, ...]
    """The fields of `forms`."""
    doubted: frozenset[int]
    """Where the doubtful ones stand in the name's forms."""
    dates: Dates | None
    family: bool
    context: Context
    own_keys: frozenset[str]
    """How this name appears among another's associates."""
    unrelated_titles: frozenset[str]
    persona: str = ""
    """Its kind in personas.txt, where the heading stands for a spirit, a character or a school."""


def parse_query(text: str) -> Name:
    """Make a name from a line of plain text. With a comma, it is taken as inverted."""
    return Name("person", (Field("100", "1 " if re.search("[,،]", text) else "0 ", (("a", text),)),))


def parse(name: Name) -> Person:
    """Parse a name's forms, variants and dates, and note the 880s that seem to name someone else."""
    if not name.forms:
        raise ValueError("a name needs at least one form")
    read = [(at, *_read(field)) for at, field in enumerate(name.forms)]
    (first, heading, dates), *partners = [one for one in read if one[1].parts] or read
    forms, doubtful = {first: heading}, {}
    for at, form, own_dates in partners:
        if _agrees(heading, dates, form, own_dates):
            forms[at], dates = form, dates or own_dates
        else:
            doubtful[at] = form
    variants: tuple[Form, ...] = ()
    if name.variants:
        traced = [_read(field) for field in name.variants[:_MAX_FORMS] if _names_a_person(field)]
        variants = tuple(dict.fromkeys(form for form, _ in traced if form.parts and form not in forms.values()))
        dates = dates or next((found for _, found in traced if found), None)
    context, unrelated = name.context, _NO_KEYS
    if name.attributes:
        dates, unrelated = _coded_dates(name.attributes) or dates, _titles(name.attributes, "673")
        if works := _titles(name.attributes, "672") | _titles(name.attributes, "670"):
            context = replace(context, titles=context.titles | works)
    headings = tuple([name.forms[at] for at in forms])
    persona = read_persona(headings)
    return Person(
        tuple(forms.values()),
        tuple(doubtful.values()),
        variants,
        headings,
        frozenset(doubtful),
        dates,
        name.forms[0].indicators.startswith(_FAMILY) or persona == FAMILY,
        context,
        frozenset(map(name_key, name.forms)) if context.associates else _NO_KEYS,
        unrelated,
        "" if persona == FAMILY else persona,
    )


def life_dates(person: Person) -> Lifespan | None:
    """Return the Gregorian years of birth and death, if the person has dates."""
    return Lifespan(person.dates.start, person.dates.end) if person.dates else None


def _names_a_person(field: Field) -> bool:
    return field.tag[1:] == "00" and authority_type(field) == "person"


def stated_dates(heading: Field) -> Dates | None:
    """The $d of a heading, which outranks its other dates and is read without parsing the name."""
    return _stated(heading, split_dates(" ".join(heading.values("a")))[0]) if heading.first("d") else None


def _stated(field: Field, name: str) -> Dates | None:
    return parse_dates(" ".join(field.values("d")), script_of(name))


def _read(field: Field) -> tuple[Form, Dates | None]:
    text, dates = split_dates(" ".join(field.values("a")))
    if len(field.subfields) == 1:
        return read_form(text), dates
    if not field.has("bcq"):
        return read_form(text, "", "", ""), _stated(field, text) or dates
    additions, added_dates = split_dates(", ".join(field.values("c")))
    numeration, misplaced = split_dates(" ".join(field.values("b")))
    form = read_form(text, " ".join(field.values("q")), additions, numeration)
    return form, _stated(field, text) or dates or added_dates or misplaced


def _agrees(heading: Form, dates: Dates | None, partner: Form, partner_dates: Dates | None) -> bool:
    """Whether an 880 names the person that its heading does. Now and then one was typed on the wrong line."""
    pairs = align(heading, partner)
    found = paired_parts(pairs)
    ours = [part.term for part in heading.names if part not in found]
    theirs = [part.term for part in partner.names if part not in found]
    agreement = compare_dates(dates, partner_dates).agreement
    if pairs and (not ours or not theirs or (len(ours) == len(theirs) == 1 and _misspelt(ours[0], theirs[0]))):
        return agreement > Agreement.CONFLICT
    return agreement >= Agreement.AGREE


def _misspelt(one: Term, other: Term) -> bool:
    return not (one.common and other.common) and shared_consonants(one, other) >= 0.5


def _coded_dates(attributes: Iterable[Field]) -> Dates | None:
    """The birth and death in an 046, which are Gregorian and come before any $d (MA-154)."""
    years = {}
    for field in attributes:
        for code, value in field.subfields if field.tag == "046" else ():
            if code in "fg" and (found := _CODED_YEAR.match(value.strip())):
                year = f"{int(found[2]) + 1} B.C." if found[1] else f"{int(found[2])} A.D."
                years[code] = "approximately " * any(sign in value for sign in "?~%[") + year
    return parse_dates(f"{years.get('f', '')}-{years.get('g', '')}") if years else None


def _titles(attributes: Iterable[Field], tag: str) -> frozenset[str]:
    """A 670 cites its source as "title, year"."""
    cited = (field.first("a") or "" for field in attributes if field.tag == tag)
    return frozenset(filter(None, (title_key(re.split("[,،]", text)[0] if tag == "670" else text) for text in cited)))
