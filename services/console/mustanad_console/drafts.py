"""A record as it is being edited: read from the editor's inputs, added to, and joined with someone else's change."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from mustanad_console.bidi import read_spelled
from mustanad_marc.mnemonic import parse_field
from mustanad_marc.record import Field, Record, Subfield
from mustanad_text.folding import fold_digits

#: Where every position counts, a blank is shown and typed as `#`.
FIXED_LENGTH = ("LDR", "006", "007", "008")
_BLANKS = str.maketrans("#\\_", "   ")


def read_inputs(inputs: Iterable[tuple[str, str]]) -> Record:
    """Read a record from the editor's inputs.

    Each `tag` opens a field. An empty subfield is left out, and so is a field that has no other.
    """
    controls: list[tuple[str, str]] = []
    fields: list[tuple[str, str, list[Subfield]]] = []
    tag = code = ""
    for name, text in inputs:
        if name == "tag":
            tag = fold_digits(text.strip())
        elif name == "control" and text:
            controls.append((tag, read_spelled(text.replace("#", " ") if tag in FIXED_LENGTH else text)))
        elif name == "indicators":
            fields.append((tag, fold_digits(text).translate(_BLANKS).ljust(2), []))
        elif name == "code":
            code = fold_digits(text.strip())
        elif name == "value" and text.strip() and fields:
            fields[-1][2].append((code, read_spelled(" ".join(text.splitlines()))))
    return Record(
        dict(controls).get("LDR", ""),
        tuple(control for control in controls if control[0] != "LDR"),
        tuple(Field(tag, indicators, tuple(subfields)) for tag, indicators, subfields in fields if subfields),
    )


def malformed(record: Record) -> list[Field]:
    """The fields that could not be sent as they were typed."""

    def well_formed(field: Field) -> bool:
        marks = field.tag + field.indicators.replace(" ", "0") + "".join(code for code, _ in field.subfields)
        sizes = (len(field.tag), len(field.indicators), {len(code) for code, _ in field.subfields})
        return sizes == (3, 2, {1}) and marks.isascii() and marks.isalnum() and not field.tag.startswith(("00", "LDR"))

    return [field for field in record.fields if not well_formed(field)]


def read_lines(text: str) -> tuple[list[Field], list[str]]:
    """The data fields among lines in mnemonic form, and the lines that are none."""
    fields, unread = [], []
    for line in filter(None, map(str.strip, text.split("\n"))):
        try:
            field = parse_field(read_spelled(line))
        except ValueError:
            field = None
        if field and field.subfields:
            fields.append(field)
        else:
            unread.append(line)
    return fields, unread


def alternatives(lines: Sequence[str]) -> list[Sequence[str]]:
    """What an offer lets a cataloguer take: any one of several headings or links, or else all its fields together."""
    headings = [line for line in lines if line.startswith(("=1", "=5"))]
    if len(headings) > 1:
        return [[heading, *(line for line in lines if line not in headings)] for heading in headings]
    return [lines] if lines else []


def with_fields(record: Record, added: Iterable[Field], *, replacing_heading: bool = True) -> Record:
    """Return the record with fields added, each at its tag's place."""
    fields = list(record.fields)
    for field in added:
        if replacing_heading and field.tag.startswith("1"):
            fields = [own for own in fields if not own.tag.startswith("1")]
        if field not in fields:
            fields.insert(next((i for i, own in enumerate(fields) if own.tag > field.tag), len(fields)), field)
    return replace(record, fields=tuple(fields))


def difference(old: Sequence[Field], new: Sequence[Field]) -> tuple[list[Field], list[Field]]:
    """The fields that went, and those that came."""
    return [field for field in old if field not in new], [field for field in new if field not in old]


def joined(base: Record, mine: Record, theirs: Record) -> Record:
    """My edit of `base` with their changes to it. Where both changed one field, both versions are kept."""
    gone, come = difference(base.fields, theirs.fields)
    controls = dict(theirs.controls) | {
        tag: _joined_codes(base.control(tag) or "", value, theirs.control(tag) or "")
        for tag, value in mine.controls
        if value != base.control(tag)
    }
    kept = Record(
        _joined_codes(base.leader, mine.leader, theirs.leader),
        tuple(controls.items()),
        tuple(field for field in mine.fields if field not in gone),
    )
    return with_fields(kept, come, replacing_heading=False)


def _joined_codes(base: str, mine: str, theirs: str) -> str:
    """Their fixed-length field with the positions that I changed."""
    if not len(base) == len(mine) == len(theirs):
        return theirs if mine == base else mine
    return "".join(other if own == old else own for old, own, other in zip(base, mine, theirs, strict=True))
