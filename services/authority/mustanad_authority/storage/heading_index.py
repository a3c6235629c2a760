"""The heading index: authorities by the keys of their forms and ids, and by the keys that they refer to.

It serves exact look-ups: references between records, subject links, and the checks across the file.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from mustanad_authority.domain.rows import Holder, Pointer
from mustanad_runtime.store.unit_of_work import UnitOfWork

_KEYS = "keys"
#: A government has more units than this. Each still names its parent; the parent lists the first.
_MAX_PER_KEY = 300

T = TypeVar("T")


@dataclass
class _Entry:
    holders: dict[str, Holder] = field(default_factory=dict)
    referrers: dict[str, Pointer] = field(default_factory=dict)


_EMPTY = _Entry()


class HeadingIndex:
    """The part of the index that a unit of work has fetched. A key that was not fetched reads as empty."""

    def __init__(self, work: UnitOfWork) -> None:
        self._work = work
        self._entries: dict[str, _Entry] = {}

    async def fetch(self, keys: Iterable[str]) -> None:
        """Read these keys from the store, in one query."""
        found = await self._work.get_many(_KEYS, [key for key in keys if key not in self._entries])
        for key, document in found.items():
            self._entries[key] = _Entry(
                {id: Holder.from_row(row) for id, row in document.get("holders", {}).items()},
                {id: Pointer.from_row(row) for id, row in document.get("referrers", {}).items()},
            )

    def holders(self, key: str) -> Mapping[str, Holder]:
        """Return the authorities that have this key, by id."""
        return self._entries.get(key, _EMPTY).holders

    def referrers(self, key: str) -> Mapping[str, Pointer]:
        """Return the authorities that refer to this key, by id."""
        return self._entries.get(key, _EMPTY).referrers

    def target(self, key: str, kind: str | None) -> str | None:
        """Return the one authority, of this kind if one is given, that a key leads to. An ambiguous key has none."""
        ranked = sorted((one.rank, id) for id, one in self.holders(key).items() if kind in (None, one.kind))
        best = [id for rank, id in ranked if rank == ranked[0][0]]
        return best[0] if len(best) == 1 else None

    def replace_keys(self, id: str, old: Mapping[str, Holder], new: Mapping[str, Holder]) -> None:
        """Change the keys that an authority holds. The old and the new ones must have been fetched."""
        for key in _differing(old, new):
            _set(self._entries.setdefault(key, _Entry()).holders, id, new.get(key))
            self._save(key)

    def replace_pointers(self, id: str, old: Mapping[str, Pointer], new: Mapping[str, Pointer]) -> None:
        """Change the keys that an authority refers to. The old and the new ones must have been fetched."""
        for key in _differing(old, new):
            _set(self._entries.setdefault(key, _Entry()).referrers, id, new.get(key))
            self._save(key)

    def _save(self, key: str) -> None:
        if document := {side: rows for side, rows in vars(self._entries[key]).items() if rows}:
            self._work.put(_KEYS, key, document)
        else:
            self._work.delete(_KEYS, key)


def _differing(old: Mapping[str, T], new: Mapping[str, T]) -> list[str]:
    return [key for key in old.keys() | new.keys() if old.get(key) != new.get(key)]


def _set(rows: dict[str, T], id: str, row: T | None) -> None:
    rows.pop(id, None)
    if row is not None and len(rows) < _MAX_PER_KEY:
        rows[id] = row
