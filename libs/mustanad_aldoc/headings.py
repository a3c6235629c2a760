"""Persons, bodies and meetings of a worksheet as MARC 21 headings, under their 1XX tags."""

import hashlib
import re
from collections.abc import Mapping

from mustanad_aldoc.codes import certain_country, country_named, decode, leading_role
from mustanad_aldoc.dates import gregorian_years, meeting_dates
from mustanad_aldoc.profiles import Body
from mustanad_aldoc.punctuation import in_script, make_field
from mustanad_aldoc.seats import country_name as country_name
from mustanad_aldoc.seats import with_seat
from mustanad_aldoc.tables import finding, plain
from mustanad_aldoc.values import body_levels, master_code
from mustanad_aldoc.worksheet import Occurrence
from mustanad_marc.findings import Finding
from mustanad_marc.record import Field, Subfield
from mustanad_text.dates import split_dates
from mustanad_text.folding import fold_digits
from mustanad_text.ordinals import ordinal_value

_PERSON_MARKS = {"d": ",", "e": ","}
_BODY_MARKS = {"b": ".", "e": ","}


def master_number(code: str, units: list[str]) -> str:
    """The 001 of a master-file record and the $0 that cites it. Units share a code, so they count too (AL-40)."""
    if not units and re.fullmatch("[A-Za-z]*[0-9][A-Za-z0-9]*", code):
        return f"MF-{code}"
    return "MF-0" + hashlib.sha256("\n".join([code, *map(plain, units)]).encode()).hexdigest()[:15]


def person_field(name: str, forenames: str = "", role: str = "", additions: tuple[Subfield, ...] = ()) -> Field:
    """Make the 100 of a person.

    Dates and a qualifier have no subfields on the worksheet (AL-55), so they are taken from the end of the name.
    """
    whole = f"{name.rstrip(',، ')}{in_script(',', name)} {forenames}" if forenames else name
    bare, dates = split_dates(whole)
    bare = bare or whole
    qualified = re.fullmatch(r"([^()]+?) ?(\([^()]+\))", bare)
    bare, qualifier = (qualified[1], qualified[2]) if qualified else (bare, "")
    code = decode("personal_role", role)
    # A role that is no code, such as محقق, is kept as its label.
    label = code.meaning if code else role if len(role) > 2 else ""
    parts = [("a", bare), *additions, ("c", qualifier), ("d", dates.text if dates and bare != whole else "")]
    parts = [*sorted(parts, key=lambda part: part[0]), ("e", label), ("4", code.marc if code else "")]
    marks = _PERSON_MARKS if qualifier else _PERSON_MARKS | {"c": ","}
    return make_field("100", "1 " if re.search("[,،]", bare) else "0 ", parts, marks)


def body_field(levels: list[str], after: tuple[Subfield, ...] = ()) -> Field:
    """Make the 110 of a body from its levels."""
    parts = [("a", levels[0]), *(("b", level) for level in levels[1:]), *after]
    return make_field("110", "1 " if country_named(levels[0]) else "2 ", parts, _BODY_MARKS)


def body_role(one: Occurrence) -> str:
    """Return the one role code of a body."""
    return leading_role(re.findall(r"\w", one.part(6))) or "B"


def resolve_body(one: Occurrence, bodies: Mapping[str, Body], findings: list[Finding]) -> tuple[list[str], str]:
    """The levels of the body's name with its seat, through the master file where need be, and its number there.

    See AL-37 to AL-40.
    """
    code, fragment = master_code(one.part(4))
    known = bodies.get(code)
    name = one.part(1) or (known.name if known else "")
    number = ""
    units = [level for text in one.all(5) for level in body_levels(text)]
    if code and not name:
        findings.append(finding("unresolved", one.tag, code))
    elif code:
        number = master_number(code, units)
        if known and not all(plain(text) in plain(known.name) for text in (fragment, one.part(1))):
            findings.append(finding("fragment", one.tag, known.name))
            number = "" if one.part(1) else number
    city, country = one.part(2), one.part(3)
    if known and number and not city:
        city, country = known.city, country or known.country
    levels = body_levels(name)
    if len(levels) == 1 and country_named(levels[0]):
        # A government has no seat of its own, so the place is that of its unit.
        return with_seat(levels + units, city, country), number
    return (with_seat(levels, city, country) + units if levels else []), number


def is_swapped(one: Occurrence) -> bool:
    """Tell whether a meeting's number and date are in each other's subfields.

    The worksheet prints a meeting's number and date in the opposite order to the manual's text (AL-33).
    """
    date, number = fold_digits(one.part(4)), fold_digits(one.part(5))
    if re.search(r"\d{4}", date):
        return False
    return bool(re.search(r"\d{4}", number)) or (not number and ordinal_value(date) is not None)


def meeting_date_and_number(one: Occurrence) -> tuple[str, str]:
    """Return a meeting's date and number, whichever subfield each is in."""
    return (one.part(5), one.part(4)) if is_swapped(one) else (one.part(4), one.part(5))


def meeting_field(one: Occurrence) -> Field:
    """Make the 111 of a meeting: `name (number : year : place)`. The full dates stay in the source field."""
    date, number = meeting_date_and_number(one)
    ranges = meeting_dates(date)
    years = sorted({day[:4] for both in ranges for day in both}) if ranges else gregorian_years(date)
    year = "-".join(dict.fromkeys(years[:1] + years[-1:])) or date
    place = one.part(2)
    if not place and (country := certain_country(one.part(3))):
        place = country_name(country, one.part(1))
    additions = [(code, text) for code, text in (("n", number), ("d", year), ("c", place)) if text]
    last = len(additions) - 1
    closed = [
        (code, "(" * (at == 0) + text + (")" if at == last else " :")) for at, (code, text) in enumerate(additions)
    ]
    cited = master_number("meeting " + one.part(6), [number, year]) if one.part(6) else ""
    return make_field("111", "2 ", [("a", one.part(1)), *closed, ("0", cited)])
