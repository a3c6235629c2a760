"""The 008, and how it must agree with the rest of the record (MA-8, MA-21 to MA-38, MA-109 to MA-113)."""

from collections.abc import Iterator
from dataclasses import replace

from mustanad_cataloguing.authority import FILL, block, control_code
from mustanad_cataloguing.checks.definition import authority_format
from mustanad_cataloguing.checks.structure import is_date, shown
from mustanad_cataloguing.messages import at, found, numbered
from mustanad_cataloguing.years import is_active_in_modern_times
from mustanad_marc.findings import Finding
from mustanad_marc.headings import SUBDIVISION_CODES
from mustanad_marc.record import Field, Record

_KINDS_WITH = {"260": "bcg", "664": "c", "666": "b", "360": "af", "663": "af", "665": "af"}


def check_fixed_field(record: Record, heading: Field | None) -> Iterator[Finding]:
    """Check the 008, and its agreement with the rest of the record."""
    value = record.control("008")
    if value is None:
        return
    if len(value) != 40:
        yield found("MA-28.length", "008", length=len(value))
        return
    if FILL in value[:6] or value[9] == FILL:
        yield found("MA-8.fill", "008")
    elif not is_date("20" + value[:6]):
        yield found("MA-11.entered", "008", value=value[:6])
    codes = list(value)
    for position in range(6, 40):
        allowed = authority_format().fixed.get(position)
        if value[position] != FILL and value[position] not in (allowed or " "):
            name = "MA-28.code" if allowed else "MA-28.undefined"
            yield found(
                name, "008", position=f"{position:02}", value=shown(value[position]), allowed=shown(allowed or "")
            )
            codes[position] = FILL
    if heading is not None:
        if codes[11] == "n" and any(source.first("f") for source in record.tagged("040")):
            yield found("MA-37.uncoded", "008")
            codes[11] = "z"
        elif heading.tag == "162":
            # The Library of Congress issues its medium of performance terms with n in both 008/10 and 008/11.
            codes[11] = FILL
        value = "".join(codes)
        if value[9] != FILL:
            yield from _kind(record, heading, value[9])
            yield from _by_kind(heading, value)
        yield from _uses(heading, value)
        yield from _by_content(record, heading, value)
        yield from _series(record, heading, value)


def _expect(rule: str, value: str, position: int, allowed: str) -> Iterator[Finding]:
    """A position that is not coded is never cross-checked (MA-8)."""
    if value[position] != FILL and value[position] not in allowed:
        yield found(rule, "008", position=f"{position:02}", value=shown(value[position]), allowed=shown(allowed))


def _kind(record: Record, heading: Field, kind: str) -> Iterator[Finding]:
    if (kind == "d") != (heading.tag >= "180") or (kind in "efg" and heading.tag < "147"):
        yield found("MA-22.tag", heading.tag, kind=kind)
    tracings = block(record, "45")
    complex_references = [tag for tag in _KINDS_WITH if record.first(tag)]
    if kind == "e":
        if tracings or complex_references:
            yield found("MA-26.node", tracings[0].tag if tracings else complex_references[0])
        return
    if kind in "bcg":
        if not record.tagged("260", "664", "666"):
            yield found("MA-24.no-reference", "008")
        if tracings:
            yield found("MA-24.tracing", tracings[0].tag)
    for tag in complex_references:
        if kind not in _KINDS_WITH[tag]:
            name = "MA-23.reference" if kind in "af" else "MA-25.tolerated" if tag + kind == "360d" else "MA-25.kind"
            yield found(name, tag, allowed=shown(_KINDS_WITH[tag]))
    if heading.tag == "150" and "663" in complex_references:
        yield found("MA-25.topical", "663")


def _by_kind(heading: Field, value: str) -> Iterator[Finding]:
    kind = value[9]
    if kind in "af":
        yield from _expect("MA-29.kind", value, 33, "abcd")
        if heading.tag == "150":
            for position, allowed in (
                (10, "n"),
                (11, "abcdkrsvz"),
                (12, "n"),
                (13, "n"),
                (14, "b"),
                (15, "a"),
                (16, "b"),
            ):
                yield from _expect("MA-35.topical", value, position, allowed)
    else:
        for position, allowed in ((12, "n"), (13, "n"), (14, "b"), (15, "b"), (16, "b"), (33, "n")):
            yield from _expect("MA-29.kind", value, position, allowed)
    yield from _expect("MA-32.subdivision", value, 17, "abcde" if kind in "dfg" else "n")
    if kind in "bce":
        yield from _expect("MA-36.geographic", value, 6, "n")


def _uses(heading: Field, value: str) -> Iterator[Finding]:
    subdivided = bool(heading.values(SUBDIVISION_CODES))
    if value[10:12] == "nn":
        yield found("MA-30.no-rules", "008")
    if value[10] == "n" or subdivided:
        yield from _expect("MA-30.use", value, 14, "b")
    if value[11] == "n":
        yield from _expect("MA-30.use", value, 15, "b")
    if value[12] != FILL:
        yield from _expect("MA-31.series", value, 13, "n" if value[12] == "n" else "abc")
    if value[12] == "n" or subdivided:
        yield from _expect("MA-31.series", value, 16, "b")


def _by_content(record: Record, heading: Field, value: str) -> Iterator[Finding]:
    yield from _expect("MA-33.tracings", value, 29, "ab" if block(record, "45") else "n")
    if heading.tag != "100" or heading.indicators[:1] == "3":
        yield from _expect("MA-34.person", value, 32, "n")
    if source := record.first("040"):
        if value[11] == "z" and not source.first("f"):
            finding = found("MA-37.thesaurus", "040")
            # A name serves without its thesaurus, and national files leave it out.
            yield replace(finding, severity="warning") if heading.tag <= "130" else finding
        if value[10] == "z" and not source.first("e"):
            yield found("MA-37.rules", "040")
        if value[39] != FILL and (value[39] == "u") == bool(source.first("a")):
            yield found("MA-38.source", "040")
    if heading.tag == "110" and heading.indicators[:1] == "1" and value[28] == " " and not heading.values("tkvxyz"):
        yield found("CM-3.government", "008")
    if value[32] == "b" and record.first("053"):
        yield found("MA-46.undifferentiated", "053")
    if value[10] in "bcd" and is_active_in_modern_times(heading):
        yield found("MA-150.active", heading.tag, value=heading.first("d"))
    if value[9] not in "dfg|" and record.first("073"):
        yield found("MA-47.not-subdivision", "073")
    if value[38] in "sx":
        yield found("MA-4.shortened", "008")
    if heading.tag == "151" and any(control_code(field, 0) == "b" for field in record.tagged("551")):
        yield from _expect("MA-64.renamed", value, 15, "b")


def _series(record: Record, heading: Field, value: str) -> Iterator[Finding]:
    series = value[12] != "n" and value[9] in "af|" and (heading.tag == "130" or bool(heading.values("tk")))
    for index, field in numbered(record, "640", "641", "642", "643", "644", "645", "646"):
        if not series:
            yield at(record, index, found("MA-109.not-series", field.tag))
        elif field.tag in ("641", "642") and value[13] not in "ac|":
            yield at(record, index, found("MA-110.unnumbered", field.tag))
        elif field.tag >= "644" and value[12] == "c":
            yield at(record, index, found("MA-112.phrase", field.tag))
