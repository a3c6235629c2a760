"""Whether a record that could be read can enter the catalogue, and what it brings. Pure functions."""

import hashlib
from dataclasses import dataclass

import orjson

from mustanad_cataloguing import check_record
from mustanad_contracts.records import RecordKind
from mustanad_dewey import check_class_numbers
from mustanad_formats import Item
from mustanad_i18n import tr
from mustanad_marc.findings import Finding
from mustanad_marc.headings import TYPE_BY_ENDING, Heading, find_headings, heading_part
from mustanad_marc.record import Record
from mustanad_runtime import agency
from mustanad_runtime.bus import MAX_MESSAGE_BYTES
from mustanad_text.folding import tidy

#: An event holds the record and its headings again, and the authority made from it holds them once more.
MAX_RECORD_JSON_BYTES = MAX_MESSAGE_BYTES // 4
MAX_CONTROL_NUMBER = 200
_OTHER_FORMATS = {
    "u": "holdings",
    "v": "holdings",
    "x": "holdings",
    "y": "holdings",
    "w": "classification",
    "q": "community",
}
_WITHDRAWN = "withdrawn"

_NO_NUMBER = tr("The record has no control number (001), by which it would be known.")
_GIVE_NUMBER = tr("Export the system's record number in 001, or name its field with --id-field (999c for Koha).")
_LONG_NUMBER = tr("The control number (001) is longer than {limit} characters.")
_OTHER_FORMAT = tr("Leader/06 is {code}: a {kind} record, neither bibliographic nor authority.")
_NO_HEADING = tr("The authority record has no heading (1XX).")
_TOO_LARGE = tr("The record takes {size} bytes; the limit is {limit}.")

REPEATED = Finding(
    "repeated-control-number",
    "warning",
    tr("An earlier record in this file has the same control number (001); this one replaces it."),
    tag="001",
)


@dataclass(frozen=True, slots=True)
class AdmittedRecord:
    record: Record
    control_number: str
    kind: RecordKind
    digest: str
    headings: tuple[Heading, ...]


@dataclass(frozen=True, slots=True)
class CheckedRecord:
    item: Item
    admitted: AdmittedRecord | None
    findings: tuple[Finding, ...]
    is_deletion: bool = False
    """Word from an OAI-PMH repository that a record is gone, in place of the record."""

    @property
    def is_unreadable(self) -> bool:
        return self.item.record is None and not self.is_deletion


def withdrawal(key: str) -> CheckedRecord:
    """Make the deleted record that withdraws the one under this key."""
    _, kind, number = key.split("/", 2)
    leader = "00000dz  a2200000o  4500" if kind == "a" else "00000dam a2200000uu 4500"
    return check_item(Item(0, "", b"", Record(leader, (("001", number),)), control_number=number))


def check_item(item: Item) -> CheckedRecord:
    """Check a record that was read, and admit or reject it."""
    record = item.record and agency.incoming(item.record)
    if record is None and item.findings[0].rule == "oai-deleted":
        return CheckedRecord(item, None, (), is_deletion=True)
    if record is None:
        return CheckedRecord(item, None, item.findings)
    data = orjson.dumps(record.to_data())
    control_number = tidy(item.control_number or "")
    if not control_number and any(finding.rule == "id-field-missing" for finding in item.findings):
        return CheckedRecord(item, None, item.findings)
    if refusal := _refusal(record, control_number, len(data)):
        others = [] if refusal.rule in ("other-format", "record-size") else _checks(record, item)
        said = [f for f in others if f.rule != refusal.rule and (f.tag is None or f.tag != refusal.tag)]
        return CheckedRecord(item, None, (refusal, *item.findings, *said))
    admitted = AdmittedRecord(
        record,
        control_number,
        "authority" if record.is_authority else "bibliographic",
        _WITHDRAWN if record.is_deleted and not record.is_authority else hashlib.sha256(data).hexdigest()[:32],
        () if record.is_authority or record.is_deleted else tuple(find_headings(record)),
    )
    return CheckedRecord(item, admitted, (*item.findings, *_checks(record, item)))


def _checks(record: Record, item: Item) -> list[Finding]:
    """The cataloguing rules. However grave, their findings never keep a record out."""
    if record.is_deleted and not record.fields:
        return []
    # A library cannot mend what the conversion left out, or put in an 886.
    converted = item.converted_from is not None
    findings = check_record(record, fragment=converted and record.is_authority) + check_class_numbers(record)
    return [finding for finding in findings if not converted or finding.tag not in ("008", "886", "999")]


def _refusal(record: Record, control_number: str, size: int) -> Finding | None:
    if not control_number:
        return Finding("no-control-number", "error", _NO_NUMBER, _GIVE_NUMBER, "001")
    if len(control_number) > MAX_CONTROL_NUMBER:
        return Finding("long-control-number", "error", _LONG_NUMBER.filled(limit=MAX_CONTROL_NUMBER), tag="001")
    if kind := _OTHER_FORMATS.get(record.leader[6:7]):
        return Finding("other-format", "error", _OTHER_FORMAT.filled(code=record.leader[6], kind=kind), tag="LDR")
    if size > MAX_RECORD_JSON_BYTES:
        return Finding("record-size", "error", _TOO_LARGE.filled(size=size, limit=MAX_RECORD_JSON_BYTES))
    if record.is_authority and not record.is_deleted and not _has_heading(record):
        return Finding("MA-6", "error", _NO_HEADING)
    return None


def _has_heading(record: Record) -> bool:
    headings = (field for field in record.fields if field.tag[0] == "1" and field.tag[1:] in TYPE_BY_ENDING)
    return any(tidy(value) for field in headings for _, value in heading_part(field).subfields)
