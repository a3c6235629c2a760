"""The store in one SQLite file, with a table for each collection."""

import asyncio
import re
from collections.abc import AsyncGenerator, AsyncIterator, Iterable, Mapping
from contextlib import aclosing, asynccontextmanager
from pathlib import Path

import msgspec
import orjson

from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.sqlite import Database, in_pages
from mustanad_runtime.store import EVERYTHING, Document, Reader, Snapshot, Span, Store, Writes
from mustanad_runtime.store.locks import LocalLocks

_TABLES = "CREATE TABLE IF NOT EXISTS scopes (scope TEXT PRIMARY KEY, revision INTEGER NOT NULL)"
_COLLECTIONS = "SELECT substr(name, 3) FROM sqlite_master WHERE type = 'table' AND name LIKE 'c:%' ORDER BY name"
_KEYS_PER_QUERY = 900
_LONG_SCAN = 100
_COLLECTION = re.compile(r"[\w.-]+", re.ASCII)


class SqliteStore(Store):
    """One process has the file at a time (see `DataFolder`), so a scope's lock is a lock in that process."""

    def __init__(self, path: Path) -> None:
        self._database = Database(path, _TABLES)
        self._locks = LocalLocks()
        with self._database.reading() as connection:
            self._collections: set[str] = {name for (name,) in connection.execute(_COLLECTIONS)}

    async def get_many(self, collection: str, keys: Iterable[str]) -> dict[str, Document]:
        if collection not in self._collections:
            return {}
        wanted = list(keys)
        found: dict[str, Document] = {}
        with self._database.reading() as connection:
            for start in range(0, len(wanted), _KEYS_PER_QUERY):
                some = wanted[start : start + _KEYS_PER_QUERY]
                query = f'SELECT key, document FROM "c:{collection}" WHERE key IN ({",".join("?" * len(some))})'
                found.update(self._decoded(collection, connection.execute(query, some)))
        return found

    async def scan(
        self, collection: str, span: Span = EVERYTHING, *, limit: int, reverse: bool = False
    ) -> list[tuple[str, Document]]:
        # A long walk lets requests in between its pages. A request's few rows do not queue behind a load.
        if limit >= _LONG_SCAN:
            await asyncio.sleep(0)
        if collection not in self._collections:
            return []
        order = "DESC" if reverse else "ASC"
        query = f'SELECT key, document FROM "c:{collection}" WHERE key >= ? AND key < ? ORDER BY key {order} LIMIT ?'
        with self._database.reading() as connection:
            return self._decoded(collection, connection.execute(query, (*span, max(limit, 0))))

    async def count(self, collection: str, span: Span = EVERYTHING) -> int:
        if collection not in self._collections:
            return 0
        with self._database.reading() as connection:
            query = f'SELECT count(*) FROM "c:{collection}" WHERE key >= ? AND key < ?'
            return int(connection.execute(query, span).fetchone()[0])

    async def collections(self) -> list[str]:
        return sorted(self._collections)

    async def ping(self) -> None:
        self._revision("main")

    async def build_views(self) -> bool:
        return False

    @asynccontextmanager
    async def lock_all(self, scopes: Iterable[str]) -> AsyncIterator[dict[str, int]]:
        async with self._locks.hold(scopes) as held:
            yield {scope: self._revision(scope) for scope in held}

    @asynccontextmanager
    async def try_lock(self, scope: str) -> AsyncIterator[bool]:
        is_free = not self._locks.is_held(scope)
        async with self._locks.hold([scope] if is_free else []):
            yield is_free

    async def commit_all(self, revisions: Mapping[str, int], writes: Writes) -> None:
        with self._database.writing() as connection:
            for scope, revision in revisions.items():
                if self._revision(scope) != revision:
                    raise UnavailableError(f"another writer changed {scope} first")
                connection.execute("INSERT OR REPLACE INTO scopes VALUES (?, ?)", (scope, revision + 1))
            for collection, documents in writes.items():
                table = f'"c:{collection}"'
                # In key order, a page that has left the cache is not needed again.
                rows = {
                    key: msgspec.json.encode(new) for key in sorted(documents) if (new := documents[key]) is not None
                }
                if collection not in self._collections:
                    if not _COLLECTION.fullmatch(collection):
                        raise ValueError(f"{collection!r} cannot name a collection")
                    connection.execute(_table_for(table, rows))
                connection.executemany(
                    f"DELETE FROM {table} WHERE key = ?", [(key,) for key, new in documents.items() if new is None]
                )
                connection.executemany(
                    f"INSERT INTO {table} VALUES (?, ?) ON CONFLICT (key) DO UPDATE SET document = excluded.document",
                    zip(rows, self._database.compression.compress(collection, list(rows.values())), strict=True),
                )
        self._collections.update(writes)

    @asynccontextmanager
    async def frozen(self, scope: str) -> AsyncIterator[tuple[Reader, int]]:
        """Writers wait meanwhile, since they would have the same core."""
        async with self.lock(scope) as revision:
            yield self, revision

    @asynccontextmanager
    async def snapshot(self) -> AsyncIterator[Snapshot]:
        async def walk() -> AsyncGenerator[tuple[str, list[tuple[str, Document]]]]:
            decompress = self._database.compression.decompress
            for (name,) in connection.execute(_COLLECTIONS).fetchall():
                rows = connection.execute(f'SELECT key, document FROM "c:{name}"')
                for page in in_pages((key, decompress(name, row)) for key, row in rows):
                    yield name, [(key, orjson.loads(text)) for key, text in page]
                    await asyncio.sleep(0)

        with self._database.frozen() as connection:
            async with aclosing(walk()) as pages:
                yield Snapshot(dict(connection.execute("SELECT scope, revision FROM scopes")), pages)

    async def set_revisions(self, revisions: Mapping[str, int]) -> None:
        with self._database.writing() as connection:
            connection.executemany("INSERT OR REPLACE INTO scopes VALUES (?, ?)", revisions.items())

    async def close(self) -> None:
        self._database.close()

    def _decoded(self, collection: str, rows: Iterable[tuple[str, bytes]]) -> list[tuple[str, Document]]:
        decompress = self._database.compression.decompress
        return [(key, orjson.loads(decompress(collection, row))) for key, row in rows]

    def _revision(self, scope: str) -> int:
        with self._database.reading() as connection:
            row = connection.execute("SELECT revision FROM scopes WHERE scope = ?", (scope,)).fetchone()
        return int(row[0]) if row else 0


def _table_for(table: str, first_rows: Mapping[str, bytes]) -> str:
    """A table with a rowid holds each key twice, which doubles the size of a collection that is mostly keys."""
    mostly_keys = sum(map(len, first_rows)) > sum(map(len, first_rows.values()))
    return f"CREATE TABLE {table} (key TEXT PRIMARY KEY, document BLOB NOT NULL){' WITHOUT ROWID' * mostly_keys}"
