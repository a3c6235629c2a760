"""The form of one corporate or meeting heading, in an authority or a bibliographic record (the CHECK rules of CM)."""

import re
from collections.abc import Iterator

from mustanad_cataloguing.faults import Fault
from mustanad_cataloguing.government import government_faults
from mustanad_cataloguing.meetings import split_session, without_session
from mustanad_cataloguing.messages import found
from mustanad_cataloguing.universities import is_named_for_a_subject, university_faults
from mustanad_cataloguing.vocabulary import (
    bare_words,
    conventional_name,
    has_term,
    is_term,
    opens_with,
    split_qualifier,
)
from mustanad_cataloguing.years import heading_dates
from mustanad_marc.findings import Finding
from mustanad_marc.headings import heading_script, name_part
from mustanad_marc.record import Field
from mustanad_text.ordinals import ordinal_value

_NAMED = ("body", "worship", "meeting", "part", "academic", "ministry", "subordinate", "international")
_OF_THE_ENTRY = ("CM-7.jurisdiction", "CM-46.university", "CM-47.university")
_SESSION_ORDER = re.compile("n*d?c*")


def faults_of_form(field: Field) -> list[Fault]:
    """Find the faults of a corporate name for which the heading itself may show the mend."""
    if field.tag[1:] != "10":
        return []
    name = name_part(field).with_tag("110")
    return [*government_faults(name), *university_faults(name)]


def check_body(field: Field, punctuated: bool) -> Iterator[Finding]:
    """Check the form of a corporate or meeting heading."""
    name = name_part(field)
    entry, additions = split_qualifier(name.first("a") or "")
    faults = faults_of_form(field)
    yield from (found(fault.name, text=fault.text) for fault in faults)
    if field.tag[1:] == "11":
        yield from _meeting(field, entry, additions)
    elif field.indicators[:1] == "1" and (usual := conventional_name(entry)):
        yield found("CM-20.official", text=usual)
    else:
        if not any(fault.name in _OF_THE_ENTRY for fault in faults):
            yield from _entry(name, entry, additions)
        yield from _units(name, entry)
    yield from _session(name, punctuated)
    dates = heading_dates(name)
    if dates and not dates.marked and len(dates.readings) > 1:
        yield found("CM-35.calendar", value=dates.text)


def _meeting(field: Field, entry: str, additions: list[str]) -> Iterator[Finding]:
    if any(is_term(addition, "body-type") for addition in additions):
        yield found("CM-7.body")
    if field.first("b"):
        yield found("CM-8.unit")
        if opens_with(entry, "body"):
            yield found("CM-7.under-body")


def _entry(name: Field, entry: str, additions: list[str]) -> Iterator[Finding]:
    """A name that stands first although it belongs under a parent, or that does not say what it is."""
    jurisdiction = name.indicators[:1] == "1"
    if opens_with(entry, "ministry"):
        yield found("CM-48.ministry", text=entry)
    elif opens_with(entry, "subordinate") and not has_term(entry, "international"):
        yield found("CM-49.subordinate", text=entry)
    elif jurisdiction:
        if opens_with(entry, "body", "worship", "academic"):
            yield found("CM-7.indicator", text=entry)
    elif is_term(entry, "generic") and not additions:
        yield found("CM-44.generic", text=entry)
    elif opens_with(entry, "part") and not additions:
        yield found("CM-42.part", text=entry)
    elif not additions:
        short = len(bare_words(entry)) <= 2
        if opens_with(entry, "academic") and (len(bare_words(entry)) <= 3 or is_named_for_a_subject(entry)):
            yield found("CM-46.field", text=entry)
        elif short and opens_with(entry, "administrative") and not has_term(entry, "joint", "international"):
            yield found("CM-43.administrative", text=entry)
        elif opens_with(entry, "meeting") and not name.first("b") and name.values("nd"):
            yield found("CM-7.meeting")
        elif heading_script(name) == "Arab" and not name.first("b") and not has_term(entry, *_NAMED):
            yield found("CM-29.type", text=entry)
    if has_term(entry, "incorporation") and has_term(entry, "body"):
        yield found("CM-26.incorporation", text=entry)
    if opens_with(entry, "leading"):
        yield found("CM-27.leading", text=entry)


def _units(name: Field, entry: str) -> Iterator[Finding]:
    parent = " ".join(bare_words(entry))
    units = [split_qualifier(unit)[0] for unit in name.values("b")]
    if name.indicators[:1] != "1" and len(bare_words(entry)) > 1:
        yield from (found("CM-41.parent", text=unit) for unit in units if parent in " ".join(bare_words(unit)))
    if units and opens_with(units[-1], "official") and name.first("d"):
        yield found("CM-53.years", text=units[-1])
    if len(units) > 2 and is_term(units[0], "armed-service"):
        yield found("CM-65.levels", text=units[0])


def repeated_session(title: str, name: Field) -> str | None:
    """Return a meeting's name without the number and year that its $n and $d give, if it repeats either."""
    number, year = (ordinal_value((name.first(code) or "").strip(" ():")) for code in "nd")
    shorter = without_session(title, number, year)
    return shorter if shorter != title else None


def _session(name: Field, punctuated: bool) -> Iterator[Finding]:
    parts = [(code, value.strip()) for code, value in name.subfields if code in "ndc"]
    codes = "".join(code for code, _ in parts)
    title = split_qualifier(name.values("ab" if name.tag[1:] == "10" else "a")[-1] if name.first("a") else "")[0]
    session = split_session(title) if has_term(title, "meeting") else None
    if session and ((session.number and "n" not in codes) or (session.year and "d" not in codes)):
        yield found("CM-76.session", text=session.name, value=" : ".join(str(n) for n in session[1:] if n))
    elif session and (repeated := repeated_session(title, name)):
        yield found("CM-76.repeated", text=repeated)
    if not parts:
        return
    whole = "".join(value for _, value in name.subfields)
    if not _SESSION_ORDER.fullmatch(codes):
        yield found("CM-78.order")
    elif punctuated and (whole.count("(") != whole.count(")") or "(" not in whole):
        yield found("CM-78.parentheses")
    number = (name.first("n") or "").strip(" ():")
    if heading_script(name) == "Arab" and not any(map(str.isdigit, number)) and (value := ordinal_value(number)):
        yield found("CM-79.digits", value=value)
