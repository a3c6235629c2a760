"""The log of a SQLite file is copied into it in the background."""

import shutil
import sqlite3
from contextlib import closing

from mustanad_runtime.sqlite import Database
from tools.harness.servers import wait_until

ROWS = 6000


def test_a_large_commit_reaches_the_file_while_it_is_open(tmp_path):
    def rows_without_the_log():
        with closing(sqlite3.connect(shutil.copy(database.path, tmp_path / "copy"))) as copy:
            try:
                return copy.execute("SELECT count(*) FROM numbers").fetchone()[0]
            except sqlite3.DatabaseError:
                return 0

    with closing(Database(tmp_path / "file", "CREATE TABLE numbers (n)")) as database:
        with database.writing() as connection:
            connection.executemany("INSERT INTO numbers VALUES (?)", zip(range(ROWS)))
        assert wait_until(lambda: rows_without_the_log() == ROWS, "the checkpoint", 30)


def test_no_connection_can_commit_during_a_checkpoint(tmp_path, monkeypatch):
    """A commit at that moment is what SQLite's WAL-reset bug needs."""
    connect, could_write = sqlite3.connect, []

    def try_to_write(statement):
        if "wal_checkpoint" in statement:
            with closing(connect(tmp_path / "file", timeout=0)) as other:
                try:
                    other.execute("BEGIN IMMEDIATE")
                    could_write.append(True)
                except sqlite3.OperationalError:
                    could_write.append(False)

    def traced(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.set_trace_callback(try_to_write)
        return connection

    monkeypatch.setattr(sqlite3, "connect", traced)
    with closing(Database(tmp_path / "file", "CREATE TABLE numbers (n)")) as database:
        for number in range(60):
            with database.writing() as connection:
                connection.execute("INSERT INTO numbers VALUES (?)", (number,))
        assert wait_until(lambda: could_write, "the checkpoint", 30) == [False]
        settings = [connection.execute(f"PRAGMA {name}").fetchone()[0] for name in ("wal_autocheckpoint", "fullfsync")]
        assert settings == [0, 1]
