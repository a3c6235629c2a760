"""One service's part of a backup: its store and the topics that it produces, as they were at one moment.

Each line is a JSON array that begins with its kind:

    ["service", NAME, FORMAT]
    ["scope", NAME, REVISION]                     some event versions derive from these
    ["document", COLLECTION, KEY, DOCUMENT]
    ["message", TOPIC, KEY, HEADERS, VALUE]       "packed-message" where the value is not UTF-8
    ["end", NAME]                                 or ["failure", REASON]

Offsets are left out, since they mean nothing on another bus. Restored consumers start from the first event, and ignore
what they have seen. That is sound if a consumer's part is taken before its producers', so that it has seen no more
than they remember.
"""

from collections.abc import AsyncGenerator, Collection
from contextlib import AsyncExitStack
from typing import Any

from mustanad_contracts.registry import all_events
from mustanad_runtime.admin.migrations import FORMAT
from mustanad_runtime.bus import Message
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.messaging.relay import RELAY_SHARDS, SENDERS
from mustanad_runtime.packing import pack, unpack
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store.recent_writes import RECENT_WRITES

Line = list[Any]


def topics_of(service: str) -> list[str]:
    """Return the topics that a service produces."""
    return sorted({kind.topic.name for kind in all_events() if kind.topic.producer == service})


async def backup_lines(runtime: Runtime, left_out: Collection[str]) -> AsyncGenerator[list[Line]]:
    """The part, a page of lines at a time. The service goes on working meanwhile."""
    stamp = await runtime.store.get(FORMAT, "version") or {}
    async with AsyncExitStack() as stack:
        # With the relay held still, each event of the store's snapshot is in its outbox or in the topics' snapshot.
        async with runtime.store.lock_all(RELAY_SHARDS) as relayed:
            topics = await stack.enter_async_context(runtime.bus.snapshot(topics_of(runtime.name)))
            store = await stack.enter_async_context(runtime.store.snapshot())
        if any(store.revisions.get(shard, 0) != revision for shard, revision in relayed.items()):
            raise UnavailableError("another instance sent events as the backup began")
        yield [["service", runtime.name, stamp["version"]], *(["scope", *one] for one in store.revisions.items())]
        async for collection, rows in store.pages:
            if collection not in (FORMAT, SENDERS, RECENT_WRITES, *left_out):
                yield [["document", collection, *row] for row in rows]
        async for messages in topics:
            yield [_message_line(message) for message in messages]
    yield [["end", runtime.name]]


def _message_line(message: Message) -> Line:
    try:
        return ["message", *message[:3], message.value.decode()]
    except UnicodeDecodeError:
        return ["packed-message", *message[:3], pack(message.value)]


def message_of(line: Line) -> Message:
    """Read a bus message from its line in a backup."""
    kind, topic, key, headers, value = line
    return Message(topic, key, headers, value.encode() if kind == "message" else unpack(value))
