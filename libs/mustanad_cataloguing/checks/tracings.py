"""Tracings and links in one record: $w, $i, and conflicts with its heading (MA-80 to MA-104, MA-125 to MA-137)."""

from collections.abc import Iterator
from dataclasses import replace

from mustanad_cataloguing.authority import FILL, control_code, in_block, stood_for
from mustanad_cataloguing.messages import at, found
from mustanad_cataloguing.relating import is_misfit
from mustanad_cataloguing.scripts import cataloguing_language
from mustanad_cataloguing.vocabulary import has_term, opens_with, split_qualifier
from mustanad_marc.findings import Finding
from mustanad_marc.headings import display_text, heading_script
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record

_TRACING_CODES = ("abdfghinrt", "abcdefghn", "aeon", "abcdn")
_LINK_CODES = ("abcn", "abn")


def check_tracings(record: Record, heading: Field) -> Iterator[Finding]:
    """Check a record's 4XX, 5XX and 7XX, by themselves and against its heading."""
    own = conflict_key(heading)
    seen: set[str] = set()
    for index, field in enumerate(record.fields):
        paired = field.tag == "880"
        field = stood_for(field) if paired else field
        findings: list[Finding] = []
        if in_block(field, "7"):
            findings += _link(field, record)
        elif in_block(field, "45"):
            findings += _control(field, _TRACING_CODES, "MA-80.code") or _relationship(field, heading, record)
            key = conflict_key(field)
            if field.tag[0] == "5":
                if key == own and field.tag[1:] == heading.tag[1:]:
                    findings.append(found("MA-86.self"))
            elif key == own and not (control_code(field, 2) != "n" and control_code(field, 3) == "a"):
                findings.append(_repeated_heading(field, record))
            elif key in seen:
                findings.append(found("MA-137.twice", text=display_text(field)))
            if field.tag[0] == "4":
                seen.add(key)
        yield from (at(record, index, finding) for finding in findings)
    yield from _arabic_name(record, heading)
    yield from _office_holder(record, heading)


def _repeated_heading(field: Field, record: Record) -> Finding:
    """Only a warning in a record of another cataloguing tradition, where a hyphen or an umlaut makes another form."""
    finding = found("MA-136.own", text=display_text(field))
    foreign = cataloguing_language(record) not in (None, "ara", "per", "eng")
    return replace(finding, severity="warning") if foreign else finding


def _control(field: Field, positions: tuple[str, ...], name: str) -> list[Finding]:
    value = field.first("w")
    if value is None:
        return []
    valid = 0 < len(value) <= len(positions) and all(
        c in codes + FILL for c, codes in zip(value, positions, strict=False)
    )
    return [] if valid else [found(name, value=value)]


def _relationship(field: Field, heading: Field, record: Record) -> Iterator[Finding]:
    code, hidden = control_code(field, 0), control_code(field, 3)
    see_also = field.tag[0] == "5"
    if (code in "abt" and not see_also) or (code == "d" and see_also) or (code == "t" and field.tag[1:] != "10"):
        yield found("MA-81.place", field.tag, code=code)
    if code == "i" and not field.first("i"):
        yield found("MA-85.no-phrase")
    elif code == "r" and not field.values("i4"):
        yield found("MA-156.no-label")
    elif code not in "ir" and field.first("i"):
        yield found("MA-85.no-code")
    if hidden == "c" and not record.first("663"):
        yield found("MA-102.no-note")
    if hidden == "d" and not record.first("665"):
        yield found("MA-104.no-note")
    if see_also and is_misfit(field, heading):
        yield found("CM-101.entities", label=field.first("i") or f"$w {code}")
    if field.tag == "511" and code in "ab" and heading.tag == "111" and heading.values("nd"):
        yield found("MA-59.session")


def _link(field: Field, record: Record) -> Iterator[Finding]:
    yield from _control(field, _LINK_CODES, "MA-126.code")
    if field.indicators[1:] == "7" and not field.first("2"):
        yield found("MA-125.source")
    if control_code(field, 0) == "b" and not record.first("788"):
        yield found("MA-127.no-note")


def _office_holder(record: Record, heading: Field) -> Iterator[Finding]:
    """An office that names its holder is joined to the person's own record (MA-56)."""
    title, additions = split_qualifier("".join(heading.values("b")[-1:]))
    holders = [text for text in additions if not any(map(str.isdigit, text))] or additions
    held = heading.tag == "110" and opens_with(title, "official") and len(additions) > 1
    if held and not heading.values("tkvxyz") and not record.first("500"):
        yield found("MA-56.holder", "110", text=holders[-1])


def _arabic_name(record: Record, heading: Field) -> Iterator[Finding]:
    """CM-16 is for a catalogue kept in Arabic."""
    foreign = record.first("040") and cataloguing_language(record) != "ara"
    if heading.tag != "110" or heading_script(heading) == "Arab" or foreign:
        return
    arabic = [field for field in record.tagged("410", "710") if heading_script(field) == "Arab"]
    if arabic and any(has_term(field.first("a") or "", "international") for field in (heading, *arabic)):
        yield found("CM-16.arabic", "110", text=display_text(arabic[0]))
