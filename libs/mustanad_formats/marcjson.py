"""MARC-in-JSON: one record, an array, one a line, or an array inside some other object."""

import json
import re
from collections.abc import Iterator

import orjson

from mustanad_formats.charsets import Charsets
from mustanad_formats.item import BrokenRecord, Draft
from mustanad_formats.messages import finding
from mustanad_formats.options import ReadOptions
from mustanad_formats.shape import RecordBuilder
from mustanad_formats.source import Source
from mustanad_marc.findings import Finding
from mustanad_marc.record import Record

RECORD_KEY = re.compile(rb'"(?:leader|fields)"\s{0,20}:')
# Inside a JSON string a quotation mark is escaped, so this can only be the start of a record.
_START = re.compile(rb'\{\s{0,100}"(?:leader|fields)"\s{0,20}:|(?<=\n)\{"(?!\w{3}":|\w":)')
_BETWEEN = re.compile(rb"(?:[\s,\[\]}\x1a\x1e\x00]|\xef\xbb\xbf)*+")
_CONTROL_NUMBER = re.compile(rb'"001"\s*:\s*"([ !#-\[\]-~]{1,64})"')
_FLAT_OBJECT = re.compile(rb'\{(?:[^{}"\n]|"[^"\\\n]{0,200}+"){0,200}+\}')
_USUAL_SIZE = 1 << 15
_EXTENT = json.JSONDecoder(strict=False, parse_int=str).raw_decode


def read_marcjson(source: Source, charsets: Charsets, options: ReadOptions) -> Iterator[Draft]:
    """Read the records of a MARC-in-JSON file."""
    limit, overlong = options.max_record_bytes, False
    while source.skip(_BETWEEN):
        line = source.line
        if overlong:
            ahead = source.search(_START, limit)
            source.take(ahead if ahead >= 0 else limit)
            overlong = ahead < 0
            continue
        raw, whole = _next_value(source, limit)
        if not whole and not RECORD_KEY.search(raw) and not _is_damage(raw, source):
            continue
        draft = Draft(f"line {line}", raw)
        try:
            if overlong := len(raw) >= limit:
                raise BrokenRecord(finding("limit-record", limit=limit))
            draft.record = _record(_parse(charsets.text(draft), line), draft.findings)
        except BrokenRecord as broken:
            draft.findings = [broken.finding]
            draft.control_number = number[1].decode() if (number := _CONTROL_NUMBER.search(raw)) else None
        yield draft


def _next_value(source: Source, limit: int) -> tuple[bytes, bool]:
    """The next object if it is whole, or else everything up to the next record."""
    if flat := _FLAT_OBJECT.match(source.data, source.at):
        return source.take(len(flat[0])), True
    for reach in (min(_USUAL_SIZE, limit), limit):
        following = source.search(_START, reach, 1)
        data = source.peek(following if following > 0 else reach)
        if data.startswith(b"{"):
            try:
                return source.take(_EXTENT(data.decode("latin-1"))[1]), True
            except (ValueError, RecursionError):
                pass
        if following > 0:
            break
    return source.take(len(data)), False


def _is_damage(raw: bytes, source: Source) -> bool:
    """What wraps the records, such as `{"total": 2, "records": [`, is not a broken record."""
    wraps = (
        raw.rstrip().endswith((b"[", b":")) if source.peek(1) else raw.startswith(b'"') and b'"subfields"' not in raw
    )
    return not wraps


def _parse(text: str, line: int) -> object:
    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError as error:
        raise BrokenRecord(finding("json-malformed", line=line + error.lineno - 1, detail=error.msg)) from None


def _record(value: object, findings: list[Finding]) -> Record:
    if not isinstance(value, dict) or not isinstance(value.get("fields"), list):
        raise BrokenRecord(finding("json-not-marc"))
    builder = RecordBuilder(findings)
    builder.leader = leader if isinstance(leader := value.get("leader"), str) else None
    for entry in value["fields"]:
        if not isinstance(entry, dict):
            raise BrokenRecord(finding("json-not-marc"))
        for tag, content in entry.items():
            if not isinstance(content, dict):
                builder.control(tag, _text(content, tag))
                continue
            subfields = content.get("subfields")
            if not isinstance(subfields, list) or not all(isinstance(subfield, dict) for subfield in subfields):
                raise BrokenRecord(finding("json-field", tag=tag))
            indicators = (_text(content.get("ind1"), tag) or " ") + (_text(content.get("ind2"), tag) or " ")
            builder.field(tag, indicators, [(c, _text(text, tag)) for sub in subfields for c, text in sub.items()])
    return builder.build()


def _text(value: object, tag: str) -> str:
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if type(value) is int:
        return str(value)
    raise BrokenRecord(finding("json-field", tag=tag))
