"""The bytes from which each live record was converted, where it did not come as MARC 21."""

from mustanad_formats import Item
from mustanad_runtime.packing import pack, unpack
from mustanad_runtime.store import Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

_ORIGINALS = "originals"


def save(work: UnitOfWork, key: str, item: Item) -> None:
    """Keep the bytes that a record was converted from."""
    work.put(_ORIGINALS, key, {"format": item.converted_from, "data": pack(item.raw)})


def delete(work: UnitOfWork, key: str) -> None:
    """Forget a record's original bytes."""
    work.delete(_ORIGINALS, key)


async def find(reader: Reader, key: str) -> tuple[str, bytes] | None:
    """What it was converted from, and its bytes."""
    found = await reader.get(_ORIGINALS, key)
    return (found["format"], unpack(found["data"])) if found else None
