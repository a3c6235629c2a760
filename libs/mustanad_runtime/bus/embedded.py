"""The bus as a durable log in one SQLite file. A new message replaces the last one with its key.

A row's `value` is the message's headers as JSON, a newline and its value, compressed as one. A row of layout 1 has the
headers in their own column.
"""

import asyncio
import time
from collections import defaultdict
from collections.abc import AsyncGenerator, AsyncIterator, Sequence
from contextlib import aclosing, asynccontextmanager, suppress
from pathlib import Path

import orjson

from mustanad_runtime.bus import Bus, Message, Offsets, Subscription, Writer
from mustanad_runtime.sqlite import Database, in_pages

_TABLES = """
CREATE TABLE IF NOT EXISTS messages (
    topic TEXT NOT NULL, number INTEGER NOT NULL, key TEXT NOT NULL, headers BLOB NOT NULL, value BLOB NOT NULL,
    UNIQUE (topic, number), UNIQUE (topic, key));
CREATE TABLE IF NOT EXISTS positions (
    reader TEXT NOT NULL, topic TEXT NOT NULL, number INTEGER NOT NULL, PRIMARY KEY (reader, topic))
"""
_END = "SELECT coalesce(max(number) + 1, 0) FROM messages WHERE topic = ?"
_BYTES_PER_POLL = 16 * 1024 * 1024
#: How often a reader looks for messages from another process. Within a process it is woken at once.
_POLL_SECONDS = 0.1


class SqliteBus(Bus):
    def __init__(self, path: Path) -> None:
        self.database = Database(path, _TABLES)
        self.arrival = asyncio.Event()

    async def check(self, topics: Sequence[str]) -> None:
        """Its topics have no settings."""

    async def writer(self, name: str) -> Writer:
        return _Writer(self)

    async def delete_group(self, group: str) -> None:
        with self.database.writing() as connection:
            connection.execute("DELETE FROM positions WHERE reader = ?", (group,))

    async def publish(self, messages: Sequence[Message]) -> None:
        by_topic: dict[str, list[Message]] = defaultdict(list)
        for message in messages:
            by_topic[message.topic].append(message)
        with self.database.writing() as connection:
            for topic, some in by_topic.items():
                (end,) = connection.execute(_END, (topic,)).fetchone()
                values = self.database.compression.compress(
                    topic, [orjson.dumps(m.headers) + b"\n" + m.value for m in some]
                )
                rows = [(topic, end + place, some[place].key, value) for place, value in enumerate(values)]
                connection.executemany("INSERT OR REPLACE INTO messages VALUES (?, ?, ?, x'', ?)", rows)
        self.arrival.set()
        self.arrival = asyncio.Event()

    async def subscribe(self, group: str, topics: Sequence[str]) -> Subscription:
        positions = await self.positions(group, topics)
        return _Reader(self, group, {topic: positions.get(f"{topic}/0", 0) for topic in topics})

    async def ends(self, topics: Sequence[str]) -> Offsets:
        with self.database.reading() as connection:
            return {f"{topic}/0": connection.execute(_END, (topic,)).fetchone()[0] for topic in topics}

    async def positions(self, group: str, topics: Sequence[str]) -> Offsets:
        with self.database.reading() as connection:
            rows = connection.execute("SELECT topic, number FROM positions WHERE reader = ?", (group,))
            return {f"{topic}/0": number for topic, number in rows if topic in topics}

    @asynccontextmanager
    async def snapshot(self, topics: Sequence[str]) -> AsyncIterator[AsyncIterator[list[Message]]]:
        async def walk() -> AsyncGenerator[list[Message]]:
            query = "SELECT key, headers, value FROM messages WHERE topic = ? ORDER BY number"
            for topic in topics:
                for page in in_pages(self.message(topic, *row) for row in connection.execute(query, (topic,))):
                    yield page
                    await asyncio.sleep(0)

        with self.database.frozen() as connection:
            async with aclosing(walk()) as pages:
                yield pages

    async def close(self) -> None:
        self.database.close()

    def message(self, topic: str, key: str, headers: bytes, value: bytes) -> Message:
        """Read a row."""
        if not headers:
            headers, _, value = self.database.compression.decompress(topic, value).partition(b"\n")
        return Message(topic, key, orjson.loads(headers), value)


class _Writer(Writer):
    """There is no earlier writer to fence: a service has one process, and a write is done when it returns."""

    def __init__(self, bus: SqliteBus) -> None:
        self._bus = bus

    async def publish(self, messages: Sequence[Message]) -> None:
        await self._bus.publish(messages)

    async def aclose(self) -> None:
        """It holds nothing."""


class _Reader(Subscription):
    def __init__(self, bus: SqliteBus, group: str, positions: dict[str, int]) -> None:
        self._bus, self._group, self._positions = bus, group, positions

    async def poll(self, limit: int, wait: float) -> list[Message]:
        deadline = time.monotonic() + wait
        await asyncio.sleep(0)
        while not (messages := self._read(limit)) and (left := deadline - time.monotonic()) > 0:
            with suppress(TimeoutError):
                async with asyncio.timeout(min(left, _POLL_SECONDS)):
                    await self._bus.arrival.wait()
        return messages

    async def commit(self) -> None:
        with self._bus.database.writing() as connection:
            rows = [(self._group, topic, number) for topic, number in self._positions.items()]
            connection.executemany("INSERT OR REPLACE INTO positions VALUES (?, ?, ?)", rows)

    async def close(self) -> None:
        """A reader holds nothing but its place."""

    def _read(self, limit: int) -> list[Message]:
        query = (
            "SELECT number, key, headers, value FROM messages WHERE topic = ? AND number >= ? ORDER BY number LIMIT ?"
        )
        messages: list[Message] = []
        positions, size = dict(self._positions), 0
        with self._bus.database.reading() as connection:
            for topic, position in self._positions.items():
                for number, key, headers, value in connection.execute(query, (topic, position, limit - len(messages))):
                    messages.append(self._bus.message(topic, key, headers, value))
                    positions[topic] = number + 1
                    size += len(messages[-1].value)
                    if size > _BYTES_PER_POLL:
                        break
        # The topic that went first goes last next time, so that a busy one starves no other.
        first = next(iter(positions))
        positions[first] = positions.pop(first)
        self._positions = positions
        return messages
