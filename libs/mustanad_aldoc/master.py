"""Master-file records as MARC 21 authority records (AL-37, AL-43, AL-60)."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mustanad_aldoc import headings
from mustanad_aldoc.bibliographic import date_entered, source_fields
from mustanad_aldoc.codes import country_named
from mustanad_aldoc.dates import meeting_dates
from mustanad_aldoc.profiles import Body, ProfileSource, load_profile
from mustanad_aldoc.punctuation import make_field
from mustanad_aldoc.seats import country_of
from mustanad_aldoc.tables import finding
from mustanad_aldoc.values import body_levels, master_code
from mustanad_aldoc.worksheet import Occurrence, Pairs, Worksheet, read_worksheet
from mustanad_marc.record import Field, Record

_HEADING_TAGS = ("B220", "B210", "B710", "JURISDICTION", "E700")
#: The block of each reference, and the control subfields that open it.
_TRACINGS = {
    "VARIANT": ("4", ()),
    "EARLIER": ("5", (("w", "a"),)),
    "LATER": ("5", (("w", "b"),)),
    "PARENT": ("5", (("w", "r"), ("i", "Hierarchical superior:"))),
    "PARALLEL": ("7", ()),
}


class MasterEntry(NamedTuple):
    """What one record of a master file says that a code stands for."""

    code: str
    body: Body
    is_unit: bool
    """The record is of a unit, which shares the code of `body` (AL-40)."""


def master_entry(sheet: Worksheet) -> MasterEntry | None:
    """Return the body that a master-file record gives a code to, if it does."""
    code, name = _own_code(sheet), sheet.text("B221") or sheet.text("JURISDICTION")
    body = Body(name, sheet.text("B222"), sheet.text("B223"))
    return MasterEntry(code, body, bool(sheet.text("B225"))) if code and name else None


def _own_code(sheet: Worksheet) -> str:
    return master_code(sheet.text("CODE") or sheet.text("B224") or sheet.text("B716")).code


def master_file(records: Iterable[Pairs], profile: ProfileSource = "aldoc-master") -> dict[str, dict[str, str]]:
    """The bodies of a master file by their codes, as the JSON value that a profile takes under `bodies`."""
    loaded = load_profile(profile)
    found: dict[str, dict[str, str]] = {}
    for fields in records:
        entry = master_entry(read_worksheet(fields, loaded))
        if entry and not (entry.is_unit and entry.code in found):
            found[entry.code] = entry.body._asdict()
    return found


def _named(tag: str, name: str) -> Field:
    """A heading of the same kind as the 1XX, from plain text."""
    if tag == "100":
        return headings.person_field(name)
    if tag == "110":
        return headings.body_field(body_levels(name) or [name])
    return make_field(tag, {"111": "2 ", "130": " 0"}.get(tag, "  "), [("a", name)])


def _heading(sheet: Worksheet, one: Occurrence) -> Field | None:
    title = sheet.text("E700").strip("[] ")
    if one.tag == "B220":
        levels, _ = headings.resolve_body(one, sheet.profile.bodies, sheet.findings)
        if len(levels) == 1 and country_named(levels[0]) and not title:
            return _named("151", levels[0])
        name = headings.body_field(levels) if levels else None
    elif one.tag in ("JURISDICTION", "E700"):
        if one.tag == "E700" or not title:
            return _named("130", title) if one.tag == "E700" else _named("151", one.text)
        name = make_field("110", "1 ", [("a", one.text)])
    elif not one.part(1):
        return None
    elif one.tag == "B210":
        additions = tuple(zip("bcd", map(sheet.text, ("NUMERATION", "RANK", "DATES")), strict=True))
        name = headings.person_field(one.part(1), one.part(2), additions=additions)
    else:
        name = headings.meeting_field(one)
    if name is None:
        return None
    parts = [*(part for part in name.subfields if part[0] != "0"), ("t", title)]
    return make_field(name.tag, name.indicators, parts, {"t": "."})


def _references(sheet: Worksheet, heading: Field) -> Iterator[Field]:
    for element, (block, opening) in _TRACINGS.items():
        names = sheet.texts(element)
        levels = heading.values("ab")
        if element == "PARENT" and not names and heading.tag == "110" and len(levels) > 1:
            names = [" ".join(levels[:-1]).removesuffix(".")]
        for name in names:
            field = _named("110" if element == "PARENT" else heading.tag, name)
            if element == "PARENT" and field.indicators == "1 " and len(field.subfields) == 1:
                field = _named("151", name)
            indicators = field.indicators[0] + "4" if block == "7" else field.indicators
            yield Field(block + field.tag[1:], indicators, (*opening, *field.subfields))


def _attributes(one: Occurrence) -> Iterator[Field]:
    if one.tag in ("B220", "B710"):
        country = country_of(one.part(2), one.part(3))
        name = headings.country_name(country, one.part(1)) if country else ""
        yield make_field("370", "  ", [("c", name), ("e", one.part(2))])
    if one.tag == "B710" and (ranges := meeting_dates(headings.meeting_date_and_number(one)[0])):
        yield make_field("046", "  ", [("s", ranges[0][0]), ("t", ranges[-1][1]), ("2", "edtf")])


def authority_record(sheet: Worksheet) -> Record:
    """The record, with a 001 where it has a code or a number, and with no 1XX where it names nothing."""
    code, isn = _own_code(sheet), sheet.text("ISN")
    number = headings.master_number(code or f"ISN{isn}", []) if code or isn else ""
    candidates = [one for tag in _HEADING_TAGS for one in sheet.each(tag)]
    if sum(one.tag != "E700" for one in candidates) > 1:
        sheet.findings.append(finding("several-headings", candidates[1].tag))
    heading = _heading(sheet, candidates[0]) if candidates else None
    fields = [make_field("670", "  ", [("a", text)]) for text in sheet.texts("SOURCE")]
    units = [level for text in sheet.texts("B225") for level in body_levels(text)]
    if heading:
        fields += [heading, *_references(sheet, heading), *_attributes(candidates[0])]
        if code and units:
            number = headings.master_number(code, units)
        elif heading.tag == "111" and sheet.text("B716"):
            number = headings.meeting_field(candidates[0]).first("0") or number
    # A unit shares its parent's code, and a meeting its series' code, so there the code identifies nothing.
    fields += source_fields(sheet, "" if units or sheet.text("B716") else code)
    traced = "a" if any(field.tag[0] in "45" for field in fields) else "n"
    personal = "a" if heading and heading.tag == "100" else "n"
    fixed = f"{date_entered(sheet)[2:]}nn az|nnaabn{' ' * 10}|{traced} a{personal}a{' ' * 5}d"
    values = (number, sheet.profile.contributor, f"{date_entered(sheet)}000000.0", fixed)
    controls = tuple((tag, value) for tag, value in zip(("001", "003", "005", "008"), values, strict=True) if value)
    return Record("00000nz  a2200000n  4500", controls, tuple(fields))
