"""Events wait in the store, committed with the state that they tell of, until the bus has them."""

from collections import defaultdict
from collections.abc import Iterable

from mustanad_runtime.bus import Message
from mustanad_runtime.store import Document, Span, prefix
from mustanad_runtime.store.unit_of_work import UnitOfWork

OUTBOX = "_outbox"
_BYTES_PER_DOCUMENT = 512 * 1024


def add_to_outbox(work: UnitOfWork, messages: Iterable[Message]) -> set[str]:
    """Store one commit's messages, and return their scopes or shards. The keys keep those of each in order."""
    by_place: dict[tuple[str, int], list[Message]] = defaultdict(list)
    for message in messages:
        by_place[work.place_of(message.key)].append(message)
    for (scope, revision), own in by_place.items():
        batch: list[tuple[object, ...]] = []
        size = 0
        for number, (topic, key, headers, value) in enumerate(own, 1):
            batch.append((topic, key, headers, value.decode()))
            size += len(value) + 300
            if size > _BYTES_PER_DOCUMENT or number == len(own):
                work.put(OUTBOX, f"{scope} {revision:015} {number:09}", {"messages": batch})
                batch, size = [], 0
    return {scope for scope, _ in by_place}


def span_of(scope: str) -> Span:
    """Return the keys of one scope's documents."""
    return prefix(f"{scope} ")


def messages_in(document: Document) -> list[Message]:
    """Read a document of the outbox."""
    return [Message(topic, key, headers, value.encode()) for topic, key, headers, value in document["messages"]]
