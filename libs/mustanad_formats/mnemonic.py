r"""MarcEdit's mnemonic text (.mrk, .mrk8), such as `=100  1\$aMa{dotb}hf{macr}u{dotb}z`."""

import re
from collections.abc import Iterator

from mustanad_formats.charsets import Charsets, undecodable
from mustanad_formats.item import BrokenRecord, Draft
from mustanad_formats.line_records import Line, read_line_records
from mustanad_formats.marc8 import decode_marc8
from mustanad_formats.messages import finding
from mustanad_formats.options import ReadOptions
from mustanad_formats.shape import RecordBuilder
from mustanad_formats.source import Source
from mustanad_marc.findings import Finding
from mustanad_marc.record import Field, Record

_FIELD = re.compile(r"[ \t]*=(\w{3})(?:[ \xa0]{1,2}|\t|$)(.*)", re.DOTALL)
_LEADERS = (b"=LDR", b"=000")
_CONTROL_LINE = re.compile(rb"\s*=00[1-9]")
_CONTROL_NUMBER = re.compile(rb"(?m)^=001 +([ -~]{1,64})")
_MNEMONIC = re.compile(r"\{(\w{2,8})\}")
# The Library of Congress's MARCMaker names for the bytes of MARC-8, in the order of the bytes.
_NAMES = {
    0x1B: "esc",
    0x24: "dollar",
    0x5C: "bsol",
    0x7B: "lcub - rcub",
    0x8D: "joiner nonjoin",
    0xA1: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn mlrhring - mllhring "
    "lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth - ohorn uhorn - - deg scriptl phono copy sharp "
    "iquest iexcl eszett euro",
    0xE0: "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra cedil ogon dotb "
    "dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil - - commaa",
}
_BYTES = {name: byte for first, names in _NAMES.items() for byte, name in enumerate(names.split(), first)}
_COMPOSED = re.compile(r"\{([A-Za-z])(acute|grave|circ|tilde|uml|ring|cedil|caron|breve|ogon|macr|dot|dblac)\}")


def read_mnemonic(source: Source, charsets: Charsets, options: ReadOptions) -> Iterator[Draft]:
    """Read the records of a MarcEdit text file."""
    return read_line_records(source, charsets, options.max_record_bytes, _begins, _record, _control_number)


def _control_number(raw: bytes) -> str | None:
    found = _CONTROL_NUMBER.search(raw)
    return found[1].decode().replace("\\", " ") if found else None


def _begins(line: bytes, lines: list[bytes], after_blank: bool) -> bool:
    if line.lstrip().startswith(_LEADERS):
        # A record may have its 001 above its leader.
        return after_blank or not all(_CONTROL_LINE.match(own) for own in lines)
    if not after_blank:
        return False
    # A stray blank line inside a record must not cut it in two.
    if not lines[0].lstrip().startswith(_LEADERS) or not line.startswith(b"="):
        return line.startswith(b"=")
    return line.startswith(b"=001") and any(own.startswith(b"=001") for own in lines[:20])


def _record(lines: list[Line], findings: list[Finding]) -> Record:
    fields: list[tuple[str, list[str]]] = []
    for number, line in lines:
        if found := _FIELD.match(line):
            fields.append((found[1], [found[2]]))
        elif fields and not line.startswith("="):
            fields[-1][1].append(line)
            if len(fields[-1][1]) == 2:
                findings.append(finding("line-continued", tag=fields[-1][0], line=number))
        else:
            raise BrokenRecord(finding("mnemonic-line", line=number, found=line[:40]))
    builder = RecordBuilder(findings)
    for tag, parts in fields:
        text = " ".join(part.strip() for part in parts) if len(parts) > 1 else parts[0]
        try:
            if tag == "LDR" or tag.startswith("00") or not (tag.isdigit() or "$" in text):
                builder.control(tag, _expanded(text.replace("\\", " "), False))
                continue
            builder.delimited(tag, text, "$")
            if "{" in text or "&#x" in text:
                marc8 = (builder.leader or "")[9:10] != "a"
                _, indicators, subfields = builder.fields[-1]
                builder.fields[-1] = Field(
                    tag, indicators, tuple((c, _expanded(value, marc8)) for c, value in subfields)
                )
        except UnicodeDecodeError as error:
            raise BrokenRecord(undecodable(error, tag)) from None
    return builder.build()


def _as_bytes(text: str) -> bytes:
    def byte(found: re.Match[str]) -> str:
        if found[1] in _BYTES:
            return chr(_BYTES[found[1]])
        return chr(int(found[1], 16)) if re.fullmatch("[01][0-9A-F]|[89A-F][0-9A-F]", found[1]) else found[0]

    return _MNEMONIC.sub(byte, text).encode("latin-1")


def _expanded(text: str, references: bool) -> str:
    text = _COMPOSED.sub(r"{\2}\1", text)

    return re.sub(r"[\x00-\x7f]+", lambda run: decode_marc8(_as_bytes(run[0]), references), text)
