"""The bus: compacted topics of keyed messages, delivered at least once, in order within a key."""

from collections.abc import AsyncIterator, Sequence
from contextlib import AbstractAsyncContextManager
from typing import NamedTuple, Protocol

#: Under MongoDB's 16 MB for a document, since a message waits in the outbox first.
MAX_MESSAGE_BYTES = 6 * 1024 * 1024

Offsets = dict[str, int]
"""For each `topic/partition`, the offset of the next message."""


class Message(NamedTuple):
    topic: str
    key: str
    headers: dict[str, str]
    value: bytes


class Subscription(Protocol):
    async def poll(self, limit: int, wait: float) -> list[Message]:
        """The next messages, or none after `wait` seconds."""

    async def commit(self) -> None:
        """Record that all messages polled so far are handled. Without this, the group gets them again."""

    async def close(self) -> None:
        """Leave the group."""


class Bus(Protocol):
    """Any operation may raise `UnavailableError`. A reader may never see a message that a later one replaced."""

    async def publish(self, messages: Sequence[Message]) -> None:
        """Return once the messages are durable."""

    async def subscribe(self, group: str, topics: Sequence[str]) -> Subscription:
        """Go on from where the group stopped. A new group starts at the beginning."""

    async def ends(self, topics: Sequence[str]) -> Offsets:
        """Return the offset after the last message of each partition."""

    async def positions(self, group: str, topics: Sequence[str]) -> Offsets:
        """How far a group has committed. A partition that it has not begun is left out."""

    def snapshot(self, topics: Sequence[str]) -> AbstractAsyncContextManager[AsyncIterator[list[Message]]]:
        """Give pages of the messages that the topics hold on entry, and no later ones, for a backup."""

    async def close(self) -> None:
        """Close every connection."""
