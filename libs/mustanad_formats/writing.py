"""Writing records as MARCXML, ISO 2709, MARC-in-JSON and MarcEdit's mnemonic text, always in UTF-8."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Literal

import orjson

from mustanad_formats.messages import finding
from mustanad_formats.shape import plain_leader
from mustanad_marc.findings import Finding
from mustanad_marc.mnemonic import format_record
from mustanad_marc.record import Field, Record
from mustanad_text.folding import tidy

Format = Literal["marcxml", "marc", "json", "mrk"]

MEDIA_TYPES = {
    "marcxml": "application/marcxml+xml",
    "marc": "application/marc",
    "json": "application/json",
    "mrk": "text/plain; charset=utf-8",
}
MAX_FIELD_BYTES = 9_999
MAX_RECORD_BYTES = 99_999

_NAMESPACE = 'xmlns="http://www.loc.gov/MARC21/slim"'
_FRAMES = {
    "marcxml": (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<collection {_NAMESPACE}>\n'.encode(),
        b"",
        b"</collection>\n",
    ),
    "marc": (b"", b"", b""),
    "json": (b"[\n", b",\n", b"\n]\n"),
    "mrk": (b"", b"", b""),
}
_XML_SPECIAL = re.compile('[&<>"\x00-\x08\x0b-\x1f\ufffe\uffff]')
_XML_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"}
_SEPARATORS = re.compile("[\x1d\x1e\x1f]")


class RecordTooLong(ValueError):
    """ISO 2709 cannot hold the record (MA-4). The other formats can."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding

    def __str__(self) -> str:
        return " ".join(phrase.en for phrase in (self.finding.message, self.finding.mend) if phrase)


def write_records(records: Iterable[Record], format: str) -> Iterator[bytes]:
    """Write records as one file, a chunk at a time."""
    yield opening(format)
    between = b""
    for record in records:
        yield between + encode_record(record, format)
        between = separator(format)
    yield closing(format)


def opening(format: str) -> bytes:
    """Return the bytes that begin a file of this format."""
    return _FRAMES[_known(format)][0]


def separator(format: str) -> bytes:
    """What goes between two records."""
    return _FRAMES[_known(format)][1]


def closing(format: str) -> bytes:
    """Return the bytes that end a file of this format."""
    return _FRAMES[_known(format)][2]


def _with_plain_number(record: Record) -> Record:
    """A record is known by its 001 without control characters, and no two formats would write those alike."""
    if (record.control("001") or "").isprintable():
        return record
    return replace(
        record, controls=tuple((tag, tidy(value) if tag == "001" else value) for tag, value in record.controls)
    )


def encode_record(record: Record, format: str) -> bytes:
    """Encode one record. For `marc` it raises `RecordTooLong` rather than leave anything out."""
    record = _with_plain_number(record)
    record = _for_output(record)
    match _known(format):
        case "marcxml":
            return (_xml(record, "<record>") + "\n").encode()
        case "marc":
            return _iso2709(record)
        case "json":
            return _json(record)
        case _:
            return ("\n".join(format_record(record)) + "\n\n").encode()


def marcxml_fragment(record: Record) -> str:
    """A `record` element that declares its own namespace, to embed in an SRU or OAI-PMH response."""
    return _xml(_for_output(record), f"<record {_NAMESPACE}>")


def _known(format: str) -> str:
    if format not in MEDIA_TYPES:
        raise ValueError(f"{format!r} is not a format: use one of {', '.join(MEDIA_TYPES)}")
    return format


def _for_output(record: Record) -> Record:
    """An authority record in Unicode has no 066 (MA-3)."""
    fields = tuple(field for field in record.fields if field.tag != "066") if record.is_authority else record.fields
    return Record(plain_leader(record.leader.ljust(24)), record.controls, fields)


def _escape(text: str) -> str:
    """A character that XML cannot hold at all shows as U+FFFD."""
    return _XML_SPECIAL.sub(_escape_one, text)


def _escape_one(found: re.Match[str]) -> str:
    return _XML_ESCAPES.get(found[0], "\ufffd")


def _xml(record: Record, start_tag: str) -> str:
    lines = [start_tag, f"  <leader>{_escape(record.leader)}</leader>"]
    lines += [f'  <controlfield tag="{_escape(tag)}">{_escape(value)}</controlfield>' for tag, value in record.controls]
    for tag, indicators, subfields in record.fields:
        first, second = map(_escape, indicators)
        lines.append(f'  <datafield tag="{_escape(tag)}" ind1="{first}" ind2="{second}">')
        lines += [f'    <subfield code="{_escape(code)}">{_escape(value)}</subfield>' for code, value in subfields]
        lines.append("  </datafield>")
    return "\n".join([*lines, "</record>"])


def _json(record: Record) -> bytes:
    fields: list[object] = [{tag: value} for tag, value in record.controls]
    for tag, indicators, subfields in record.fields:
        content = [{code: value} for code, value in subfields]
        fields.append({tag: {"ind1": indicators[0], "ind2": indicators[1], "subfields": content}})
    return orjson.dumps({"leader": record.leader, "fields": fields})


def _delimited(field: Field) -> str:
    parts = [field.indicators, *(code + value for code, value in field.subfields)]
    if _SEPARATORS.search("".join(parts)):
        parts = [_SEPARATORS.sub("\ufffd", part) for part in parts]
    return "\x1f".join(parts)


def _iso2709(record: Record) -> bytes:
    texts = [(tag, _SEPARATORS.sub("\ufffd", value)) for tag, value in record.controls]
    texts += [(field.tag, _delimited(field)) for field in record.fields]
    number = record.control("001") or ""
    directory, values, start = [], [], 0
    for tag, text in texts:
        value = text.encode() + b"\x1e"
        if len(value) > MAX_FIELD_BYTES:
            raise RecordTooLong(finding("field-too-long", tag=tag, number=number, length=len(value)))
        directory.append(f"{tag}{len(value):04}{start:05}")
        values.append(value)
        start += len(value)
    base = 24 + 12 * len(directory) + 1
    length = base + start + 1
    if length > MAX_RECORD_BYTES:
        raise RecordTooLong(finding("record-too-long", number=number, length=length))
    leader = f"{length:05}{record.leader[5:12]}{base:05}{record.leader[17:]}"
    return b"".join([(leader + "".join(directory)).encode("ascii", "replace"), b"\x1e", *values, b"\x1d"])
