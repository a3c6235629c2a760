"""The bus: compacted topics of keyed messages, delivered at least once, in order within a key."""

from collections.abc import AsyncIterator, Sequence
from contextlib import AbstractAsyncContextManager, aclosing
from typing import NamedTuple, Protocol

#: Under MongoDB's 16 MB for a document, since a message waits in the outbox first.
MAX_MESSAGE_BYTES = 6 * 1024 * 1024

Offsets = dict[str, int]
"""For each `topic/partition`, the offset of the next message."""


def lag_of(positions: Offsets, ends: Offsets) -> int:
    """Count the offsets that a group has still to pass."""
    return sum(max(0, end - positions.get(partition, 0)) for partition, end in ends.items())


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


class Writer(Protocol):
    async def publish(self, messages: Sequence[Message]) -> None:
        """Return once the messages are durable. After a failure, the writer is only fit to be closed."""

    async def aclose(self) -> None:
        """Close at once, and drop whatever has not been sent."""


class Bus(Protocol):
    """A reader may never see a message that a later one replaced.

    Any operation may raise `UnavailableError` in an outage, and `SetupError` for a refusal that waiting will not cure.
    """

    async def check(self, topics: Sequence[str]) -> None:
        """Raise `SetupError` if one of these topics exists, and would lose or refuse messages."""

    async def publish(self, messages: Sequence[Message]) -> None:
        """Publish one batch, and return once it is durable. A service uses a `writer` instead."""
        async with aclosing(await self.writer("direct")) as writer:
            await writer.publish(messages)

    async def writer(self, name: str) -> Writer:
        """Open the one writer of this name. Nothing that an earlier one sends can then follow its messages."""

    async def subscribe(self, group: str, topics: Sequence[str]) -> Subscription:
        """Go on from where the group stopped. A new group starts at the beginning."""

    async def delete_group(self, group: str) -> None:
        """Forget the place of a group that has no reader."""

    async def ends(self, topics: Sequence[str]) -> Offsets:
        """Return the offset after the last message of each partition."""

    async def positions(self, group: str, topics: Sequence[str]) -> Offsets:
        """How far a group has committed. A partition that it has not begun is left out."""

    def snapshot(self, topics: Sequence[str]) -> AbstractAsyncContextManager[AsyncIterator[list[Message]]]:
        """Give pages of the messages that the topics hold on entry, and no later ones, for a backup."""

    async def close(self) -> None:
        """Close every connection."""
