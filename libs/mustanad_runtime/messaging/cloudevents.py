"""Events as messages, by the binary mode of CloudEvents' Kafka binding."""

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


def to_event(message: Message, kinds: Mapping[str, type[Event]]) -> Event:
    """Decode a message, or raise `UnreadableEventError`."""
    event_type = message.headers.get("ce_type", "")
    if event_type not in kinds:
        raise UnreadableEventError(f"the event type {event_type!r} is not one that this release reads here")
    try:
        return kinds[event_type].model_validate_json(message.value)
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, fault['loc'])) or 'body'}: {fault['msg']}" for fault in error.errors()[:5])
        raise UnreadableEventError(f"not a valid {event_type}: {'; '.join(faults)}") from error
