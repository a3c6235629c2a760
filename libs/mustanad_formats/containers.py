"""Opening gzip and zip, within the limits on unpacked size and nesting."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from mustanad_formats.item import UnreadableFile
from mustanad_formats.messages import finding
from mustanad_formats.options import MIB, ReadOptions
from mustanad_formats.source import CHUNK, Source

MAX_RATIO = 500
"""Catalogue records pack about 20 to 1. Past `RATIO_FLOOR` bytes, a higher ratio than this is a bomb."""
RATIO_FLOOR = 64 * MIB
MAX_MEMBERS = 200_000
MAX_INNER_ZIP = 64 * MIB
"""A zip inside another archive cannot be read where it lies, so it is held in memory."""

_GZIP, _ZIP = b"\x1f\x8b\x08", (b"PK\x03\x04", b"PK\x05\x06")
_LITTER = ("thumbs.db", "desktop.ini")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError)


@dataclass(frozen=True, slots=True)
class Member:
    name: str
    """Empty unless it comes from a zip."""
    content: Source | zipfile.ZipFile
    """A workbook is itself a zip, and is handed over as one."""


class Unpacker:
    def __init__(self, stream: IO[bytes], options: ReadOptions) -> None:
        self._stream, self._options = stream, options
        start = stream.tell()
        self._packed = stream.seek(0, io.SEEK_END) - start
        stream.seek(start)
        self._unpacked = 0

    def members(self) -> Iterator[Member]:
        """Yield each file inside the stream, or the stream itself if it is not packed."""
        source = Source(iter(lambda: self._stream.read(CHUNK), b""))
        if source.peek(4) in _ZIP:
            return self._zip(self._stream, "", 1)
        return self.open(source, "", 0)

    def open(self, source: Source, name: str, depth: int) -> Iterator[Member]:
        """Yield each file inside a source that is `depth` archives down."""
        head = source.peek(4)
        if not head.startswith((_GZIP, *_ZIP)):
            yield Member(name, source)
        elif depth >= self._options.max_nesting:
            raise UnreadableFile(finding("limit-nesting", limit=self._options.max_nesting))
        elif head.startswith(_GZIP):
            yield from self.open(Source(self.counted(_gunzip(source))), name, depth + 1)
        else:
            data = source.take(MAX_INNER_ZIP + 1)
            source.finish()
            if len(data) > MAX_INNER_ZIP:
                raise UnreadableFile(finding("limit-inner-zip", limit=MAX_INNER_ZIP))
            yield from self._zip(io.BytesIO(data), name, depth + 1)

    def _zip(self, stream: IO[bytes], name: str, depth: int) -> Iterator[Member]:
        try:
            archive = zipfile.ZipFile(stream)
        except _ZIP_ERRORS as error:
            raise UnreadableFile(finding("zip-damaged", detail=error)) from None
        entries = [entry for entry in archive.infolist() if not is_litter(entry.filename)]
        if len(entries) > MAX_MEMBERS:
            raise UnreadableFile(finding("limit-members", limit=MAX_MEMBERS))
        self._check(self._unpacked + sum(entry.file_size for entry in entries))
        if any(entry.flag_bits & 1 for entry in entries):
            raise UnreadableFile(finding("zip-encrypted"))
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            yield Member(name, archive)
            return
        for entry in entries:
            inner = f"{name}/{entry.filename}" if name else entry.filename
            yield from self.open(Source(self.counted(_unzip(archive, entry))), inner, depth)

    def counted(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        """Pass unpacked chunks on, and raise `UnreadableFile` once they are over a limit."""
        for chunk in chunks:
            self._unpacked += len(chunk)
            self._check(self._unpacked)
            yield chunk

    def _check(self, size: int) -> None:
        if size > self._options.max_unpacked_bytes:
            raise UnreadableFile(finding("limit-unpacked", limit=self._options.max_unpacked_bytes))
        if size > max(RATIO_FLOOR, MAX_RATIO * self._packed):
            raise UnreadableFile(finding("limit-ratio", limit=MAX_RATIO))


def is_litter(name: str) -> bool:
    """Tell whether a member is a folder, or something that a file manager left in one."""
    base = name.rpartition("/")[2]
    return not base or base.startswith(".") or name.startswith("__MACOSX/") or base.lower() in _LITTER


def _unzip(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Iterator[bytes]:
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # zipfile puts no bound on what one read of any other method unpacks to.
        raise UnreadableFile(finding("zip-method"))
    try:
        with archive.open(entry) as member:
            while chunk := member.read(CHUNK):
                yield chunk
    except _ZIP_ERRORS as error:
        raise UnreadableFile(finding("zip-damaged", detail=error)) from None


def _gunzip(source: Source) -> Iterator[bytes]:
    """Unlike gzip.GzipFile, this gives up everything that lies before a cut."""
    while source.peek(3) == _GZIP:
        inflater = zlib.decompressobj(31)
        while not inflater.eof:
            packed = source.peek(1 << 14)
            try:
                chunk = inflater.decompress(packed, CHUNK)
            except zlib.error as error:
                raise UnreadableFile(finding("gzip-damaged", detail=error)) from None
            if not packed and not chunk and not inflater.eof:
                source.finish()
                raise UnreadableFile(finding("gzip-cut"))
            source.at += len(packed) - len(inflater.unused_data if inflater.eof else inflater.unconsumed_tail)
            yield chunk
    source.finish()
