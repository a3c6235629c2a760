"""The objects of one collection, as one unit of work sees them."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from mustanad_runtime.store import Document
from mustanad_runtime.store.unit_of_work import UnitOfWork

T = TypeVar("T")


class Repository(Generic[T]):
    """An identity map: each object is read once, and every later use gets the same object.

    `fetch` and `get` read the store. `repository[key]` does not, and is for an object that has been fetched or added.
    """

    def __init__(self, work: UnitOfWork, collection: str, from_document: Callable[[Document], T]) -> None:
        self._work, self._collection, self._from_document = work, collection, from_document
        self.loaded: dict[str, T] = {}

    def __getitem__(self, key: str) -> T:
        return self.loaded[key]

    def add(self, key: str, value: T) -> T:
        """Put a new object under a key. It is stored only if it is then saved."""
        self.loaded[key] = value
        return value

    async def fetch(self, keys: Iterable[str]) -> list[T]:
        """Read the objects that exist, in one query, and return each once in the order asked for."""
        wanted, loaded = dict.fromkeys(keys), self.loaded
        if absent := [key for key in wanted if key not in loaded]:
            found = await self._work.get_many(self._collection, absent)
            read = self._work.memo.of_object
            loaded.update({key: read(self._from_document, document) for key, document in found.items()})
        return [loaded[key] for key in wanted if key in loaded]

    async def get(self, key: str) -> T | None:
        """Read one object, if it exists."""
        return next(iter(await self.fetch([key])), None)

    def save(self, key: str) -> T:
        """Mark an object to be stored, as it will stand when the work is committed, and return it."""
        value = self.loaded[key]
        self._work.put(self._collection, key, vars(value))
        return value
