"""Compression of the rows in a SQLite file.

A row is too short to compress well alone, but the rows of one collection or topic are much alike. Each therefore has a
Zstandard dictionary: a sample of its first rows, kept in the same file and never changed. Rows that were written before
there was enough for a sample stay as they are.
"""

import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from zstandard import DICT_TYPE_RAWCONTENT, ZstdCompressionDict, ZstdCompressor, ZstdDecompressor, ZstdError

TABLE = "CREATE TABLE IF NOT EXISTS dictionaries (name TEXT PRIMARY KEY, dictionary BLOB NOT NULL)"
_DICTIONARY_BYTES = 32 * 1024
#: At most this much of one row goes into a dictionary.
_SAMPLE_BYTES = 4 * 1024
#: A shorter row is not worth the time.
_MIN_ROW_BYTES = 128
_LEVEL = 1


class _Codec(NamedTuple):
    compressor: ZstdCompressor
    decompressor: ZstdDecompressor


def _codec(dictionary: bytes) -> _Codec:
    content = ZstdCompressionDict(dictionary, dict_type=DICT_TYPE_RAWCONTENT)
    content.precompute_compress(level=_LEVEL)
    compressor = ZstdCompressor(level=_LEVEL, dict_data=content, write_checksum=True)
    return _Codec(compressor, ZstdDecompressor(dict_data=content))


def _dictionary_of(samples: Sequence[bytes]) -> bytes | None:
    """Take samples at even steps, or return None if there are too few."""
    step = sum(map(len, samples)) // _DICTIONARY_BYTES
    return b"".join(samples[::step])[-_DICTIONARY_BYTES:] if step else None


class Compression:
    """Compresses rows that begin with a JSON object."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        self._codecs: dict[str, _Codec] = {}
        self._samples: dict[str, list[bytes]] = defaultdict(list)

    def compress(self, name: str, rows: list[bytes]) -> list[bytes]:
        """Return the rows as they are to be stored. Call it in their transaction, once for each name."""
        large = [row for row in rows if len(row) >= _MIN_ROW_BYTES]
        codec = (self._stored(name) or self._new(name, large)) if large else None
        if codec is None:
            return rows
        return [codec.compressor.compress(row) if len(row) >= _MIN_ROW_BYTES else row for row in rows]

    def decompress(self, name: str, row: bytes) -> bytes:
        """Return a row as it was given. Raises `sqlite3.DatabaseError` if it is damaged."""
        if row.startswith(b"{"):
            return row
        if (codec := self._stored(name)) is None:
            raise sqlite3.DatabaseError(f"a row of {name} is damaged, or the dictionary for it is missing")
        try:
            return codec.decompressor.decompress(row)
        except (ZstdError, MemoryError) as error:
            raise sqlite3.DatabaseError(f"a row of {name} is damaged: {error}") from error

    def _stored(self, name: str) -> _Codec | None:
        if name not in self._codecs:
            # Another process may have made it.
            found = self._connection.execute("SELECT dictionary FROM dictionaries WHERE name = ?", (name,)).fetchone()
            if found:
                self._codecs[name] = _codec(found[0])
        return self._codecs.get(name)

    def _new(self, name: str, rows: Sequence[bytes]) -> _Codec | None:
        """The codec is not kept, because the transaction may yet be rolled back."""
        self._samples[name] += (row[:_SAMPLE_BYTES] for row in rows)
        if (dictionary := _dictionary_of(self._samples[name])) is None:
            return None
        del self._samples[name]
        self._connection.execute("INSERT INTO dictionaries VALUES (?, ?)", (name, dictionary))
        return _codec(dictionary)
