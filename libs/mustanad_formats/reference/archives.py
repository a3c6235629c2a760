"""Opening what dumps are packed in: zip, and also gzip, bzip2, xz and tar, each checked to its last byte."""

import bz2
import io
import lzma
import re
import tarfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any

from mustanad_formats.containers import Member, Unpacker, is_litter
from mustanad_formats.item import UnreadableFile
from mustanad_formats.messages import finding
from mustanad_formats.options import MIB, ReadOptions
from mustanad_formats.source import CHUNK, Source

#: Wikidata's dump unpacks to more than a terabyte. The limit on the ratio still stops a bomb.
_OPTIONS = ReadOptions(max_unpacked_bytes=MIB * MIB * 64)
_DECOMPRESSORS: dict[bytes, Callable[[], Any]] = {
    rb"\x1f\x8b\x08": partial(zlib.decompressobj, 31),
    rb"BZh\d1AY": bz2.BZ2Decompressor,
    rb"\xfd7zXZ": partial(lzma.LZMADecompressor, memlimit=256 * MIB),
}
_ERRORS = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, tarfile.TarError)
_PADDING = re.compile(rb"[\0\r\n]+")
_PACKED_CHUNK = 1 << 14
#: The zeros that end a tar.
_END_BYTES = 2 * tarfile.BLOCKSIZE


class DumpUnpacker(Unpacker):
    def __init__(self, stream: IO[bytes]) -> None:
        super().__init__(stream, _OPTIONS)

    def open(self, source: Source, name: str, depth: int) -> Iterator[Member]:
        """Yield each file inside a source that is `depth` archives down."""
        head = source.peek(tarfile.BLOCKSIZE)
        decompressor = next((new for magic, new in _DECOMPRESSORS.items() if re.match(magic, head)), None)
        if not decompressor and not (head[257:262] == b"ustar" and b"\0" in head[:157]):
            yield from super().open(source, name, depth)
        elif depth >= _OPTIONS.max_nesting:
            raise UnreadableFile(finding("limit-nesting", limit=_OPTIONS.max_nesting))
        elif decompressor:
            yield from self.open(Source(self.counted(_decompressed(source, decompressor))), name, depth + 1)
        else:
            for inner, content in _tar_members(source):
                yield from self.open(Source(self.counted(_chunks(content))), f"{name}/{inner}".lstrip("/"), depth + 1)


def _decompressed(source: Source, new_decompressor: Callable[[], Any]) -> Iterator[bytes]:
    """A file may be several streams end to end. The standard readers take a damaged later one for the file's end."""
    while source.skip(_PADDING):
        stream, chunk = new_decompressor(), b""
        while not stream.eof:
            if len(chunk) == CHUNK:
                packed = getattr(stream, "unconsumed_tail", b"")  # Only zlib hands back what it has not used.
            elif not (packed := source.take(_PACKED_CHUNK)):
                source.finish()
                raise UnreadableFile(finding("dump-cut"))
            try:
                chunk = stream.decompress(packed, CHUNK)
            except _ERRORS as error:
                raise UnreadableFile(finding("archive-damaged", detail=error)) from None
            yield chunk
        source.at -= len(stream.unused_data)
    source.finish()


class _TarStream(io.RawIOBase):
    """A source as `tarfile` wants it."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.content_end = 0
        """The offset past the last byte read that was not zero."""

    def read(self, size: int = -1) -> bytes:
        start = self._source.offset
        if not (data := self._source.take(size if size >= 0 else CHUNK)):
            self._source.finish()
        if content := len(data.rstrip(b"\0")):
            self.content_end = start + content
        return data


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    try:
        yield from iter(partial(stream.read, CHUNK), b"")
    except _ERRORS as error:
        raise UnreadableFile(finding("archive-damaged", detail=error)) from None


def _tar_members(source: Source) -> Iterator[tuple[str, IO[bytes]]]:
    stream = _TarStream(source)
    try:
        with tarfile.open(fileobj=stream, mode="r|") as archive:
            while entry := archive.next():
                archive.members.clear()  # type: ignore[attr-defined]  # Or it holds every header.
                if entry.isfile() and not is_litter(entry.name) and (content := archive.extractfile(entry)):
                    yield entry.name, content
    except _ERRORS as error:
        raise UnreadableFile(finding("archive-damaged", detail=error)) from None
    while stream.read():
        pass
    # tarfile takes a missing or damaged header for the end of the archive.
    if stream.content_end > archive.offset or source.offset < archive.offset + _END_BYTES:
        raise UnreadableFile(finding("dump-cut"))
