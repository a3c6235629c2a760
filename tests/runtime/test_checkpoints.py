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
