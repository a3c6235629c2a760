"""Opening what dumps are packed in: gzip and zip, and also bzip2, xz and tar."""

import bz2
import io
import lzma
import re
import tarfile
from collections.abc import Iterator
from functools import partial
from typing import IO

from mustanad_formats.containers import Member, Unpacker, is_litter
from mustanad_formats.item import UnreadableFile
from mustanad_formats.messages import finding
from mustanad_formats.options import MIB, ReadOptions
from mustanad_formats.source import CHUNK, Source

#: Wikidata's dump unpacks to more than a terabyte. The limit on the ratio still stops a bomb.
_OPTIONS = ReadOptions(max_unpacked_bytes=MIB * MIB * 64)
_BZIP2, _XZ = re.compile(rb"BZh\d1AY"), b"\xfd7zXZ"
_ERRORS = (OSError, EOFError, lzma.LZMAError, tarfile.TarError)


class _Stream(io.RawIOBase):
    """A source as the standard library's readers want it."""

    def __init__(self, source: Source) -> None:
        self._source = source

    def read(self, size: int = -1) -> bytes:
        if not (data := self._source.take(size if size >= 0 else CHUNK)):
            self._source.finish()
        return data


class DumpUnpacker(Unpacker):
    def __init__(self, stream: IO[bytes]) -> None:
        super().__init__(stream, _OPTIONS)

    def open(self, source: Source, name: str, depth: int) -> Iterator[Member]:
        """Yield each file inside a source that is `depth` archives down."""
        head = source.peek(512)
        if depth >= _OPTIONS.max_nesting:
            yield from super().open(source, name, depth)
        elif _BZIP2.match(head) or head.startswith(_XZ):
            unpacked = (lzma.LZMAFile if head.startswith(_XZ) else bz2.BZ2File)(_Stream(source))
            yield from self.open(Source(self.counted(_chunks(unpacked))), name, depth + 1)
        elif head[257:262] == b"ustar" and b"\0" in head[:100]:
            for inner, content in _tar_members(source):
                yield from self.open(Source(_chunks(content)), f"{name}/{inner}".lstrip("/"), depth + 1)
        else:
            yield from super().open(source, name, depth)


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    try:
        yield from iter(partial(stream.read, CHUNK), b"")
    except _ERRORS as error:
        raise UnreadableFile(finding("archive-damaged", detail=error)) from None


def _tar_members(source: Source) -> Iterator[tuple[str, IO[bytes]]]:
    try:
        with tarfile.open(fileobj=_Stream(source), mode="r|") as archive:
            while entry := archive.next():
                archive.members.clear()  # type: ignore[attr-defined]  # Or it holds every header.
                if entry.isfile() and not is_litter(entry.name) and (content := archive.extractfile(entry)):
                    yield entry.name, content
    except _ERRORS as error:
        raise UnreadableFile(finding("archive-damaged", detail=error)) from None
    # tarfile takes a stream that stops between two members for a whole archive.
    if not all(not chunk.strip(b"\0") for chunk in source.rest()) or not source.tail.endswith(bytes(1024)):
        raise UnreadableFile(finding("dump-cut"))
