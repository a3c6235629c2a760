"""The rules of a record's shape that every format shares, so that each gives the same Record for the same record."""

import re
from collections.abc import Iterable

from mustanad_formats.item import BrokenRecord
from mustanad_formats.messages import finding
from mustanad_marc.findings import Finding
from mustanad_marc.record import Field, Record, Subfield

_TAG = re.compile(r"[0-9A-Za-z]{3}")
_BLANKS = str.maketrans("#\\^_\xa0", "     ")
_LEADER_BLANKS = str.maketrans("#\\^-_\xa0", "      ")
_NOT_ASCII = re.compile(r"[^ -~]")
_AUTHORITY_HEADINGS = ("100", "110", "111", "130", "150", "151")


def plain_leader(leader: str) -> str:
    """The leader without what only describes the carrier: lengths, character set and directory map."""
    return f"00000{leader[5:9]}a2200000{leader[17:20]}4500"


def as_deleted(record: Record) -> Record:
    """Return the record marked as deleted in its leader, for a format that marks a deletion elsewhere."""
    return (
        record
        if record.is_deleted
        else Record(f"{record.leader[:5]}d{record.leader[6:]}", record.controls, record.fields)
    )


class RecordBuilder:
    """Collects a record from a format in which anything can be missing or misshapen."""

    def __init__(self, findings: list[Finding]) -> None:
        self.findings = findings
        self.leader: str | None = None
        self.controls: list[tuple[str, str]] = []
        self.fields: list[Field] = []

    def control(self, tag: str, value: str) -> None:
        """Add the leader or a control field."""
        if tag in ("LDR", "000"):
            self.leader = self.leader or value
        elif tag.isdigit() and tag >= "010":
            self.unstructured(tag, "  ", value)
        else:
            self.controls.append((_checked(tag), value))

    def unstructured(self, tag: str, indicators: str, text: str, rest: Iterable[Subfield] = ()) -> None:
        """Add a data field whose text stands before any subfield code. That text is kept as $a."""
        self.findings.append(finding("field-no-subfield", tag=tag))
        self.field(tag, indicators, [("a", text), *rest])

    def field(self, tag: str, indicators: str, subfields: Iterable[Subfield]) -> None:
        """Add a data field, and repair faulty indicators."""
        subfields = tuple(subfields)
        if _checked(tag).startswith("00"):
            self.control(tag, "".join(value for _, value in subfields))
            return
        indicators = indicators.translate(_BLANKS)
        if len(indicators) != 2 or _NOT_ASCII.search(indicators):
            self.findings.append(finding("field-indicators", tag=tag, found=indicators))
            indicators = _NOT_ASCII.sub(" ", indicators)[:2].ljust(2)
        for code, _ in subfields:
            if len(code) != 1:
                raise BrokenRecord(finding("subfield-code", tag=tag, found=code))
        self.fields.append(Field(tag, indicators, subfields))

    def delimited(self, tag: str, text: str, delimiter: str) -> None:
        """Add a data field given as indicators and then subfields, each after the delimiter."""
        head, *parts = text.split(delimiter)
        subfields = [(part[0], part[1:]) for part in parts if part]
        if not head[2:].strip():
            self.field(tag, head[:2], subfields)
        elif re.match(r"[\d #\\]{2}", head) and not head.isdigit():
            self.unstructured(tag, head[:2], head[2:], subfields)
        else:
            self.unstructured(tag, "  ", head, subfields)

    def build(self) -> Record:
        """Return the record, or raise `BrokenRecord` if it has no field."""
        if not self.controls and not self.fields:
            raise BrokenRecord(finding("record-empty"))
        return Record(self._leader(), tuple(self.controls), tuple(self.fields))

    def _leader(self) -> str:
        leader = _NOT_ASCII.sub(" ", (self.leader or "").strip("\r\n\t").translate(_LEADER_BLANKS))
        if len(leader) == 24:
            return leader
        leader = leader.strip()
        if leader[:1].isalpha():
            leader = "00000" + leader
        if re.match(r"\d{5}[a-z]{2}", leader):
            if len(leader) != 24 and not leader.endswith("450"):
                self.findings.append(finding("leader-length", length=len(self.leader or "")))
            # Blanks go missing before the indicator count, so the rest is found from there.
            rest = re.search(r"22\d{5}(.{0,3}?)(?:450.?)?$", leader[7:])
            return f"{leader[:8]:10}2200000{rest[1] if rest else '':3}4500" if len(leader) < 24 else leader[:24]
        tags = {field.tag for field in self.fields}
        authority = tags.intersection(_AUTHORITY_HEADINGS) and not tags & {"245", "200"}
        self.findings.append(finding("leader-missing"))
        return "00000nz  a2200000o  4500" if authority else "00000nam a2200000uu 4500"


def _checked(tag: str) -> str:
    if not _TAG.fullmatch(tag):
        raise BrokenRecord(finding("field-tag", found=tag))
    return tag
