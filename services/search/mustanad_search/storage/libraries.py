"""The read model of the member libraries, whose codes readers may type in any case."""

from collections.abc import Iterable, Sequence

from mustanad_contracts.access import LibraryChanged
from mustanad_contracts.event import Event, newest
from mustanad_i18n import tr
from mustanad_runtime.errors import NotFoundError
from mustanad_runtime.store import Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

#: Code in lower case -> version, code, name, publishes.
LIBRARIES = "libraries"


async def store_libraries(work: UnitOfWork, events: Iterable[Event]) -> None:
    """Store the newest state of each library among these events."""
    for code, event in newest(events, LibraryChanged).items():
        known = await work.get(LIBRARIES, code.casefold())
        if known is None or known["version"] < event.version:
            library = {"version": event.version, "code": code, "name": event.name}
            work.put(LIBRARIES, code.casefold(), library | {"publishes": event.publishes_private})


async def library_names(reader: Reader) -> dict[str, str]:
    """The name of each member library, by its code as registered."""
    return {library["code"]: library["name"] async for page in reader.pages(LIBRARIES) for _, library in page}


async def publishing_libraries(reader: Reader) -> set[str]:
    """Return the codes of the libraries that publish their private fields."""
    return {one["code"] async for page in reader.pages(LIBRARIES) for _, one in page if one.get("publishes")}


async def library_code(reader: Reader, code: str) -> str:
    """The code as it was registered, from one in any case."""
    library = await reader.get(LIBRARIES, code.casefold())
    if library is None:
        raise NotFoundError(
            tr("There is no library {code}. `mustanad library list` shows the members.").filled(code=code)
        )
    return str(library["code"])


async def registered_codes(reader: Reader, codes: Sequence[str]) -> list[str]:
    """Each code in the case in which it was registered. An unknown one stays as it is, and so matches nothing."""
    known = await reader.get_many(LIBRARIES, [code.casefold() for code in codes]) if codes else {}
    return [known[code.casefold()]["code"] if code.casefold() in known else code for code in codes]


async def names_of(reader: Reader, codes: Sequence[str]) -> dict[str, str]:
    """Return the name of each of these libraries, or its code if it is unknown."""
    known = await reader.get_many(LIBRARIES, [code.casefold() for code in codes])
    return {code: known.get(code.casefold(), {}).get("name", code) for code in codes}
