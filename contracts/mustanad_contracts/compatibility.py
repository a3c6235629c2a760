"""Would a change of schema break anyone? Old readers must read new events, and new readers the events on the topics."""

from collections.abc import Iterator
from typing import Any

Schema = dict[str, Any]

_WORDS = {"title", "description", "examples", "default", "$defs", "$schema"}
_NESTED = {"properties", "required", "items", "additionalProperties", "prefixItems", "anyOf", "enum"}


def breaking_changes(old: Schema, new: Schema) -> list[str]:
    """Every difference other than wording and new optional fields."""
    return list(_Walk(old, new).compare(old, new, "$"))


class _Walk:
    def __init__(self, old: Schema, new: Schema) -> None:
        self._old, self._new = old, new

    def compare(self, old: Any, new: Any, path: str) -> Iterator[str]:
        if not isinstance(old, dict) or not isinstance(new, dict):
            if old != new:
                yield f"{path}: the shape changed"
            return
        old, new = _resolve(old, self._old), _resolve(new, self._new)
        for keyword in sorted((old.keys() | new.keys()) - _WORDS - _NESTED):
            if old.get(keyword) != new.get(keyword):
                yield f"{path}: {keyword} was {old.get(keyword)!r} and is {new.get(keyword)!r}"
        for keyword in ("enum", "required"):
            if changed := set(old.get(keyword, ())) ^ set(new.get(keyword, ())):
                yield f"{path}: {keyword} gained or lost {sorted(changed)}"
        for name, schema in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self.compare(schema, new["properties"][name], f"{path}.{name}")
            else:
                yield f"{path}.{name}: removed"
        for keyword in ("items", "additionalProperties"):
            yield from self.compare(old.get(keyword), new.get(keyword), f"{path}[]")
        for keyword in ("prefixItems", "anyOf"):
            before, after = old.get(keyword, []), new.get(keyword, [])
            if len(before) != len(after):
                yield f"{path}: {keyword} had {len(before)} entries and has {len(after)}"
            for number, pair in enumerate(zip(before, after, strict=False)):
                yield from self.compare(*pair, f"{path}[{number}]")


def _resolve(schema: Schema, root: Schema) -> Schema:
    return _resolve(root["$defs"][schema["$ref"].rpartition("/")[2]], root) if "$ref" in schema else schema
