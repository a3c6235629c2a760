"""The headings of a bibliographic record. This runs on every record of a load, so it does little for most fields."""

from collections.abc import Iterator
from dataclasses import replace

from mustanad_cataloguing.checks.forms import check_forms
from mustanad_cataloguing.checks.headings import check_bibliographic_heading, check_person, has_misplaced_numeration
from mustanad_cataloguing.checks.titles import check_titles
from mustanad_cataloguing.messages import at, found
from mustanad_marc.findings import Finding
from mustanad_marc.headings import NAME_CODES, USE_BY_TAG
from mustanad_marc.linkage import Linkage, pair_fields, read_link
from mustanad_marc.record import Field, Record

_PERSONS = frozenset(tag for tag in USE_BY_TAG if tag[1:] == "00")
_BODIES_AND_TITLES = frozenset(tag for tag in USE_BY_TAG if tag[1:] in ("10", "11", "30")) | {"240"}
_LOOKED_AT = _PERSONS | _BODIES_AND_TITLES | {"440", "490"}


def check_linkage(record: Record, linkage: Linkage, authority: bool) -> Iterator[Finding]:
    """Broken 880 pairs (MA-129). In a bibliographic record only those of headings matter here."""
    for index, fault in linkage.faults:
        field = record.fields[index]
        link = read_link(field)
        if fault == "no-linkage":
            finding = found("MA-129.no-linkage")
            yield at(record, index, finding if authority else replace(finding, severity="warning"))
        elif link and (authority or field.tag in USE_BY_TAG or link[0] in USE_BY_TAG):
            yield at(record, index, found(f"MA-129.{fault}", value=f"{link[0]}-{link[1]:02}"))


def check_bibliographic(record: Record) -> list[Finding]:
    """Check the headings of a bibliographic record.

    Warnings and notices only: a member's bibliographic record is never refused for its headings.
    """
    linkage = pair_fields(record)
    findings = list(check_linkage(record, linkage, authority=False)) if linkage.faults else []
    findings += check_titles(record, linkage)
    punctuated = record.leader[18:19] not in ("c", "n")
    fields = record.fields
    for index, field in enumerate(fields):
        tag = linkage.alone.get(index, field.tag) if field.tag == "880" else field.tag
        if tag not in _LOOKED_AT:
            continue
        if tag[0] == "4":
            if field.tag == "440":
                findings.append(at(record, index, found("MA-159.obsolete")))
            elif field.tag == "490" and field.indicators[:1] == "1" and not record.tagged("800", "810", "811", "830"):
                findings.append(at(record, index, found("MA-116.untraced")))
            continue
        said: set[str] = set()
        places = (index, *linkage.partners.get(index, ()))
        if tag[1:] in NAME_CODES:
            forms = {fields[place].with_tag(tag): place for place in places}
            findings += (at(record, forms[form], finding) for form, finding in check_forms(forms))
        for place in places:
            form = fields[place].with_tag(tag)
            new = _person(form) if tag in _PERSONS else check_bibliographic_heading(form, punctuated)
            if new:
                findings += (at(record, place, finding) for finding in new if finding.rule not in said)
                said.update(finding.rule for finding in new)
    return findings


def _person(field: Field) -> tuple[Finding, ...]:
    if field.indicators[:1] == "0":
        return tuple(check_person(field))
    if field.first("b") and has_misplaced_numeration(field):
        return (replace(found("MA-50.numeration"), severity="warning"),)
    return ()
