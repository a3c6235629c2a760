"""Aleph sequential: a field a line, each after its record's system number."""

import re
from collections.abc import Iterator

from mustanad_formats.charsets import Charsets
from mustanad_formats.item import BrokenRecord, Draft
from mustanad_formats.line_records import Line, read_line_records
from mustanad_formats.messages import finding
from mustanad_formats.options import ReadOptions
from mustanad_formats.shape import RecordBuilder, as_deleted
from mustanad_formats.source import Source
from mustanad_marc.findings import Finding
from mustanad_marc.record import Field, Record

_FIELD = re.compile(r"(\d{9})\s(\w{3})(..)\s\w(?:\s(.*))?", re.DOTALL)
_CONTROL_NUMBER = re.compile(rb"(?m)^\d{9} 001   \w ([ -~]{1,64})")


def read_aleph(source: Source, charsets: Charsets, options: ReadOptions) -> Iterator[Draft]:
    """Read the records of an Aleph sequential file."""
    return read_line_records(source, charsets, options.max_record_bytes, _begins, _record, _control_number)


def _control_number(raw: bytes) -> str | None:
    found = _CONTROL_NUMBER.search(raw) or re.match(rb"(\d{9}) ", raw)
    return found[1].decode().replace("^", " ") if found else None


def _begins(line: bytes, lines: list[bytes], after_blank: bool) -> bool:
    if not line[:9].isdigit():
        return False
    # Records that are not yet loaded may all carry one number; then only a second leader parts them.
    return line[:9] != lines[0][:9] or (line[10:13] == b"LDR" and any(own[10:13] == b"LDR" for own in lines[:5]))


def _record(lines: list[Line], findings: list[Finding]) -> Record:
    builder = RecordBuilder(findings)
    system_number = ""
    for number, line in lines:
        found = _FIELD.fullmatch(line)
        if not found:
            raise BrokenRecord(finding("aleph-line", line=number, found=line[:40]))
        system_number, tag, indicators, text = found.groups("")
        if tag == "FMT":  # Aleph's own summary of the leader.
            continue
        if tag == "LDR" or tag.startswith("00") or not (tag.isdigit() or "$$" in text):
            builder.control(tag, text.replace("^", " "))
        else:
            builder.delimited(tag, indicators + text, "$$")
            _join_continuation(builder.fields)
    if system_number and all(tag != "001" for tag, _ in builder.controls):
        builder.controls.insert(0, ("001", system_number))
    record = builder.build()
    if any((field.tag, field.first("a")) in (("DEL", "Y"), ("STA", "DELETED")) for field in record.fields):
        return as_deleted(record)
    return record


def _join_continuation(fields: list[Field]) -> None:
    """Aleph cuts a long field into several: `$$9^` goes on with a new subfield, and `$$9^^` inside the last one."""
    if len(fields) < 2 or fields[-1].tag != fields[-2].tag or not fields[-2].subfields:
        return
    match fields[-1].subfields:
        case (("9", "^"), *rest):
            subfields = (*fields[-2].subfields, *rest)
        case (("9", "^^"), (_, more), *rest):
            *before, (code, text) = fields[-2].subfields
            subfields = (*before, (code, f"{text} {more}"), *rest)
        case _:
            return
    fields[-2:] = [fields[-2]._replace(subfields=subfields)]
