"""The service's copy of what each member library has been granted, and has chosen."""

from mustanad_authority.storage.collections import META
from mustanad_contracts.access import LibraryChanged
from mustanad_contracts.event import Event, newest
from mustanad_runtime.store import Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

_LIBRARIES = "libraries"


async def store_libraries(work: UnitOfWork, events: list[Event]) -> bool:
    """Store each library's trust and privacy settings. Returns whether any library's trust may have changed."""
    known, changed = await work.get(META, _LIBRARIES) or {}, False
    for code, event in newest(events, LibraryChanged).items():
        old = known.get(code)
        if old is None or old["version"] < event.version:
            changed |= old is None or old["trusted"] != event.trusted
            known[code] = {"version": event.version, "trusted": event.trusted, "publishes": event.publishes_private}
    work.put(META, _LIBRARIES, known)
    return changed


async def trust_by_library(reader: Reader) -> dict[str, bool]:
    """Return whether each library is trusted, by its code."""
    return {code: one["trusted"] for code, one in (await reader.get(META, _LIBRARIES) or {}).items()}


async def publishing_libraries(reader: Reader) -> set[str]:
    """Return the codes of the libraries that publish their private fields."""
    return {code for code, one in (await reader.get(META, _LIBRARIES) or {}).items() if one["publishes"]}
