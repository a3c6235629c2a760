"""Telling a file's format by how it begins."""

import re
from typing import Literal

from mustanad_formats.isis import LINE_WIDTH, is_tagged_text
from mustanad_formats.iso2709 import LEADER
from mustanad_formats.item import UnreadableFile
from mustanad_formats.marcjson import RECORD_KEY
from mustanad_formats.messages import finding
from mustanad_formats.xml_pieces import MARC_CHILD

Format = Literal["iso2709", "wrapped", "isis", "tagged", "xml", "json", "mnemonic", "aleph", "text"]

_ISIS = re.compile(rb"(?m)^\d{5}[ -~]{7}\d{5}[ -~]{3}45[ -~]{2}\w{3}\d{9}")
_FOREIGN = (
    (re.compile(rb"\xd0\xcf\x11\xe0"), "format-office"),
    (re.compile(rb"%PDF-|\x89PNG|\xff\xd8\xff|SQLite format|\{\\rtf"), "format-not-text"),
    (re.compile(rb"Rar!\x1a|7z\xbc\xaf|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd"), "format-archive"),
)


def refuse_foreign(head: bytes) -> None:
    """Raise `UnreadableFile`, naming the format, if the file is of a known kind that holds no records."""
    for magic, rule in _FOREIGN:
        if magic.match(head):
            raise UnreadableFile(finding(rule))
    if head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:100]:  # tar, after a padded file name
        raise UnreadableFile(finding("format-archive"))


def sniff(head: bytes) -> Format:
    """Tell the format of a file from its first bytes.

    The first record may be the broken one, so what follows it counts too. `text` may yet be a table.
    """
    refuse_foreign(head)
    head = head.lstrip(b" \t\r\n\0")
    lines = [line for line in head[:8192].splitlines() if line.strip()][:20]

    def most(pattern: bytes) -> bool:
        return 2 * sum(bool(re.match(pattern, line)) for line in lines) > len(lines)

    if re.match(rb"<[?!A-Za-z]", head):
        return "xml"
    if re.match(rb'\[\s*[{\]]|\{\s*"', head) and (RECORD_KEY.search(head) or not re.match(rb"\[\s*\]", head)):
        return "json"
    if head.startswith(b"=LDR") or most(rb"\s*=\w{3}[ \t]"):
        return "mnemonic"
    if most(rb"\d{9} \w{3}.. \w "):
        return "aleph"
    if found := _ISIS.search(head, 0, 1 << 14):
        record = head[found.start() :]
        wrapped = record[LINE_WIDTH : LINE_WIDTH + 1] in (b"\r", b"\n")
        if b"\x1e" not in head or (record[10:12] == b"00" and not record[5:7].isalpha()) or record[22:23] in b"123":
            return "isis"
        if wrapped:
            return "wrapped"
    if LEADER.search(head) or (head[:5].isdigit() and (b"\x1e" in head or head[24:48].isdigit())):
        return "iso2709"
    if MARC_CHILD.search(head):
        return "xml"
    if RECORD_KEY.search(head) and b'"subfields"' in head:
        return "json"
    if is_tagged_text(lines):
        return "tagged"
    return "text"
