"""Shards: a scope cut into parts by key, so that instances with different Kafka partitions work side by side.

A key's shard comes from the hash that Kafka partitions by. Where the number of partitions divides `SHARDS`, no shard
is in two partitions. With any other number, instances wait for each other's shards, and the data is as right.
"""

import struct
from functools import lru_cache

#: Part of the stored format: it decides the order of the events that wait in an outbox.
SHARDS = 24

_FACTOR, _SEED, _BITS = 0x5BD1E995, 0x9747B28C, 0xFFFFFFFF


def shard_of(scope: str, key: str) -> str:
    """Return the name of the shard of a scope that has this message key."""
    return f"{scope}:{_number_of(key):02}"


def shard_like(scope: str, other: str) -> str:
    """Return the shard of a scope that goes with another scope: that of the same number, if the other is a shard."""
    shard = f"{scope}:{other.rpartition(':')[2]}"
    return shard if shard in all_shards(scope) else shard_of(scope, other)


def is_catalogue_wide(scope: str) -> bool:
    """Tell whether a scope is a turn of the whole catalogue. A part of it has a colon, as `library:NILE` has."""
    return ":" not in scope


def all_shards(scope: str) -> list[str]:
    """Return the names of all the shards of a scope."""
    return [f"{scope}:{number:02}" for number in range(SHARDS)]


@lru_cache(maxsize=20_000)
def _number_of(key: str) -> int:
    """MurmurHash2, as Kafka's clients compute it."""
    data = key.encode()
    words, rest = divmod(len(data), 4)
    mixed: int = _SEED ^ len(data)
    for word in struct.unpack_from(f"<{words}I", data):
        word = word * _FACTOR & _BITS
        mixed = (mixed * _FACTOR ^ (word ^ word >> 24) * _FACTOR) & _BITS
    if rest:
        mixed = (mixed ^ int.from_bytes(data[-rest:], "little")) * _FACTOR & _BITS
    mixed = (mixed ^ mixed >> 13) * _FACTOR & _BITS
    return ((mixed ^ mixed >> 15) & 0x7FFFFFFF) % SHARDS
