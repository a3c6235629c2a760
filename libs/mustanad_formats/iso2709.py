"""ISO 2709 as MARC uses it (MA-2). The terminators are trusted before the lengths, which exports often get wrong."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from mustanad_formats.charsets import Charsets, undecodable
from mustanad_formats.item import BrokenRecord, Draft
from mustanad_formats.messages import finding
from mustanad_formats.options import ReadOptions
from mustanad_formats.shape import RecordBuilder
from mustanad_formats.source import Source
from mustanad_marc.findings import Finding
from mustanad_marc.record import Field, Record

LEADER = re.compile(rb"[\d ]{5}[A-Za-z ][ -~]{4}[\d ]{2}[\d ]{4}\d[ -~]{3}45[ -~]{2}(?:\w{3}\d{9}){2}")
"""Strict enough to find where a record begins among other bytes."""
_PADDING = re.compile(rb"(?:[\x00\r\n\t\x1a\x1d\x1e]|\xef\xbb\xbf| (?! {0,4}[a-z]{2}))*+")
_ENTRY = re.compile(r"([0-9A-Za-z]{3})([0-9]{4})([0-9]{5})")
_SUBFIELD = re.compile("\x1f([^\x1f])([^\x1f]*)")
_USUAL_INDICATORS = frozenset(f"{a}{b}\x1f" for a in " 0123456789" for b in " 0123456789")

RawField = tuple[str, bytes]


def read_iso2709(source: Source, charsets: Charsets, options: ReadOptions) -> Iterator[Draft]:
    """Read the records of an ISO 2709 file. A broken one is reported, and reading goes on."""
    while source.skip(_PADDING):
        draft = Draft(f"byte {source.offset}", _next_record(source, options.max_record_bytes))
        try:
            if len(draft.raw) > options.max_record_bytes:
                draft.raw = draft.raw[: options.max_record_bytes]
                source.skip_past(b"\x1d")
                raise BrokenRecord(finding("limit-record", limit=options.max_record_bytes))
            draft.record = parse_record(draft.raw, charsets, draft.findings)
        except BrokenRecord as broken:
            draft.findings = [broken.finding]
            draft.control_number = _control_number(draft.raw)
        yield draft


def _next_record(source: Source, limit: int) -> bytes:
    size = source.find(b"\x1d", limit) + 1
    head = source.peek(5)
    declared = int(head) if head.isdigit() else 0
    if size and size == declared:
        return source.take(size)
    if (following := source.search(LEADER, size or limit + 1, 1)) > 0:
        # A record that lost its end, or stray bytes, must not take the next record along.
        return source.take(following)
    if 0 < size < declared:
        whole = source.peek(declared)
        if len(whole) == declared and whole.endswith(b"\x1e\x1d") and not LEADER.search(whole, 1):
            return source.take(declared)
    return source.take(size or limit + 1)


def parse_record(raw: bytes, charsets: Charsets, findings: list[Finding]) -> Record:
    """Parse the bytes of one record, and add a finding for each fault that was repaired."""
    leader, fields = _split_fields(raw, findings)
    return _record(leader, fields, charsets.for_marc(raw, leader[9:10] == "a", findings), findings)


def _split_fields(raw: bytes, findings: list[Finding]) -> tuple[str, list[RawField]]:
    base = raw.find(b"\x1e", 24) + 1
    leader = raw[: _leader_length(raw, base)].decode("latin-1")
    if not base:
        raise BrokenRecord(_cut(raw) if raw[:5].isdigit() else finding("iso2709-not-a-record", length=len(raw)))
    directory = raw[len(leader) : base - 1].decode("latin-1")
    entries = _ENTRY.findall(directory)
    if len(entries) * 12 != len(directory):
        if not raw[:5].isdigit() and not raw[12:17].isdigit():
            raise BrokenRecord(finding("iso2709-not-a-record", length=len(raw)))
        return leader, _by_terminators(raw, base, _tags_of_damaged(directory), findings)
    fields = []
    for tag, length, start in entries:
        begin = base + int(start)
        end = begin + int(length) - 1
        if raw.find(b"\x1e", begin) != end or raw[begin - 1] != 0x1E:
            return leader, _by_terminators(raw, base, _tags_in_storage_order(entries), findings)
        fields.append((tag, raw[begin:end]))
    if raw.count(b"\x1e") > len(entries) + 1 and len(raw[base:].rstrip(b"\x1d\x1e\r\n\0 ").split(b"\x1e")) > len(
        entries
    ):
        findings.append(finding("iso2709-unlisted"))
    if len(leader) == 24 and (leader[:5] != f"{len(raw):05}" or leader[12:17] != f"{base:05}"):
        findings.append(finding("iso2709-length", stated=leader[:5], length=len(raw)))
    return leader, fields


def _leader_length(raw: bytes, base: int) -> int:
    """A leader that lost or gained a blank or two still ends in 4500, where a whole directory begins."""
    if spare := (base - 25) % 12:
        length = 24 + (spare if spare < 6 else spare - 12)
        if raw[:length].endswith((b"4500", b"450 ", b"450")):
            return length
    return 24


def _tags_in_storage_order(entries: list[tuple[str, str, str]]) -> list[str]:
    """The starts still give the order if they chain, as they do when letters were counted instead of bytes."""
    ordered = sorted(entries, key=lambda entry: entry[2])
    chained = all(int(a[2]) + int(a[1]) == int(b[2]) for a, b in pairwise(ordered))
    return [entry[0] for entry in (ordered if chained else entries)]


def _tags_of_damaged(directory: str) -> list[str]:
    if len(directory) % 12:
        raise BrokenRecord(finding("iso2709-directory", length=len(directory)))
    return [directory[at : at + 3] for at in range(0, len(directory), 12)]


def _by_terminators(raw: bytes, base: int, tags: list[str], findings: list[Finding]) -> list[RawField]:
    *values, last = raw[base:].removesuffix(b"\x1d").split(b"\x1e")
    ended = raw.endswith(b"\x1d")
    if ended and last.strip():
        values.append(last)
    if len(values) != len(tags):
        if not ended and len(values) < len(tags):
            raise BrokenRecord(_cut(raw))
        raise BrokenRecord(finding("iso2709-fields", listed=len(tags), found=len(values)))
    findings.append(finding("iso2709-directory-lengths"))
    return list(zip(tags, values, strict=True))


def _cut(raw: bytes) -> Finding:
    return finding("iso2709-cut", stated=raw[:5].decode("latin-1").lstrip("0"), length=len(raw))


def _record(leader: str, fields: list[RawField], decode: Callable[[bytes], str], findings: list[Finding]) -> Record:
    builder = RecordBuilder(findings)
    builder.leader = leader
    add, subfields, new = builder.fields.append, _SUBFIELD.findall, tuple.__new__
    for tag, value in fields:
        try:
            text = value.decode() if tag < "010" and value.isascii() else decode(value)
        except UnicodeDecodeError as error:
            raise BrokenRecord(undecodable(error, tag)) from None
        if text[:3] in _USUAL_INDICATORS and "010" <= tag <= "999" and tag.isdigit():
            add(new(Field, (tag, text[:2], tuple(subfields(text)))))
        elif "\x1f" not in text and (tag < "010" or not tag.isdigit()):
            builder.control(tag, text)
        else:
            builder.delimited(tag, text, "\x1f")
    return builder.build()


def _control_number(raw: bytes) -> str | None:
    found = re.match(rb"[^\x1e]{24}001[^\x1e]*\x1e([ -~]{1,64})\x1e", raw)
    return found[1].decode() if found else None
