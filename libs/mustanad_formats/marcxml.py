"""MARCXML and MarcXchange, in any envelope.

Each record is cut out of the stream and parsed alone. So a broken one costs only itself, and since the parser never
sees a document type, no entity can be declared to it, expanded or fetched.
"""

import html
import re
from collections.abc import Iterator
from html.entities import html5
from xml.etree.ElementTree import Element, ParseError, fromstring
from xml.parsers.expat import ErrorString

from mustanad_formats.charsets import Charsets
from mustanad_formats.item import BrokenRecord, Draft, UnreadableFile
from mustanad_formats.messages import finding
from mustanad_formats.options import ReadOptions
from mustanad_formats.shape import RecordBuilder, as_deleted
from mustanad_formats.source import Source
from mustanad_formats.xml_pieces import MARC_CHILD, record_pieces
from mustanad_marc.findings import Finding
from mustanad_marc.record import Record

MAX_DEPTH = 32

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
_ROOT = re.compile(rb"<([A-Za-z][\w:.-]*)")
_ENVELOPE_ERROR = re.compile(rb"<(?:\w+:)?(?:error\s+code|diagnostic)\b[^>]*>(.{0,400})", re.DOTALL)
_PREFIX = re.compile(r"[<\s]([A-Za-z_][\w.-]{0,40}):[A-Za-z_]")
_CONTROL = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:0*(?:[0-8]|1[124-9]|2\d|3[01])|x0*(?i:[0-8bcef]|1[0-9a-f]));"
)
_AMPERSAND = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)(\w+;)?", re.S)
_CONTROL_NUMBER = re.compile(rb"""tag\s*=\s*["']001["']\s*>([ -;=-~]{1,64})<""")
_PACKED_TAG = re.compile(r"&lt;/?(?:[\w.-]{1,40}:)?record\b(?:&gt;|>)?")
_OAI_HEADER = re.compile(rb"<(?:\w{1,40}:)?header\b([^<>]*)>\s*<(?:\w{1,40}:)?identifier>([^<]{1,2000})<")


def read_marcxml(source: Source, charsets: Charsets, options: ReadOptions) -> Iterator[Draft]:
    """Read the MARC records of an XML file."""
    head = source.peek(4096)
    declared = found[1].decode() if (found := _DECLARED.match(head)) else None
    parser, any_record = PieceParser(), False
    for line, raw, fault, envelope in record_pieces(source, options.max_record_bytes):
        draft = Draft(f"line {line}", raw)
        header = _OAI_HEADER.search(envelope or raw[:4096])
        deleted = header and b"deleted" in header[1]
        draft.oai_identifier = html.unescape(header[2].decode("utf-8", "replace")).strip() if header else None
        try:
            if fault:
                raise BrokenRecord(fault)
            if deleted and not MARC_CHILD.search(raw):
                raise BrokenRecord(finding("oai-deleted", identifier=draft.oai_identifier))
            text = charsets.text(draft, declared)
            if not MARC_CHILD.search(raw):
                text = _packed_record(text)
            draft.record = _record(parser.parse(text, line, draft.findings), draft.findings)
            draft.record = as_deleted(draft.record) if deleted else draft.record
        except BrokenRecord as broken:
            if not any_record and broken.finding.rule == "xml-not-marc" and not MARC_CHILD.search(source.peek(1 << 20)):
                break
            draft.findings = [broken.finding]
            draft.control_number = number[1].decode() if (number := _CONTROL_NUMBER.search(raw)) else None
        any_record = True
        yield draft
    if not any_record:
        source.finish()
        raise UnreadableFile(_why_no_records(head))


def _why_no_records(head: bytes) -> Finding:
    if error := _ENVELOPE_ERROR.search(head):
        said = re.sub(r"<[^>]*>?", " ", error[1].decode("utf-8", "replace"))
        return finding("xml-error-response", detail=" ".join(said.split()))
    return finding("xml-no-records", root=root[1].decode() if (root := _ROOT.search(head)) else "")


def _packed_record(text: str) -> str:
    """An envelope's record may hold MARCXML as an escaped string, as SRU allows."""
    if len(tags := list(_PACKED_TAG.finditer(text))) > 1:
        return html.unescape(text[tags[0].start() : tags[-1].end()])
    raise BrokenRecord(finding("xml-not-marc" if re.search("<[^/]", text[1:]) else "record-empty"))


class PieceParser:
    """Parses elements that were cut out of one file."""

    def __init__(self) -> None:
        self._opening = "<piece>"

    def parse(self, text: str, line: int, findings: list[Finding]) -> Element:
        """Parse one element, which begins on this line, or raise `BrokenRecord`."""
        try:
            return self._parse(text)
        except ParseError:
            pass
        # The prefixes were declared outside the piece. Only local names matter, so any namespace will do.
        prefixes = sorted(set(_PREFIX.findall(text)) - {"xml", "xmlns"})
        self._opening = "<piece" + "".join(f' xmlns:{p}="urn:{n}"' for n, p in enumerate(prefixes) if p.isascii()) + ">"
        try:
            return self._parse(_mended(text, findings))
        except ParseError as error:
            at = line + error.position[0] - 1
            raise BrokenRecord(finding("xml-malformed", line=at, detail=ErrorString(error.code))) from None

    def _parse(self, text: str) -> Element:
        return fromstring(f"{self._opening}{text}</piece>")[0]


def _mended(text: str, findings: list[Finding]) -> str:
    """Mend the two faults that leave no doubt about what was meant: control characters and bare ampersands."""
    text, count = _CONTROL.subn(lambda found: " " if found[0] in "\x0b\x0c" else "", text)
    if count:
        findings.append(finding("xml-control-character", count=count))

    def escaped(found: re.Match[str]) -> str:
        if found[0].startswith("<"):
            return found[0]
        if not found[1]:
            return "&amp;"
        if found[1] in html5:
            return html.escape(html5[found[1]])
        raise BrokenRecord(finding("xml-entity", name=found[0]))

    mended = _AMPERSAND.sub(escaped, text)
    if mended != text:
        findings.append(finding("xml-ampersand"))
    return mended


def _record(element: Element, findings: list[Finding]) -> Record:
    builder = RecordBuilder(findings)
    _collect(element, builder, 0)
    return builder.build()


def _collect(element: Element, builder: RecordBuilder, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise BrokenRecord(finding("limit-depth", limit=MAX_DEPTH))
    for child in element:
        name, get = child.tag, child.get
        if name.endswith("datafield"):
            indicators = (get("ind1") or " ") + (get("ind2") or " ")
            subfields = [(sub.get("code", ""), _text(sub) if len(sub) else sub.text or "") for sub in child]
            if child.text and not child.text.isspace():
                builder.unstructured(get("tag", ""), indicators, child.text.strip(), subfields)
            else:
                builder.field(get("tag", ""), indicators, subfields)
        elif name.endswith("controlfield"):
            builder.control(get("tag", ""), _text(child))
        elif name.endswith("leader"):
            builder.leader = child.text
        else:
            _collect(child, builder, depth + 1)


def _text(element: Element) -> str:
    """The text of an element with that of any markup inside it, however deep."""
    parts: list[str] = []
    pending: list[Element | str] = [element]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            parts.append(node)
            continue
        parts.append(node.text or "")
        for child in reversed(node):
            pending += (child.tail or "", child)
    return "".join(parts)
