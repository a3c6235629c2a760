"""MARC-8, with its escapes to Arabic and the other sets. The code tables are pymarc's.

pymarc's own decoder composes the text and turns a byte that it does not know into a space. This one does neither.
"""

import re
from functools import cache

ESCAPE = re.compile(rb"\x1b(?:([(,)\-]|\$[(,)\-]?)!?([1-4BENQS])|([gbps]))")
# Some systems write a reference without leaving the Arabic set, in which its bytes are other characters.
_REFERENCE = re.compile("&#x([0-9A-Fa-f]{2,6});|&#٬([٠-٩ء-ئ]{4})؛")
_AS_HEX = str.maketrans("ءآأؤإئ", "ABCDEF")
_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
# The same in every set: the non-sorting marks, and the joiner and non-joiner that Persian needs.
_CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8D: "\u200d", 0x8E: "\u200c"}


@cache
def _table(final: int) -> dict[int, tuple[str, bool]]:
    """Each character of a set, and whether it combines, by its code without the high bit."""
    from pymarc.marc8_mapping import CODESETS

    table = {code & 0x7F7F7F: (chr(point), bool(mark)) for code, (point, mark) in CODESETS[final].items()}
    if final == _ANSEL:  # Added to the standard in 2004 and 2005.
        table |= {0x2E: ("\u02bc", False), 0x47: ("ß", False), 0x48: ("€", False)}
        # The two halves of a ligature or a double tilde are one mark in Unicode, after the first letter.
        table |= {0x6B: ("\u0361", True), 0x6C: ("", True), 0x7A: ("\u0360", True), 0x7B: ("", True)}
    return table


def decode_marc8(data: bytes, references: bool = True) -> str:
    """Decode one field. The default sets return at each subfield and each line."""
    if data.isascii() and b"\x1b" not in data:
        text = data.decode()
    else:
        text = "".join(_decode(part) for part in re.split(rb"(?=[\x1f\n])", data))
    return resolve_references(text) if references and "&#" in text else text


def resolve_references(text: str) -> str:
    """Replace each character reference, such as `&#x0627;`, by its character."""
    return _REFERENCE.sub(_referenced, text)


def _referenced(found: re.Match[str]) -> str:
    """MARC 21's lossless way to write a character that MARC-8 lacks, such as Persian ی."""
    point = int(found[1] or found[2].translate(_AS_HEX), 16)
    return chr(point) if 0xA0 <= point < 0xD800 or 0xE000 <= point <= 0x10FFFF else found[0]


def _decode(data: bytes) -> str:
    sets = [_ASCII, _ANSEL]
    text: list[str] = []
    marks: list[str] = []
    at = 0
    while at < len(data):
        byte, size = data[at], 1
        if byte == 0x1B:
            escape = ESCAPE.match(data, at)
            if not escape:
                raise UnicodeDecodeError("MARC-8", data, at, min(at + 3, len(data)), "unknown escape")
            if escape[3]:
                sets[0] = _ASCII if escape[3] == b"s" else escape[3][0]
            else:
                sets[escape[1][-1] in b")-"] = escape[2][0]
            at = escape.end()
            continue
        if byte <= 0x20 or byte in _CONTROLS:
            character, combines = _CONTROLS.get(byte, chr(byte)), False
        else:
            final = sets[byte >> 7]
            size = 3 if final == _EAST_ASIAN else 1
            entry = _table(final).get(int.from_bytes(data[at : at + size]) & 0x7F7F7F)
            if entry is None or 0x80 <= byte <= 0xA0:
                raise UnicodeDecodeError("MARC-8", data, at, at + size, "not in the character set")
            character, combines = entry
        at += size
        if combines:  # MARC-8 puts a mark before its letter, and Unicode after it.
            marks.append(character)
        else:
            text += (character, *marks)
            marks.clear()
    return "".join(text + marks)
