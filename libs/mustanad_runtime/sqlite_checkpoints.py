"""Copying a SQLite file's log into the file on a thread, while the next batch is being worked on.

SQLite 3.7.0 to 3.51.2 can lose a transaction if one connection starts the log afresh just as another begins a
checkpoint (the WAL-reset bug). So a checkpoint is made only here, and only while this thread holds the write lock,
which keeps out the writers of every process. SQLite's automatic checkpoints take no such lock, and are turned off.
"""

import sqlite3
import threading
from contextlib import closing, suppress
from pathlib import Path

#: A checkpoint is due after so many rows, or so many commits of a few rows, which may be large.
_ROWS, _COMMITS = 5000, 50
#: A batch's commit is soon followed by a small one, which empties the outbox.
_PAUSE_SECONDS = 0.2


class Checkpoints:
    """What is committed is durable in the log already. If a checkpoint fails, the next one does its work."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._copied = self._commits = 0
        self._closing = threading.Event()
        self._thread: threading.Thread | None = None

    def committed(self, rows: int) -> None:
        """Note a commit, which may start a checkpoint. `rows` is how many the connection has changed in all."""
        self._commits += 1
        is_due = rows - self._copied >= _ROWS or self._commits >= _COMMITS
        if is_due and not (self._thread and self._thread.is_alive()):
            self._copied, self._commits = rows, 0
            self._thread = threading.Thread(target=self._copy, name="checkpoint", daemon=True)
            self._thread.start()

    def close(self) -> None:
        """Wait for the thread to end."""
        self._closing.set()
        if self._thread:
            self._thread.join()

    def _copy(self) -> None:
        if self._closing.wait(_PAUSE_SECONDS):
            return
        # A connection cannot make a checkpoint inside its own transaction, so the lock needs another.
        with suppress(sqlite3.Error), closing(self._connect()) as lock, closing(self._connect()) as connection:
            connection.executescript("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON")
            lock.execute("BEGIN IMMEDIATE")
            connection.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()

    def _connect(self) -> sqlite3.Connection:
        return sqlite3.connect(self._path, isolation_level=None, timeout=30)
