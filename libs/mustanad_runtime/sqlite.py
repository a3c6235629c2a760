"""A SQLite file as the embedded bus and store both use it."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, TypeVar

from mustanad_runtime import sqlite_compression
from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.sqlite_checkpoints import Checkpoints

#: Layout 2 has compressed rows beside the plain ones of layout 1.
LAYOUT_VERSION = 2
_PAGE_BYTES = 2 << 20

Row = TypeVar("Row", bound=tuple[Any, ...])


def in_pages(rows: Iterable[Row]) -> Iterator[list[Row]]:
    """Rows whose last column is their bulk, a few megabytes at a time."""
    page, size = [], 0
    for row in rows:
        page.append(row)
        size += len(row[-1]) + 1000
        if size > _PAGE_BYTES:
            yield page
            page, size = [], 0
    if page:
        yield page


class Database:
    """Calls are short and run on the event loop. Commits are synced, because the outbox orders writes across files."""

    def __init__(self, path: Path, tables: str) -> None:
        self.path = path
        self._checkpoints = Checkpoints(path)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._connection = sqlite3.connect(path, isolation_level=None, timeout=30)
            (found,) = self._connection.execute("PRAGMA user_version").fetchone()
            if found > LAYOUT_VERSION:
                raise SetupError(f"{path} was written by a newer Mustanad (layout {found}): upgrade to open it")
            self._connection.executescript(
                "PRAGMA page_size = 8192; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                "PRAGMA cache_size = -32768; PRAGMA journal_size_limit = 402653184;"
                # See `Checkpoints`. On macOS a plain sync leaves the data in the drive's cache.
                "PRAGMA wal_autocheckpoint = 0; PRAGMA fullfsync = ON;"
                # Some builds write zeros over every page that is freed, and all events pass through the outbox.
                "PRAGMA secure_delete = FAST;"
            )
            if found < LAYOUT_VERSION:
                steps = (tables, sqlite_compression.TABLE, f"PRAGMA user_version = {LAYOUT_VERSION}")
                self._connection.executescript(f"BEGIN IMMEDIATE; {'; '.join(steps)}; COMMIT")
        except (OSError, sqlite3.DatabaseError) as error:
            raise SetupError(f"cannot open {path}: {error}") from error
        self.compression = sqlite_compression.Compression(self._connection)

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """Give the connection. A damaged file or a full disk raises `UnavailableError`."""
        try:
            yield self._connection
        except sqlite3.DatabaseError as error:
            # The plain kind is a damaged file. Neither that nor a full disk is the fault of the event in hand.
            if type(error) in (sqlite3.OperationalError, sqlite3.DatabaseError):
                raise UnavailableError(f"{self.path}: {error}") from error
            raise

    @contextmanager
    def frozen(self) -> Iterator[sqlite3.Connection]:
        """A second connection, which sees the file as it is now whatever is written later."""
        with self.reading(), closing(sqlite3.connect(self.path, isolation_level=None, timeout=30)) as connection:
            connection.execute("BEGIN")
            connection.execute("SELECT count(*) FROM sqlite_master").fetchone()
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """Give the connection inside a transaction, which is committed when the block ends."""
        with self.reading() as connection:
            connection.execute("BEGIN IMMEDIATE")
            try:
                yield connection
                connection.execute("COMMIT")
            finally:
                if connection.in_transaction:
                    connection.execute("ROLLBACK")
        self._checkpoints.committed(connection.total_changes)

    def close(self) -> None:
        """Close the file."""
        self._checkpoints.close()
        self._connection.close()
