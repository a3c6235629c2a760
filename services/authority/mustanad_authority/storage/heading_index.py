"""Authorities by the keys of their headings, and by the keys that they refer to."""

from collections.abc import Iterable, Mapping
from typing import Any

from mustanad_authority.storage.session import Desk
from mustanad_marc.record import Record
from mustanad_runtime.store import Document

_KEYS = "keys"
#: A government has more units than this. Each still names its parent; the parent lists the first.
_MAX_PER_KEY = 300


class KeyIndex:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._documents: dict[str, Document] = {}
        self.drafts: dict[str, Record] = {}
        """The records composed in this unit of work."""

    async def fetch(self, keys: Iterable[str]) -> None:
        self._documents.update(await self._desk.work.get_many(_KEYS, keys))

    def holders(self, key: str) -> Mapping[str, list[Any]]:
        """The authorities with this form, each with its rank (0 if authorised, 1 if a variant) and its kind.

        After those, a term from untrusted records has the only libraries that the form holds for, and its own.
        """
        return self._documents[key].get("holders", {}) if key in self._documents else {}

    def referrers(self, key: str) -> Mapping[str, Any]:
        return self._documents[key].get("referrers", {}) if key in self._documents else {}

    def target(self, key: str, kind: str | None) -> str | None:
        """The one authority, of this kind if one is given, that a key leads to, if it is not ambiguous."""
        ranks = sorted((rank, id) for id, (rank, own, *_) in self.holders(key).items() if kind in (None, own))
        return ranks[0][1] if ranks and (len(ranks) == 1 or ranks[0][0] < ranks[1][0]) else None

    def record(self, id: str) -> Record:
        return self.drafts.get(id) or self._desk.authorities[id].record

    def update(self, side: str, id: str, old: Mapping[str, Any], new: Mapping[str, Any]) -> None:
        """`side` is `holders` or `referrers`. The keys must have been fetched."""
        for key in old.keys() | new.keys():
            if old.get(key) != new.get(key):
                document = self._documents.setdefault(key, {})
                entries = document.setdefault(side, {})
                entries.pop(id, None)
                if key in new and len(entries) < _MAX_PER_KEY:
                    entries[id] = new[key]
                if any(document.values()):
                    self._desk.work.put(_KEYS, key, document)
                else:
                    self._desk.work.delete(_KEYS, key)
