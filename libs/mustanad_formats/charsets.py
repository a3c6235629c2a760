"""Deciding how the bytes of each record become text.

The bytes outrank what a leader or an XML declaration says of them. In order: valid UTF-8 is UTF-8; MARC-8 escapes
mean MARC-8; then the library's setting; then a declaration; then the likeliest code page, if one stands out.
"""

import re
from itertools import islice

from mustanad_formats.codepages import Decoder, bare_name, decoder
from mustanad_formats.guessing import expectations, guess, words
from mustanad_formats.item import BrokenRecord, Draft, UnreadableFile
from mustanad_formats.marc8 import ESCAPE, decode_marc8
from mustanad_formats.messages import finding
from mustanad_formats.source import Source, wide_encoding
from mustanad_marc.findings import Finding

SURVEY_BYTES = 1 << 20
_SURVEY_RECORDS = 200
_UNICODE = ("utf8", "utf8sig", "utf16", "utf16le", "utf16be", "utf32", "utf32le", "utf32be")
# Systems write these in a declaration by default, whatever the bytes are.
_LATIN = ("iso88591", "latin1", "windows1252")
_DEFAULTS = (*_UNICODE, *_LATIN, "usascii", "ascii")


def is_utf8(data: bytes) -> bool:
    """Tell whether the bytes are valid UTF-8."""
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def undecodable(error: UnicodeDecodeError, tag: str | None = None) -> Finding:
    """Make the finding for bytes that are not valid in their encoding."""
    found = error.object[error.start : error.end].hex(" ").upper()
    return finding("encoding-invalid", tag=tag, encoding=error.encoding.upper(), found=found)


class Charsets:
    """The decisions for one file."""

    def __init__(self, source: Source, setting: str | None) -> None:
        self._source = source
        self._setting = "UTF-8" if setting and bare_name(setting) in _UNICODE else setting
        self._decoders: dict[str, Decoder] = {"UTF-8": bytes.decode}
        self._decoder(self._setting or "UTF-8")
        self._seven_bit = bare_name(setting or "") == "asmo449"
        self._expectations: list[float] | None = None
        self._settled = False

    def for_marc(self, data: bytes, says_unicode: bool, findings: list[Finding]) -> Decoder:
        """The decoder for the fields of an ISO 2709 record, with a warning if its leader/09 is wrong."""
        if data.isascii() and not self._seven_bit and b"\x1b" not in data:
            return bytes.decode if says_unicode else decode_marc8
        name, guessed = self._choose(data, None, "MARC-8", None if says_unicode else "MARC-8")
        if guessed and (says_unicode or name != "MARC-8"):
            findings.append(finding("encoding-guessed", encoding=name))
        elif name in ("UTF-8", "MARC-8") and says_unicode != (name == "UTF-8"):
            findings.append(finding("encoding-leader", stated="UTF-8" if says_unicode else "MARC-8", encoding=name))
        return self._decoder(name)

    def for_text(self, data: bytes, findings: list[Finding], declared: str | None = None) -> Decoder:
        """Choose the decoder for a record in a text format, with a warning if the encoding had to be guessed."""
        stated = "windows-1252" if bare_name(declared or "") in _LATIN else None
        name, guessed = self._choose(data, declared, stated, stated)
        if guessed and name != stated:
            findings.append(finding("encoding-guessed", encoding=name))
        return self._decoder(name)

    def text(self, draft: Draft, declared: str | None = None) -> str:
        """Decode a record in a text format, or raise `BrokenRecord`."""
        try:
            return self.for_text(draft.raw, draft.findings, declared)(draft.raw)
        except UnicodeDecodeError as error:
            raise BrokenRecord(undecodable(error)) from None

    def _decoder(self, name: str) -> Decoder:
        if name not in self._decoders:
            self._decoders[name] = decoder(name)
        return self._decoders[name]

    def _choose(self, data: bytes, declared: str | None, expected: str | None, stated: str | None) -> tuple[str, bool]:
        """An encoding, and whether it was guessed."""
        plain, escapes = data.isascii(), b"\x1b" in data and ESCAPE.search(data)
        if not plain and is_utf8(data):
            self._settled = True
            return "UTF-8", False
        if escapes:
            self._settled = True
            return "MARC-8", False
        if plain and not self._seven_bit:
            return "UTF-8", False
        if self._setting:
            return self._setting, False
        if declared and bare_name(declared) not in _DEFAULTS:
            return declared, False
        if self._expectations is None:
            ahead = re.split(rb"\x1d|\n(?=\d{24})" if expected == "MARC-8" else rb"\n", self._source.peek(SURVEY_BYTES))
            others = islice((piece for piece in ahead[:-1] if not is_utf8(piece)), _SURVEY_RECORDS)
            self._expectations = expectations([data, *others], expected)
            self._settled = self._settled or any(not piece.isascii() and is_utf8(piece) for piece in ahead)
        names = guess(data, self._expectations, stated=stated)
        if len(names) > 1:
            # Only a file of which nothing can be told is refused whole.
            if not self._settled and len(guess(data + self._source.peek(SURVEY_BYTES), self._expectations, 400)) > 1:
                raise UnreadableFile(_ambiguous(data, names))
            self._settled = True
            raise BrokenRecord(_ambiguous(data, names))
        self._settled = True
        return names[0], names[0] != "UTF-8"


def _ambiguous(data: bytes, names: list[str]) -> Finding:
    def reading(name: str, word: bytes) -> str:
        try:
            return decoder(name)(word)
        except UnicodeDecodeError:
            return word.decode("utf-8", "replace")

    one, other = names[:2]
    sample = words(data, 16)
    word = next((word for word in sample if reading(one, word) != reading(other, word)), sample[0])
    return finding("encoding-ambiguous", one=one, other=other, first=reading(one, word), second=reading(other, word))


def decode_text(data: bytes, encoding: str | None = None) -> str:
    """Decode a whole text file, however it was saved.

    `encoding` is for one that is not Unicode; UnreadableFile asks for it.
    """
    given = decoder(encoding) if encoding else None
    try:
        if wide := wide_encoding(data):
            text = data.decode(wide)
        elif given and (not is_utf8(data) or bare_name(encoding or "") == "asmo449"):
            text = given(data)
        elif is_utf8(data):
            text = data.decode()
        elif len(names := guess(_from_first_high_byte(data), expectations([], None), 400)) > 1:
            raise UnreadableFile(_ambiguous(_from_first_high_byte(data), names))
        else:
            text = decoder(names[0])(data)
    except UnicodeDecodeError as error:
        line = data[: data.find(error.object) + error.start].count(b"\n") + 1
        found = error.object[error.start : error.end].hex(" ").upper()
        raise UnreadableFile(
            finding("encoding-line", line=line, found=found, encoding=error.encoding.upper())
        ) from None
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _from_first_high_byte(data: bytes) -> bytes:
    found = re.search(rb"[\x80-\xff]", data)
    start = max(found.start() - 2, 0) if found else 0
    return data[start : start + SURVEY_BYTES]
