"""An entity of an outside authority file, and what it gives to the record of an authority that matches it."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self, get_args

from mustanad_cataloguing import coding
from mustanad_cataloguing.authorising import Authorised
from mustanad_cataloguing.authority import block
from mustanad_cataloguing.flaws import heading_flaws, script_language
from mustanad_cataloguing.merging import add_new, takes_tracings
from mustanad_cataloguing.personal_names import is_personal, read_personal_name, write_personal_name
from mustanad_cataloguing.policy import Form, Policy, together
from mustanad_cataloguing.scripts import authorised_forms
from mustanad_cataloguing.upkeep import with_evaluation
from mustanad_marc.headings import TYPE_BY_ENDING, HeadingType, display_text, heading_script
from mustanad_marc.identifiers import record_identifiers
from mustanad_marc.keys import conflict_key, match_key
from mustanad_marc.record import Field, Record, fields_from_data
from mustanad_text.date_writing import current_dates
from mustanad_text.dates import parse_dates

ReferenceFile = Literal["lc", "viaf", "wikidata", "ror"]
#: In the order in which they are believed.
REFERENCE_FILES: tuple[ReferenceFile, ...] = get_args(ReferenceFile)
FILE_TITLES = {"lc": "LC/NACO Authority File", "viaf": "VIAF", "wikidata": "Wikidata", "ror": "ROR"}
_FILE_BY_SCHEME: dict[str, ReferenceFile] = {"lccn": "lc", "viaf": "viaf", "wikidata": "wikidata", "ror": "ror"}
_ADDRESSES = {
    "lc": "http://id.loc.gov/authorities/names/",
    "viaf": "http://viaf.org/viaf/",
    "wikidata": "http://www.wikidata.org/entity/",
    "ror": "https://ror.org/",
}
#: The most forms in one script that one entity adds to a record.
_MAX_VARIANTS = 8
#: Other catalogues' habits: the article put last, and a Latin comma in Arabic.
_ODD = re.compile(r"\s(?:[ae]\w{1,2}-|ال)\W*$|[\u0621-\u06d3],")


def file_of(id: str) -> ReferenceFile:
    """Return the file that an entity's id belongs to: `viaf` for `viaf:2749071`."""
    return _FILE_BY_SCHEME[id.partition(":")[0]]


@dataclass(frozen=True, slots=True)
class ReferenceEntity:
    """A person, body or meeting as one reference file describes it. A person's forms have no $d."""

    id: str
    """As `scheme:number`, in the file's own scheme."""
    headings: tuple[Field, ...]
    """The form that the file prefers in each script, as 1XX."""
    variants: tuple[Field, ...] = ()
    """Its other forms, as 1XX, the best attested first."""
    identifiers: tuple[str, ...] = ()
    """Its numbers in other files."""
    dates: str = ""
    """A person's, as the $d of an English heading has them. They are Gregorian unless they say otherwise."""
    attributes: tuple[Field, ...] = ()
    """Its 046, 5XX and 667, and its titles as 672."""
    undifferentiated: bool = False

    @property
    def file(self) -> ReferenceFile:
        return file_of(self.id)

    @property
    def type(self) -> HeadingType:
        return TYPE_BY_ENDING[self.headings[0].tag[1:]]

    @property
    def number(self) -> str:
        """Its id as the file writes it."""
        number = self.id.partition(":")[2]
        return number.upper() if self.file == "wikidata" else number

    @property
    def uri(self) -> str:
        return _ADDRESSES[self.file] + self.number

    @property
    def sure_identifiers(self) -> list[str]:
        """Its id and its other numbers. Two of one scheme may be two people's, so neither is passed on."""
        schemes = Counter(one.partition(":")[0] for one in self.identifiers)
        return [self.id, *(one for one in self.identifiers if schemes[one.partition(":")[0]] == 1)]

    def to_data(self) -> dict[str, Any]:
        """Return the entity as JSON."""
        return {
            "id": self.id,
            "headings": [field.to_data() for field in self.headings],
            "variants": [field.to_data() for field in self.variants],
            "identifiers": self.identifiers,
            "dates": self.dates,
            "attributes": [field.to_data() for field in self.attributes],
            "undifferentiated": self.undifferentiated,
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        """Read an entity from the form that `to_data` gives."""
        headings, variants, attributes = (fields_from_data(data[key]) for key in ("headings", "variants", "attributes"))
        identifiers = tuple(data["identifiers"])
        return cls(data["id"], headings, variants, identifiers, data["dates"], attributes, data["undifferentiated"])


def with_dates(form: Field, dates: str) -> Field:
    """Return a person's form with these English dates in the wording of its script. Any other form stays."""
    return _with_text(form, current_dates(dates, script_language(form)) or "") if dates else form


def _with_text(form: Field, dates: str) -> Field:
    if not is_personal(form):
        return form
    return write_personal_name(read_personal_name(form)._replace(dates=dates), form.indicators[0])


def supplies_heading(entity: ReferenceEntity, script: str, policy: Policy) -> bool:
    """Tell whether the policy lets an entity's file supply the heading in a script."""
    return f"{entity.file}:{script}" in policy.reference_headings


def traced_by_suppliers(entities: Iterable[ReferenceEntity], policy: Policy) -> list[Field]:
    """Return the forms that a file gives in a script whose heading it may supply. They count as traced variants."""
    forms = ((one, form) for one in entities for form in (*one.headings, *one.variants))
    return [with_dates(form, one.dates) for one, form in forms if supplies_heading(one, heading_script(form), policy)]


def lent_dates(entities: Iterable[ReferenceEntity], policy: Policy) -> list[Form]:
    """Return a form for each entity's dates, for `build_authorised`.

    They fill what the members' dates leave open. Only those of a file that may supply a heading overrule them.
    """
    forms = []
    for entity in entities:
        if entity.dates and is_personal(heading := entity.headings[0]):
            decisive = any(supplies_heading(entity, heading_script(one), policy) for one in entity.headings)
            forms.append(Form(_with_text(heading, entity.dates), 0, established=decisive))
    return forms


def with_supplied_headings(authorised: Authorised, entities: Sequence[ReferenceEntity], policy: Policy) -> Authorised:
    """Put the headings that the policy takes from reference files in the place of those built from members' forms.

    Which script has the 1XX is still the policy's `scripts` to say.
    """
    forms, supplied = list(authorised.forms), set()
    for file, _, script in (entry.partition(":") for entry in policy.reference_headings):
        offered = (with_dates(form, one.dates) for one in entities if one.file == file for form in one.headings)
        heading = next((form for form in offered if heading_script(form) == script and not heading_flaws(form)), None)
        if heading and script not in supplied and all(form.field.tag == heading.tag for form in forms):
            supplied.add(script)
            built = [form for form in forms if heading_script(form.field) == script]
            built = [form for form in built if form.language != "per"] or built
            forms = [form for form in forms if form not in built]
            forms.append(together(built)._replace(field=heading) if built else Form(heading, 0))
    unsettled = frozenset(field for field in authorised.unsettled if heading_script(field) not in supplied)
    return Authorised(forms, authorised.variants, unsettled)


def with_reference_data(record: Record, entities: Iterable[ReferenceEntity], policy: Policy) -> Record:
    """Add each entity's identifiers, years and variants, and a 670 that credits its file."""
    for entity in entities:
        known = record_identifiers(record, "")
        added = [coding.identifier_field(one) for one in entity.sure_identifiers if one not in known]
        added += [] if record.first("046") else _coded_dates(entity)
        variants = _new_variants(record, entity, policy) if takes_tracings(record) else []
        record = add_new(record, [*added, *variants, _credit(entity)])
        record = with_evaluation(record, reviewed=False) if variants else record
    return record


def _coded_dates(entity: ReferenceEntity) -> list[Field]:
    if dates := parse_dates(entity.dates):
        return coding.dates_field(entity.headings[0], dates.start, dates.end, dates.best.active is not None)
    return [field for field in entity.attributes if field.tag == "046"][:1]


def _new_variants(record: Record, entity: ReferenceEntity, policy: Policy) -> list[Field]:
    """A variant has the dates of the heading in its script. One that differs only in spelling is left out."""
    headings, added = authorised_forms(record), []
    seen = {match_key(_with_text(field, "")) for field in block(record, "1457")}
    room = dict.fromkeys((*policy.scripts, *headings), _MAX_VARIANTS)
    for form in (*entity.headings, *entity.variants):
        script, key = heading_script(form), match_key(form)
        if room.get(script) and key not in seen and not heading_flaws(form) and not _ODD.search(form.first("a") or ""):
            seen.add(key)
            room[script] -= 1
            own = headings.get(script)
            form = _with_text(form, read_personal_name(own).dates) if own else with_dates(form, entity.dates)
            added.append(form.with_tag("4" + form.tag[1:]))
    traced = set(map(conflict_key, block(record, "5")))
    return [field for field in added if conflict_key(field) not in traced]


def _credit(entity: ReferenceEntity) -> Field:
    found = display_text(with_dates(entity.headings[0], entity.dates))
    source = f"{FILE_TITLES[entity.file]}, {entity.number}:"
    return Field("670", "  ", (("a", source), ("b", f"({found})"), ("u", entity.uri)))
