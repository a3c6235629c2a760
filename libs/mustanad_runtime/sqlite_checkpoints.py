"""Copying a SQLite file's log into the file on a thread, while the next batch is being worked on."""

import sqlite3
import threading
from contextlib import closing, suppress
from pathlib import Path

_ROWS = 5000
#: A batch's commit is soon followed by a small one, which empties the outbox.
_PAUSE_SECONDS = 0.2
_MAX_ROUNDS = 3


class Checkpoints:
    """What is committed is durable in the log already. If this fails or lags, SQLite's own checkpoint does the work."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._rows = self._copied = 0
        self._closing = threading.Event()
        self._thread: threading.Thread | None = None

    def committed(self, rows: int) -> None:
        """Note a commit, which may start a checkpoint.

        `rows` is how many the connection has changed in all.
        """
        self._rows = rows
        if rows - self._copied >= _ROWS and not (self._thread and self._thread.is_alive()):
            self._copied = rows
            self._thread = threading.Thread(target=self._copy, name="checkpoint", daemon=True)
            self._thread.start()

    def close(self) -> None:
        """Wait for the thread to end."""
        self._closing.set()
        if self._thread:
            self._thread.join()

    def _copy(self) -> None:
        """The log starts afresh only if a commit finds all of it copied, so what comes meanwhile is copied too."""
        if self._closing.wait(_PAUSE_SECONDS):
            return
        with suppress(sqlite3.Error), closing(sqlite3.connect(self._path, isolation_level=None)) as connection:
            connection.execute("PRAGMA synchronous = FULL")
            for _ in range(_MAX_ROUNDS):
                rows = self._rows
                connection.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()
                if rows == self._rows or self._closing.is_set():
                    break
