"""Rows in SQLite are compressed, and read back as they were given."""

import asyncio
import random
import sqlite3
from contextlib import closing

import orjson
import pytest

from mustanad_runtime.bus import Message
from mustanad_runtime.bus.embedded import SqliteBus
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.store.embedded import SqliteStore


def documents(start, count):
    heading = "الزفتاوي، عبد الستار بن محمد"
    return {
        f"k{n:05}": {"number": n, "forms": [f"{heading} {n * m}" for m in range(12)]}
        for n in range(start, start + count)
    }


def sql(path, statement, *values):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement, values).fetchall()


def write(path, *batches):
    async def run():
        store = SqliteStore(path)
        for batch in batches:
            async with store.lock("main") as revision:
                await store.commit("main", revision, {"things": batch})
        await store.close()

    asyncio.run(run())


def read(path):
    async def run():
        store = SqliteStore(path)
        try:
            scanned = dict(await store.scan("things", limit=10_000))
            async with store.snapshot() as snapshot:
                assert {key: row async for _, page in snapshot.pages for key, row in page} == scanned
            assert await store.get_many("things", scanned) == scanned
            return scanned
        finally:
            await store.close()

    return asyncio.run(run())


@pytest.mark.parametrize("batch", [1, 300])
def test_rows_shrink_whether_they_come_singly_or_together(tmp_path, batch):
    path, given = tmp_path / "store", documents(0, 300)
    write(path, *(documents(start, batch) for start in range(0, 300, batch)))
    assert read(path) == given
    ((stored,),) = sql(path, 'SELECT sum(length(document)) FROM "c:things"')
    assert stored < len(orjson.dumps(given)) / 3


def test_a_file_of_layout_1_is_read_and_written_on(tmp_path):
    path = tmp_path / "store"
    write(path, documents(0, 3))
    assert all(row.startswith(b"{") for (row,) in sql(path, 'SELECT document FROM "c:things"'))
    sql(path, "DROP TABLE dictionaries")
    sql(path, "PRAGMA user_version = 1")
    write(path, documents(3, 200))
    assert read(path) == documents(0, 203)
    assert sql(path, "PRAGMA user_version") == [(2,)]


def test_a_dictionary_that_was_rolled_back_is_not_used(tmp_path):
    async def run():
        store = SqliteStore(tmp_path / "store")
        with pytest.raises(TypeError):
            await store.commit("main", 0, {"things": documents(500, 200), "others": {"bad": {"value": object()}}})
        await store.commit("main", 0, {"things": documents(0, 200)})
        await store.close()

    asyncio.run(run())
    assert read(tmp_path / "store") == documents(0, 200)


@pytest.mark.parametrize(
    "damage",
    [
        "DELETE FROM dictionaries",
        """UPDATE "c:things" SET document = substr(document, 1, 30) WHERE key = 'k00007'""",
        "UPDATE dictionaries SET dictionary = zeroblob(length(dictionary))",
    ],
)
def test_damage_is_named_and_never_read_as_data(tmp_path, damage):
    write(tmp_path / "store", documents(0, 200))
    sql(tmp_path / "store", damage)
    with pytest.raises(UnavailableError, match="a row of things is damaged"):
        read(tmp_path / "store")


def test_two_writers_on_one_bus_read_each_others_messages_whatever_their_bytes(tmp_path):
    chance = random.Random(0)
    values = [b"", b"\n", b"{", b"\x28\xb5\x2f\xfd", *(chance.randbytes(chance.randrange(900)) for _ in range(400))]
    messages = [Message("topic", f"k{n}", {"note": "a\nb" * (n % 2)}, value) for n, value in enumerate(values)]
    old = Message("topic", "old", {"layout": "1"}, b"its headers have their own column")

    async def run():
        buses = [SqliteBus(tmp_path / "bus"), SqliteBus(tmp_path / "bus")]
        sql(tmp_path / "bus", "INSERT INTO messages VALUES ('topic', 0, 'old', ?, ?)", orjson.dumps(old[2]), old.value)
        for turn, start in enumerate(range(0, len(messages), 10)):
            await buses[turn % 2].publish(messages[start : start + 10])
        for bus in buses:
            assert await (await bus.subscribe("group", ["topic"])).poll(1000, 0) == [old, *messages]
            await bus.close()

    asyncio.run(run())
    assert sql(tmp_path / "bus", "SELECT name FROM dictionaries") == [("topic",)]
