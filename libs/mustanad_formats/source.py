"""A window that moves along a stream of bytes, so that every reader works in bounded memory."""

import codecs
import re
from collections.abc import Iterator

from mustanad_formats.item import UnreadableFile
from mustanad_formats.messages import finding

CHUNK = 1 << 18
_LINE_END = re.compile(rb"[\r\n]")
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# The high bytes of Latin, Arabic, general punctuation and the presentation forms.
_HIGH_BYTES = b"\x00\x01\x02\x03\x04\x06\x1e\x20\xfb\xfe"
_TAIL = 1 << 14


class Source:
    """`data[at:]` is what has been fetched and not yet taken."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._dropped = 0
        self._line, self._line_at = 1, 0
        self._failure: UnreadableFile | None = None
        self.tail = b""
        """The last bytes that have been fetched."""
        self.data = b""
        self.at = 0

    @property
    def offset(self) -> int:
        return self._dropped + self.at

    @property
    def line(self) -> int:
        self._line += self.data.count(b"\n", self._line_at, self.at)
        self._line_at = self.at
        return self._line

    def more(self) -> bool:
        """Fetch another chunk. This moves `at`, so hold positions relative to it."""
        try:
            chunk = next(filter(None, self._chunks), b"")
        except UnreadableFile as failure:
            # Looking ahead must not cost the good records that lie before the damage.
            self._failure, chunk = failure, b""
        if chunk:
            self.tail = (self.tail + chunk[-_TAIL:])[-_TAIL:]
            self._line, self._line_at = self.line, 0
            self._dropped += self.at
            self.data, self.at = self.data[self.at :] + chunk, 0
        return bool(chunk)

    def finish(self) -> None:
        """Raise what ended the stream early, if anything did."""
        if self._failure:
            raise self._failure

    def peek(self, size: int) -> bytes:
        """Return the next bytes without passing over them."""
        while len(self.data) - self.at < size and self.more():
            pass
        return self.data[self.at : self.at + size]

    def take(self, size: int) -> bytes:
        """Return the next bytes and pass over them."""
        taken = self.peek(size)
        self.at += len(taken)
        return taken

    def find(self, needle: bytes, within: int, start: int = 0) -> int:
        """How far ahead `needle` begins, or -1 if it does not within so many bytes."""
        while (found := self.data.find(needle, self.at + start, self.at + within)) < 0:
            held = len(self.data) - self.at
            if held >= within or not self.more():
                return -1
            start = max(start, held - len(needle))
        return found - self.at

    def skip(self, run: re.Pattern[bytes]) -> bool:
        """Pass over a run of padding; say whether anything follows it."""
        while True:
            self.peek(4)
            found = run.match(self.data, self.at)
            if not found or found.end() == self.at:
                return self.at < len(self.data)
            self.at = found.end()

    def skip_past(self, needle: bytes) -> None:
        """Pass over everything up to and including the next `needle`."""
        while (found := self.find(needle, CHUNK)) < 0:
            if len(self.take(CHUNK - len(needle))) < CHUNK - len(needle):
                return
        self.at += found + len(needle)

    def search(self, pattern: re.Pattern[bytes], within: int, start: int = 0) -> int:
        """Return how far ahead a pattern with short matches is found, or -1."""
        while not (found := pattern.search(self.data, self.at + start, self.at + within)):
            held = len(self.data) - self.at
            if held >= within or not self.more():
                return -1
            start = max(start, held - 256)
        return found.start() - self.at

    def lines(self, limit: int) -> Iterator[tuple[int, bytes]]:
        """Numbered lines with their ends, of any system. A line past the limit is given one byte past it."""
        number = 0
        while self.peek(1):
            number += 1
            size = self.search(_LINE_END, limit + 1)
            if size < 0:
                line = self.take(limit + 1)
                while (size := self.search(_LINE_END, CHUNK)) < 0 and self.take(CHUNK):
                    pass
                self.take(max(size, 0))
                yield number, line
                self._line_end()
            else:
                yield number, self.take(size) + self._line_end()

    def _line_end(self) -> bytes:
        ahead = self.peek(3)
        return self.take(3 if ahead == b"\r\r\n" else 2 if ahead.startswith(b"\r\n") else 1)

    def rest(self) -> Iterator[bytes]:
        """Yield all that is left, in chunks."""
        while chunk := self.take(CHUNK):
            yield chunk
        self.finish()


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, told by the byte-order mark or else by every other byte being a high byte."""
    for mark, name in _BOMS:
        if head.startswith(mark):
            return name
    sample = head[:2000]
    pairs = len(sample) // 2
    for name, high, low in (("utf-16-le", sample[1::2], sample[::2]), ("utf-16-be", sample[::2], sample[1::2])):
        usual = len(high) - len(high.translate(None, _HIGH_BYTES))
        if pairs and usual >= 0.9 * pairs and 2 * (high.count(0) + high.count(6)) > pairs > 4 * low.count(0):
            return name
    return None


def as_utf8(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    """Convert chunks of UTF-16 or UTF-32 to UTF-8.

    Half a surrogate pair stays invalid, so that it costs only its own record.
    """
    decoder = codecs.getincrementaldecoder(encoding)("surrogatepass")
    try:
        for chunk in chunks:
            yield decoder.decode(chunk).encode("utf-8", "surrogatepass")
        decoder.decode(b"", True)
    except UnicodeDecodeError:
        raise UnreadableFile(finding("encoding-cut", encoding=encoding.upper())) from None


def without_byte_order_mark(source: Source) -> tuple[Source, str | None]:
    """Return a source that is past any byte-order mark, and is UTF-8 if it was UTF-16 or UTF-32; and which it was."""
    if wide := wide_encoding(source.peek(2000)):
        source = Source(as_utf8(source.rest(), wide))
    while source.peek(3) == codecs.BOM_UTF8:
        source.take(3)
    return source, wide
