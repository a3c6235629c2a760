"""Each library's ALDOC master file, and what each of its records was last resolved with."""

import hashlib
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from mustanad_formats.isis_items import bodies_by_code
from mustanad_runtime.store import Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

if TYPE_CHECKING:
    from mustanad_aldoc.master import MasterEntry
    from mustanad_aldoc.profiles import Body

#: For each record that cites codes: the codes, and the bodies that its last event gave for them.
CITATIONS = "master_citations"
_BY_CODE = "master_codes"
_BY_RECORD = "master_records"


def _key(library: str, code: str) -> str:
    return f"{library}/{hashlib.sha256(code.encode()).hexdigest()[:24]}"


async def find_bodies(reader: Reader, library: str, codes: Iterable[str]) -> dict[str, "Body"]:
    """Return the bodies that these codes stand for in a library's master file."""
    if not (keys := {_key(library, code) for code in codes}):
        return {}
    from mustanad_aldoc.master import MasterEntry
    from mustanad_aldoc.profiles import Body

    rows = (row for one in (await reader.get_many(_BY_CODE, keys)).values() for _, row in sorted(one.items()))
    return bodies_by_code(MasterEntry(code, Body(*body), is_unit) for code, body, is_unit in rows)


async def save_entries(work: UnitOfWork, library: str, entries: Mapping[str, "MasterEntry | None"]) -> bool:
    """Store what each master-file record defines, by its key, and tell whether anything changed."""
    held = await work.get_many(_BY_RECORD, entries)
    codes = [*(one["row"][0] for one in held.values()), *(entry.code for entry in entries.values() if entry)]
    await work.get_many(_BY_CODE, (_key(library, code) for code in codes))
    changed = False
    for key, entry in entries.items():
        old = held[key]["row"] if key in held else None
        new = [entry.code, list(entry.body), entry.is_unit] if entry else None
        if old == new:
            continue
        changed = True
        if old:
            rows = await work.get(_BY_CODE, _key(library, old[0])) or {}
            work.put(_BY_CODE, _key(library, old[0]), {own: row for own, row in rows.items() if own != key})
            work.delete(_BY_RECORD, key)
        if entry:
            rows = await work.get(_BY_CODE, _key(library, entry.code)) or {}
            work.put(_BY_CODE, _key(library, entry.code), rows | {key: new})
            work.put(_BY_RECORD, key, {"row": new})
    return changed


def citation(codes: Iterable[str], bodies: Mapping[str, "Body"]) -> dict[str, list[list[str]]]:
    """Make the document that says which body, if any, each of a record's codes was resolved to."""
    return {"codes": [[code, *bodies.get(code, ())] for code in codes]}
