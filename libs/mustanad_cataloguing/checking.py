"""Checking one record, alone or beside others."""

from collections.abc import Iterable, Iterator

from mustanad_cataloguing.authority import in_block, main_heading
from mustanad_cataloguing.checks.bibliographic import check_bibliographic, check_linkage
from mustanad_cataloguing.checks.coded_fields import check_coded_fields
from mustanad_cataloguing.checks.fixed_field import check_fixed_field
from mustanad_cataloguing.checks.headings import check_authorised_heading, check_nonfiling, has_misplaced_numeration
from mustanad_cataloguing.checks.in_file import check_in_file
from mustanad_cataloguing.checks.profile import check_name_profile
from mustanad_cataloguing.checks.sources import check_support
from mustanad_cataloguing.checks.structure import check_structure
from mustanad_cataloguing.checks.tracings import check_tracings
from mustanad_cataloguing.lookup import lookup_of
from mustanad_cataloguing.messages import at, found
from mustanad_cataloguing.policy import DEFAULT_POLICY, Policy
from mustanad_marc.findings import Finding
from mustanad_marc.headings import heading_script
from mustanad_marc.linkage import pair_fields
from mustanad_marc.record import Record
from mustanad_text.scripts import NO_SCRIPT

_SEVERITIES = ("error", "warning", "notice")


def check_record(
    record: Record, fragment: bool = False, others: Iterable[Record] = (), policy: Policy = DEFAULT_POLICY
) -> list[Finding]:
    """What is wrong with an authority record, the gravest first; or with the headings of a bibliographic one.

    A `fragment` is part of an authority record, and may lack the leader and mandatory fields. With `others`, the
    record is also checked against them as if they were the whole file.
    """
    if not fragment and not _meant_as_authority(record):
        return check_bibliographic(record)
    findings = list(_check_authority(record, fragment, policy))
    if others := list(others):
        findings += check_in_file(record, lookup_of(others))
    return sorted(findings, key=lambda finding: _SEVERITIES.index(finding.severity))


def _meant_as_authority(record: Record) -> bool:
    """Leader/06 decides, unless a record with no title has the 008 of an authority record."""
    if record.is_authority or not record.leader:
        return record.is_authority or not record.first("245")
    fixed = record.control("008") or ""
    return len(fixed) == 40 and fixed[9] in "abcdefg" and not fixed[18:28].strip("| ") and not record.first("245")


def _check_authority(record: Record, fragment: bool, policy: Policy) -> Iterator[Finding]:
    heading = main_heading(record)
    yield from check_structure(record, fragment)
    yield from check_fixed_field(record, heading)
    yield from check_coded_fields(record, fragment)
    yield from check_linkage(record, pair_fields(record), authority=True)
    if heading is None:
        return
    yield from check_tracings(record, heading)
    yield from check_support(record, heading)
    yield from check_name_profile(record) if policy.name_profile else ()
    for index, field in enumerate(record.fields):
        findings: list[Finding] = []
        if in_block(field, "1"):
            findings += check_authorised_heading(field, punctuated=record.leader[18:19] != "c")
            if (script := heading_script(field)) not in (*policy.scripts, NO_SCRIPT):
                findings.append(found("CM-22.script", value=script))
        if in_block(field, "1457") and has_misplaced_numeration(field):
            findings.append(found("MA-50.numeration"))
        if field.tag in ("130", "430", "530"):
            findings += check_nonfiling(field, 1)
        yield from (at(record, index, finding) for finding in findings)
