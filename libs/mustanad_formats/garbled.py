"""Undoing what an earlier program did to the encoding, in a record that reached us as valid Unicode.

This is the last step of decoding, and changes no letter: it only finds the letters again. The bytes as sent are kept.
"""

import re
from collections.abc import Callable
from functools import partial

from mustanad_formats.codepages import plain_letters
from mustanad_formats.marc8 import resolve_references
from mustanad_formats.messages import finding
from mustanad_formats.plausibility import cost
from mustanad_marc.findings import Finding
from mustanad_marc.record import Field, Record

_SUSPECT = re.compile("[\xa7\xc2-\xdb\xe1\xe2\ufb50-\ufd3d\ufdf2\ufe70-\ufefc]")
# What the text was, what it was taken for, and the trace that this leaves: Ø§Ù„, ط§ظ„ and ÇáÚÑÈí.
_MISTAKES = (
    ("UTF-8", "windows-1252", re.compile("[\xc2-\xdb\xe1\xe2][\x80-\xbf\u0152-\u0192\u02c6\u02dc\u2013-\u2122]")),
    ("UTF-8", "windows-1256", re.compile("ط§")),
    ("windows-1256", "windows-1252", re.compile("[\xc1-\xed]{4}")),
)
_CLEAR_GAIN = 8.0
# Programs let through the five bytes that windows-1252 leaves undefined, and many take it for ISO 8859-1.
_AS_LATIN_1 = {ord(c): byte for byte in range(0x80, 0xA0) if (c := bytes([byte]).decode("cp1252", "ignore"))}


def ungarbled(record: Record, findings: list[Finding]) -> Record:
    """Repair character references and doubly encoded text, and add a finding for each repair."""
    values = [v for field in record.fields for _, v in field.subfields if not v.isascii() or "&#x" in v]
    text = "\n".join(values)
    if "&#" in text and resolve_references(text) != text:
        findings.append(finding("encoding-references"))
        record, text = _each_value(record, resolve_references), resolve_references(text)
    if not _SUSPECT.search(text):
        return record
    for was, taken_for, trace in _MISTAKES:
        if trace.search(text):
            undo = partial(_undone, was=was, taken_for=taken_for)
            if sum(cost(value[:200]) - cost(undo(value)[:200]) for value in values[:50]) >= _CLEAR_GAIN:
                findings.append(finding("encoding-garbled", encoding=was, taken_for=taken_for))
                return _each_value(record, undo)
    if plain_letters(text) != text:
        findings.append(finding("presentation-forms"))
        return _each_value(record, plain_letters)
    return record


def _undone(value: str, was: str, taken_for: str) -> str:
    try:
        data = (
            value.translate(_AS_LATIN_1).encode("latin-1") if taken_for == "windows-1252" else value.encode(taken_for)
        )
        undone = data.decode(was)
    except UnicodeError:
        return value
    # Any bytes are windows-1256, so there a French note beside the garbled Arabic must be told by its look.
    return undone if was == "UTF-8" or cost(undone[:200]) <= cost(value[:200]) + 2 else value


def _each_value(record: Record, change: Callable[[str], str]) -> Record:
    fields = (Field(f.tag, f.indicators, tuple((code, change(v)) for code, v in f.subfields)) for f in record.fields)
    return Record(record.leader, record.controls, tuple(fields))
