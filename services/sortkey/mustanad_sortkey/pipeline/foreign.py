"""Foreign names in ال: what one authority's Latin form shows is applied to every record that has the name.

Keys are a name's key, a slash and a source's key, so that no two shards write the same document.
"""

from mustanad_runtime.store import Document, Reader, prefix
from mustanad_runtime.store.unit_of_work import UnitOfWork

#: The names that authorities show to be foreign, and the sources with a name that may be.
_SHOWN, _DOUBTFUL = "foreign_names", "doubtful_names"
#: The names whose sources are still to be filed again, each with the last that was.
CHANGED = "foreign_names_changed"
_CHANGES_AT_A_TIME = 100


def note_names(work: UnitOfWork, key: str, source: Document, doubtful: set[str], shown: set[str]) -> Document:
    """Index the doubtful and the foreign names of a source. Returns the source with its lists of them."""
    if not doubtful and _DOUBTFUL not in source:
        return source
    source = dict(source)
    for collection, names in ((_DOUBTFUL, doubtful), (_SHOWN, shown)):
        for name in names ^ set(source.pop(collection, ())):
            if name in names:
                work.put(collection, f"{name}/{key}", {})
            else:
                work.delete(collection, f"{name}/{key}")
            if collection == _SHOWN:
                work.put(CHANGED, f"{name}/{key}", {"after": None})
        if names:
            source[collection] = sorted(names)
    return source


async def shown_foreign(reader: Reader) -> frozenset[str]:
    """Read the names that authorities show to be foreign."""
    return frozenset([key.partition("/")[0] async for page in reader.pages(_SHOWN) for key, _ in page])


async def changes_wait(reader: Reader) -> bool:
    """Tell whether a name has proved foreign, or ceased to, since its sources were filed."""
    return bool(await reader.scan(CHANGED, limit=1))


async def take_sources_due(work: UnitOfWork, limit: int) -> set[str]:
    """Take the keys of up to `limit` sources that have such a name. The work must hold all the shards."""
    due: set[str] = set()
    for key, change in await work.scan(CHANGED, limit=_CHANGES_AT_A_TIME):
        room = limit - len(due)
        page = await work.scan(_DOUBTFUL, prefix(key.partition("/")[0] + "/").after(change["after"]), limit=room)
        due.update(found.partition("/")[2] for found, _ in page)
        if len(page) == room:
            work.put(CHANGED, key, {"after": page[-1][0]})
            break
        work.delete(CHANGED, key)
    return due
