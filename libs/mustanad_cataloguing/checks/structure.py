"""The shape of an authority record: leader, control fields, tags, indicators and subfields (MA-1 to MA-14, MA-153)."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from mustanad_cataloguing.authority import in_block, is_live, main_heading, stood_for
from mustanad_cataloguing.checks.definition import FieldRule, authority_format
from mustanad_cataloguing.messages import at, found
from mustanad_marc.findings import Finding
from mustanad_marc.record import Field, Record

_CODE = re.compile("[0-9A-Za-z]")
_TAG = re.compile("[0-9A-Za-z]{3}")
_TIME = re.compile(r"([0-9]{8})([01][0-9]|2[0-3])[0-5][0-9][0-5][0-9]\.[0-9]")
_FIRST_SUBDIVISION = {"80": "x", "81": "z", "82": "y", "85": "v"}
_LONGEST_FIELD, _LONGEST_RECORD = 9_999, 99_999


def shown(codes: str) -> str:
    """Write codes for a message, with `#` for a blank."""
    return " ".join(codes.replace(" ", "#"))


def is_date(digits: str) -> bool:
    """Whether eight digits are a day of the Gregorian calendar."""
    try:
        return digits.isascii() and digits.isdigit() and bool(date(int(digits[:4]), int(digits[4:6]), int(digits[6:])))
    except ValueError:
        return False


def check_structure(record: Record, fragment: bool) -> Iterator[Finding]:
    """Check a record's leader, control fields, tags, indicators and subfields."""
    yield from _leader(record, fragment)
    yield from _controls(record, fragment)
    headings = [index for index, field in enumerate(record.fields) if in_block(field, "1")]
    if not headings and (not fragment or any(in_block(field, "457") for field in record.fields)):
        yield found("MA-6.no-heading")
    for index in headings[1:]:
        yield at(record, index, found("MA-6.second-heading"))
    yield from _fields(record)
    if record.leader and is_live(record) and record.first("682"):
        yield found("MA-14.not-deleted", "682")
    if record.leader[9:10] == "a" and record.first("066"):
        yield found("MA-3.character-sets", "066")


def _leader(record: Record, fragment: bool) -> Iterator[Finding]:
    leader = record.leader
    if len(leader) != 24:
        if leader or not fragment:
            yield found("MA-1.length", "LDR", length=len(leader))
        return
    if leader[6] != "z":
        yield found("MA-1.position", "LDR", position="06", value=leader[6], allowed="z")
    for position, start, wanted in (("10-11", 10, "22"), ("20-23", 20, "4500")):
        if (value := leader[start : start + len(wanted)]) != wanted:
            yield found("MA-1.position", "LDR", position=position, value=value, allowed=wanted)
    for place, codes in authority_format().leader.items():
        if leader[place] not in codes:
            name = {5: "MA-13.status", 9: "MA-3.coding", 17: "MA-12.level", 18: "MA-159.punctuation"}[place]
            yield found(name, "LDR", value=shown(leader[place]), allowed=shown(codes))


def _controls(record: Record, fragment: bool) -> Iterator[Finding]:
    counts = Counter(tag for tag, value in record.controls if value.strip())
    for tag in ("001", "003", "005", "008"):
        if counts[tag] > 1:
            yield found("MA-6.repeated", tag)
        elif not counts[tag] and not fragment:
            yield found("MA-5.expected" if tag == "003" else "MA-5.missing", tag)
    if not fragment and not record.first("040"):
        yield found("MA-5.expected", "040")
    if (time := record.control("005")) and not ((match := _TIME.fullmatch(time)) and is_date(match[1])):
        yield found("MA-11.time", "005", value=time)


def _fields(record: Record) -> Iterator[Finding]:
    rules, heading = authority_format().fields, main_heading(record)
    seen: set[str] = set()
    total = 26 + sum(13 + len(value) for _, value in record.controls)
    for index, own in enumerate(record.fields):
        field = stood_for(own) if own.tag == "880" else own
        rule = rules.get(field.tag)
        findings = list(_codes(field))
        size = 3 + sum(2 + len(value.encode(errors="replace")) for _, value in field.subfields)
        total += size + 12
        if size > _LONGEST_FIELD:
            findings.append(found("MA-4.field", size=size))
        if rule:
            findings += [*_indicators(field, rule), *_subfields(field, rule)]
            if own.tag in seen and own is field and rule.repeats != "R":
                findings.append(found("MA-6.repeated" if rule.repeats == "N" else "MA-6.doubtful", own.tag))
        elif field.tag != "880" and own.tag not in seen:
            body = heading is not None and heading.tag in ("110", "111") and "9" not in field.tag
            findings.append(found("CM-8.tag" if body else "MA-153.tag", field.tag))
        seen.add(own.tag)
        yield from (at(record, index, finding) for finding in findings)
    if total > _LONGEST_RECORD:
        yield found("MA-4.record", size=total)


def _codes(field: Field) -> Iterator[Finding]:
    if not _TAG.fullmatch(field.tag):
        yield found("MA-7.ascii", value=field.tag)
    for code in dict.fromkeys(code for code, _ in field.subfields):
        if not _CODE.fullmatch(code):
            yield found("MA-7.ascii", value=f"${code}")


def _indicators(field: Field, rule: FieldRule) -> Iterator[Finding]:
    first, second = field.indicators[:1] or " ", field.indicators[1:2] or " "
    if first not in rule.first:
        yield found("MA-7.indicator", which=1, value=shown(first), allowed=shown(rule.first))
    if second in rule.second:
        return
    if in_block(field, "145") and second in "0123456789":
        yield found("MA-9.nonfiling", value=second)
    elif in_block(field, "7") and second == " ":
        yield found("MA-125.unnamed")
    else:
        finding = found("MA-7.indicator", which=2, value=shown(second), allowed=shown(rule.second))
        # Class numbers were given their second indicator later, and old records leave it blank.
        yield replace(finding, severity="warning") if second == " " and "050" <= field.tag <= "083" else finding


def _subfields(field: Field, rule: FieldRule) -> Iterator[Finding]:
    codes = "".join(code for code, _ in field.subfields)
    heading = in_block(field, "1457")
    for code in dict.fromkeys(codes):
        if code in rule.once:
            if codes.count(code) > 1:
                strict = field.tag == "040" or (heading and code in "abdqtw")
                yield found("MA-6.subfield" if strict else "MA-6.other-subfield", code=code)
        elif code not in rule.many and code != "9" and _CODE.fullmatch(code):
            if (code, field.tag) == ("b", "675"):
                yield found("MA-121.found")
            elif not (heading and (code, field.tag[1:]) == ("b", "11")):
                yield found("MA-153.subfield", field.tag, code=code)
    if not heading:
        return
    lead = next((code for code, value in field.subfields if code.isalpha() and code not in "iw" and value.strip()), "")
    if wanted := _FIRST_SUBDIVISION.get(field.tag[1:]):
        if lead != wanted or "a" in codes:
            yield found("MA-67.first", field.tag, code=wanted)
    elif not (field.first("a") or "").strip() and not (field.tag[0] in "57" and field.values("01")):
        yield found("MA-48.no-entry")
