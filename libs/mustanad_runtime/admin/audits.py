"""Audits: a service walks one of its collections, and says what it holds and what contradicts the rest of its store.

Audits of one name in different services must give the same entries, in key order. `mustanad verify` compares them.
"""

import hashlib
from collections.abc import AsyncIterator, Callable
from typing import NamedTuple

import orjson

from mustanad_runtime.auth import TOKENS
from mustanad_runtime.runtime import Runtime


class Entry(NamedTuple):
    key: str
    state: str


class Fault(NamedTuple):
    key: str
    what: str


Page = list[Entry | Fault]
"""An audit that has nothing to say for a long time gives empty ones."""
Audit = Callable[[Runtime], AsyncIterator[Page]]


async def tokens(runtime: Runtime) -> AsyncIterator[Page]:
    """List each token with its role."""
    async for page in runtime.store.pages(TOKENS):
        yield [
            Entry(digest, f"{one['id']}, {one['role']} of {one['library']}{', revoked' * one['revoked']}")
            for digest, one in page
        ]


class Sums:
    """For things that two services do not keep in one order: a count and a sum of fingerprints for each group."""

    def __init__(self) -> None:
        self._groups: dict[str, tuple[int, int]] = {}

    def add(self, group: str, thing: object) -> None:
        """Add one thing to its group's count and checksum."""
        count, total = self._groups.get(group, (0, 0))
        self._groups[group] = count + 1, (total + int(fingerprint(thing), 16)) % 2**48

    def entries(self) -> Page:
        """Return an entry for each group."""
        return [Entry(key, f"{count} in all, {total:012x}") for key, (count, total) in sorted(self._groups.items())]


def fingerprint(thing: object) -> str:
    """Return a short digest of any JSON value, whatever the order of its members."""
    return hashlib.blake2b(orjson.dumps(thing, option=orjson.OPT_SORT_KEYS), digest_size=6).hexdigest()
