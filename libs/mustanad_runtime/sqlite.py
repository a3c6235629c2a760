"""A SQLite file as the embedded bus and store both use it."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mustanad_runtime.errors import SetupError, UnavailableError

LAYOUT_VERSION = 1


class Database:
    """Calls are short and run on the event loop. Commits are synced, because the outbox orders writes across files."""

    def __init__(self, path: Path, tables: str) -> None:
        self.path = path
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._connection = sqlite3.connect(path, isolation_level=None, timeout=30)
            (found,) = self._connection.execute("PRAGMA user_version").fetchone()
            if found > LAYOUT_VERSION:
                raise SetupError(f"{path} was written by a newer Mustanad (layout {found}): upgrade to open it")
            self._connection.executescript(
                "PRAGMA page_size = 8192; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                "PRAGMA cache_size = -65536; PRAGMA wal_autocheckpoint = 8000; PRAGMA journal_size_limit = 134217728;"
            )
            if not found:
                self._connection.executescript(
                    f"BEGIN IMMEDIATE; {tables}; PRAGMA user_version = {LAYOUT_VERSION}; COMMIT"
                )
        except (OSError, sqlite3.DatabaseError) as error:
            raise SetupError(f"cannot open {path}: {error}") from error

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        try:
            yield self._connection
        except sqlite3.OperationalError as error:
            raise UnavailableError(f"{self.path}: {error}") from error

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        with self.reading() as connection:
            connection.execute("BEGIN IMMEDIATE")
            try:
                yield connection
                connection.execute("COMMIT")
            finally:
                if connection.in_transaction:
                    connection.execute("ROLLBACK")

    def close(self) -> None:
        self._connection.close()
