"""CDS/ISIS and MINISIS exports (AL-1, AL-2), as far as their tags and values. A profile says what the tags mean."""

import re
from collections.abc import Iterator, Sequence

from mustanad_formats.charsets import Charsets, undecodable
from mustanad_formats.iso2709 import parse_record
from mustanad_formats.item import BrokenRecord, Draft, IsisSource
from mustanad_formats.line_records import Line, decoded_lines, line_records
from mustanad_formats.messages import finding
from mustanad_formats.options import ReadOptions
from mustanad_formats.source import Source
from mustanad_marc.findings import Finding
from mustanad_text.folding import fold_digits

Pairs = list[tuple[str, str]]
Tagged = tuple[Draft, Pairs]
"""A draft without its record, and the fields to make one from: none if it is already rejected."""

LINE_WIDTH = 80
TAGGED_LINE = re.compile(
    r"!v(\d{1,5})!(.*)|\s*<(\d{1,5})>(.*)</\3>\s*|\s*(\d{1,5}) +«(.*)»\s*|([A-Z] ?\d{3}|\d{3} ?[A-Z])(?::\s*|\s+)(.*)"
)
_NUMBER_LINE = re.compile(r"(?i)\s*(!ID|MFN|ISN)[\s=:]+(\d+)\s*")
_MNEMONIC_LINE = re.compile(r"([A-Z]{3,12}) *[:\t]\s*(.*)")
_PADDING = re.compile(rb"(?:[\s\x00\x1a]|\xef\xbb\xbf)*+")
_NEXT_RECORD = re.compile(rb"(?<=[#\x1d])[\r\n]{0,4}\d{5}[ -~]{7}\d{5}[ -~]{3}45[ -~]{2}\w{3}\d{9}")
_LINE_END = re.compile(rb"\r?\n|\r")


def read_isis(source: Source, charsets: Charsets, limit: int) -> Iterator[Tagged]:
    """Read the tags and values of each record in an ISIS export."""
    while source.skip(_PADDING):
        draft, pairs = Draft(f"byte {source.offset}", b""), []
        draft.raw, data = _next_record(source, limit)
        try:
            if len(draft.raw) > limit:
                draft.raw = draft.raw[:limit]
                raise BrokenRecord(finding("limit-record", limit=limit))
            pairs = _pairs(data, charsets, draft.findings)
        except BrokenRecord as broken:
            draft.findings = [broken.finding]
        yield draft, pairs


def read_wrapped_marc(source: Source, charsets: Charsets, options: ReadOptions) -> Iterator[Draft]:
    """Read true MARC that ISIS has broken into lines."""
    while source.skip(_PADDING):
        draft = Draft(f"byte {source.offset}", b"")
        draft.raw, data = _next_record(source, options.max_record_bytes)
        try:
            draft.record = parse_record(data, charsets, draft.findings)
        except BrokenRecord as broken:
            draft.findings = [broken.finding]
        yield draft


def _next_record(source: Source, limit: int) -> tuple[bytes, bytes]:
    """A record's bytes as they are, and without the line ends that its lengths do not count."""
    head = _LINE_END.sub(b"", source.peek(7))[:5]
    length = int(head) if head.isdigit() else 0
    reach = length + 2 * (length // LINE_WIDTH) + 2
    if not 0 < source.search(_NEXT_RECORD, reach, 1) < length:
        for size, data in _unwrappings(source.peek(reach), length):
            if len(data) == length and data.endswith((b"##", b"\x1e\x1d")) and not _NEXT_RECORD.search(data):
                return source.take(size), data
    size = source.search(_NEXT_RECORD, limit + 1, 1)
    raw = source.take(size if size > 0 else limit + 1)
    return raw, _LINE_END.sub(b"", raw).rstrip(b"\x1a\0 ")


def _unwrappings(ahead: bytes, length: int) -> Iterator[tuple[int, bytes]]:
    # A line end after every 80 bytes. Any other belongs to the data.
    parts, at = [], 0
    for start in range(0, length, LINE_WIDTH):
        if start and (end := _LINE_END.match(ahead, at)):
            at = end.end()
        parts.append(ahead[at : at + min(LINE_WIDTH, length - start)])
        at += len(parts[-1])
    yield at, b"".join(parts)
    # Lines that run on from one record into the next.
    if found := re.match(rb"(?:[\r\n]*+[^\r\n]){%d}" % length, ahead):
        yield found.end(), _LINE_END.sub(b"", found[0])


def _pairs(data: bytes, charsets: Charsets, findings: list[Finding]) -> Pairs:
    missing = int(data[:5]) - len(data) if data[:5].isdigit() else 0
    if missing > 0 and (missing % LINE_WIDTH == 0 or not data.endswith((b"##", b"\x1e\x1d"))):
        raise BrokenRecord(finding("iso2709-cut", stated=int(data[:5]), length=len(data)))
    if not data[12:17].isdigit() or not 24 < int(data[12:17]) <= len(data) or not data[20:22].isdigit():
        raise BrokenRecord(finding("iso2709-not-a-record", length=len(data)))
    base, leader = int(data[12:17]), data[:24].decode("latin-1")
    # The Common Communication Format, which MINISIS writes, has longer directory entries.
    widths = (max(int(leader[20]), 1), max(int(leader[21]), 1), int(leader[22]) if leader[22] in "123456789" else 0)
    directory, terminator = data[24 : base - 1], data[base - 1 : base]
    entries = re.findall(rb"(\w{3})(\d{%d})(\d{%d}).{%d}" % widths, directory)
    if len(entries) * (3 + sum(widths)) != len(directory):
        raise BrokenRecord(finding("isis-directory"))
    if not entries:
        raise BrokenRecord(finding("record-empty"))
    values = [data[base + int(start) : base + int(start) + int(length)] for _, length, start in entries]
    if all(
        value.endswith(terminator) and len(value) == int(entry[1]) for value, entry in zip(values, entries, strict=True)
    ):
        values = [value[:-1] for value in values]
    else:
        values = data[base:-2].split(terminator)
        if len(values) != len(entries) or not data.endswith((b"##", b"\x1e\x1d")):
            raise BrokenRecord(finding("iso2709-fields", listed=len(entries), found=len(values)))
        findings.append(finding("iso2709-directory-lengths"))
    decode = charsets.for_text(b"\n".join(values), findings)
    pairs = [("LDR", leader)] if leader[5:7].isalpha() else []
    for (tag, _, _), value in zip(entries, values, strict=True):
        try:
            pairs.append((tag.decode(), decode(value)))
        except UnicodeDecodeError as error:
            raise BrokenRecord(undecodable(error, tag.decode())) from None
    return pairs


def read_tagged_text(source: Source, charsets: Charsets, limit: int) -> Iterator[Tagged]:
    """Dumps of one field a line: `!v024!…`, `<24>…</24>`, `24 «…»`, or MINISIS's `B210: …` and `TITLE: …`."""
    for first, raw in line_records(source, _begins, limit):
        draft = Draft(f"line {first}", raw)
        try:
            draft.isis = _tagged_record(draft, decoded_lines(draft, first, charsets, limit))
        except BrokenRecord as broken:
            draft.findings = [broken.finding]
        yield draft, draft.isis.fields if draft.isis else []


def is_tagged_text(lines: Sequence[bytes]) -> bool:
    """Tell whether the first lines of a file are those of a dump."""
    texts = [line.decode("utf-8", "replace") for line in lines]
    numbers = [bool(_NUMBER_LINE.fullmatch(text)) for text in texts]
    fields = [bool(_field(text)) for text in texts]
    opens = numbers[:1] == fields[1:2] == [True]
    return opens or 2 * sum(fields) > len(lines) - sum(numbers)


def _field(line: str) -> tuple[str, str] | None:
    if found := TAGGED_LINE.fullmatch(line):
        tag, value = (group for group in found.groups() if group is not None)
        return tag, value
    if (found := _MNEMONIC_LINE.fullmatch(line)) and not _NUMBER_LINE.fullmatch(line):
        from mustanad_aldoc.dictionary import aldoc_tag

        return (found[1], found[2]) if aldoc_tag(found[1]) else None
    return None


def _tagged_record(draft: Draft, lines: list[Line]) -> IsisSource:
    from mustanad_aldoc.worksheet import OpeningNumber

    opening = None
    fields: list[tuple[str, list[str]]] = []
    # The first release took a line under a mnemonic for the rest of the field above it.
    former: list[tuple[str, list[str]]] = []
    for number, line in lines:
        if field := _field(line):
            fields.append((field[0], [field[1]]))
            if TAGGED_LINE.fullmatch(line):
                former.append((field[0], [field[1]]))
            elif former:
                former[-1][1].append(line.strip())
        elif found := _NUMBER_LINE.fullmatch(line):
            is_isn, digits = found[1].upper() == "ISN", fold_digits(found[2])
            opening = OpeningNumber(digits if is_isn else digits.lstrip("0") or "0", is_isn)
            draft.control_number = opening.value
        elif line.strip() == "..":  # How the mx utility ends a record.
            continue
        elif not fields:
            raise BrokenRecord(finding("isis-line", line=number, found=line[:40]))
        else:
            for _, parts in (fields[-1], *former[-1:]):
                parts.append(line.strip())
    if not fields:
        raise BrokenRecord(finding("record-empty"))
    pairs, former_pairs = ([(tag, " ".join(parts)) for tag, parts in own] for own in (fields, former))
    return IsisSource(pairs, opening, former_pairs if opening or former_pairs != pairs else None)


def _is_number_line(line: bytes) -> bool:
    return bool(_NUMBER_LINE.fullmatch(line.decode("utf-8", "replace")))


def _begins(line: bytes, lines: list[bytes], after_blank: bool) -> bool:
    return _is_number_line(line) or (after_blank and not _is_number_line(lines[0]))
