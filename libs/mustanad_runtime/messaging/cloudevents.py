"""Events as messages, by the binary mode of CloudEvents' Kafka binding."""

from collections import Counter, OrderedDict
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime

from pydantic import ValidationError

from mustanad_contracts.event import Event
from mustanad_runtime.bus import MAX_MESSAGE_BYTES, Message


class UnreadableEventError(Exception):
    """A message that is no event of the kinds expected. Trying again cannot help."""


def to_messages(events: Iterable[Event], service: str, namespace: str = "mustanad") -> list[Message]:
    """Encode a service's events as bus messages."""
    common = {
        "ce_specversion": "1.0",
        "ce_source": f"/{namespace}/{service}",
        "ce_time": datetime.now(UTC).isoformat(timespec="milliseconds"),
        "content-type": "application/json",
    }
    messages = []
    for event in events:
        key, topic, value = event.key, event.topic.name, event.__pydantic_serializer__.to_json(event)
        if len(value) > MAX_MESSAGE_BYTES:
            raise ValueError(f"the event for {key} has {len(value)} bytes; the limit is {MAX_MESSAGE_BYTES}")
        headers = {**common, "ce_type": event.event_type, "ce_id": f"{topic}/{key}@{event.version}"}
        messages.append(Message(topic, key, headers, value))
    return messages


#: The kinds of event that several consumers of one process read, at about the same time. An event is immutable.
_readers: Counter[type[Event]] = Counter()
_shared: OrderedDict[tuple[type[Event], bytes], tuple[Event, int]] = OrderedDict()
_MAX_SHARED, _SHARED_BYTES = 2500, 16_000


def count_readers(kinds: Iterable[type[Event]], step: int) -> None:
    """Say that a consumer of these kinds has started (1) or stopped (-1)."""
    for kind in kinds:
        _readers[kind] += step


def _read(kind: type[Event], value: bytes) -> Event:
    if _readers[kind] < 2 or len(value) > _SHARED_BYTES:
        return kind.model_validate_json(value)
    known = _shared.pop((kind, value), None)
    event, waiting = known or (kind.model_validate_json(value), _readers[kind])
    if waiting > 1:
        _shared[kind, value] = event, waiting - 1
        if len(_shared) > _MAX_SHARED:
            _shared.popitem(last=False)
    return event


def to_event(message: Message, kinds: Mapping[str, type[Event]]) -> Event:
    """Decode a message, or raise `UnreadableEventError`."""
    event_type = message.headers.get("ce_type", "")
    if event_type not in kinds:
        raise UnreadableEventError(f"the event type {event_type!r} is not one that this release reads here")
    try:
        return _read(kinds[event_type], message.value)
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, fault['loc'])) or 'body'}: {fault['msg']}" for fault in error.errors()[:5])
        raise UnreadableEventError(f"not a valid {event_type}: {'; '.join(faults)}") from error
