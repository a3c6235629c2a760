"""JSON Schemas and the AsyncAPI document, made from the events."""

import json
from typing import Any

from mustanad_contracts.registry import all_events

_HEADERS = {
    "ce_specversion": {"const": "1.0"},
    "ce_id": {"type": "string", "description": "The topic, key and version: the same when an event is repeated."},
    "ce_source": {"type": "string", "description": "/mustanad/SERVICE"},
    "ce_time": {"type": "string", "format": "date-time"},
    "content-type": {"const": "application/json"},
}


def json_schemas() -> dict[str, dict[str, Any]]:
    """The schema of each event type."""
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {kind.event_type: dialect | kind.model_json_schema() for kind in all_events()}


def asyncapi() -> dict[str, Any]:
    """Build the AsyncAPI document of the topics and their events."""
    channels: dict[str, Any] = {}
    operations: dict[str, Any] = {}
    for kind in all_events():
        name = kind.topic.name
        channel = channels.setdefault(
            name,
            {
                "address": f"{{namespace}}.{name}",
                "parameters": {"namespace": {"default": "mustanad"}},
                "bindings": {"kafka": {"topicConfiguration": {"cleanup.policy": ["compact"]}}},
                "messages": {},
            },
        )
        headers = _HEADERS | {"ce_type": {"const": kind.event_type}}
        channel["messages"][kind.__name__] = {
            "name": kind.event_type,
            "summary": kind.__doc__,
            "headers": {"type": "object", "properties": headers, "required": sorted(headers)},
            "payload": {"$ref": f"./schemas/{kind.event_type}.json"},
            "bindings": {"kafka": {"key": {"type": "string", "description": kind.topic.key}}},
        }
        operations[f"send.{name}"] = {
            "action": "send",
            "summary": f"Sent by {kind.topic.producer}.",
            "channel": {"$ref": f"#/channels/{name}"},
        }
    return {
        "asyncapi": "3.0.0",
        "info": {"title": "Mustanad events", "version": "1", "description": "CloudEvents 1.0 on Kafka, binary mode."},
        "defaultContentType": "application/json",
        "channels": channels,
        "operations": operations,
    }


def generated_files() -> dict[str, str]:
    """The text of each generated file, by its path under `contracts/`."""
    documents = {f"schemas/{name}.json": schema for name, schema in json_schemas().items()}
    documents["asyncapi.json"] = asyncapi()
    return {path: json.dumps(document, indent=2, ensure_ascii=False) + "\n" for path, document in documents.items()}
