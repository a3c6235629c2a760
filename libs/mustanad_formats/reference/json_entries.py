"""Cutting a JSON dump into its objects, which are parsed one at a time. So a broken one costs only itself."""

import json
import re
from collections.abc import Iterator
from typing import Any

import orjson

from mustanad_formats.item import UnreadableFile
from mustanad_formats.messages import finding
from mustanad_formats.options import MIB
from mustanad_formats.reference.window import MAX_ENTRY_BYTES
from mustanad_formats.source import Source
from mustanad_marc.findings import Finding

_BETWEEN_VALUES = re.compile(rb"[\s,\x1a]+")
_AFTER_VALUE = b", \t\r\x1a"
_FIRST_KEY = re.compile(r"\{[ \t\r]*\n([ \t]{1,64})")
_MAX_FIRST_LINE = 8 * MIB


def json_objects(source: Source, wanted: re.Pattern[bytes] | None = None) -> Iterator[tuple[int, Any]]:
    """Yield the line and value of each object in a JSON array, or in a file that has one on each line.

    The value is a `Finding` for a broken object, and None for a line in which `wanted` is not found.
    """
    source.skip(_BETWEEN_VALUES)
    in_array = source.peek(1) == b"["
    source.take(in_array)
    source.skip(_BETWEEN_VALUES)
    by_line = _has_objects_on_lines(source)
    while source.skip(_BETWEEN_VALUES):
        line = source.line
        if _is_bracket(source.peek(3)):
            in_array = source.take(1) == b"["
        elif by_line:
            yield from ((line, value) for value in _objects_on_line(source, wanted))
        else:
            yield line, _next_object(source)
    source.finish()
    if in_array:
        raise UnreadableFile(finding("dump-cut"))


def _is_bracket(ahead: bytes) -> bool:
    """Tell whether an array of entries opens or closes here. A broken line may begin with a bracket too."""
    return re.match(rb"\[(?:[\s{\]]|\Z)|\](?:[\s\[\x1a]|\Z)", ahead) is not None


def _has_objects_on_lines(source: Source) -> bool:
    """The first line may be the broken one, so the second counts too."""
    if (first := source.find(b"\n", _MAX_FIRST_LINE)) < 0:
        return False
    second = source.find(b"\n", 2 * _MAX_FIRST_LINE, first + 1)
    lines = source.peek(second if second >= 0 else 2 * _MAX_FIRST_LINE).split(b"\n")
    return any(line.startswith(b"{") and line.rstrip(_AFTER_VALUE).endswith(b"}") for line in lines)


def _objects_on_line(source: Source, wanted: re.Pattern[bytes] | None) -> list[Any]:
    size = source.find(b"\n", MAX_ENTRY_BYTES)
    line = source.peek(size if size >= 0 else MAX_ENTRY_BYTES)
    if len(line) == MAX_ENTRY_BYTES:
        source.skip_past(b"\n")
        if not source.peek(1):
            source.finish()
            raise UnreadableFile(finding("limit-record", limit=MAX_ENTRY_BYTES))
        return [finding("limit-record", limit=MAX_ENTRY_BYTES)]
    raw = line.rstrip(_AFTER_VALUE)
    if wanted and size >= 0 and raw.endswith(b"}") and not wanted.search(raw):
        source.take(size)
        return [None]
    raw = raw.removesuffix(b"]")
    try:
        values: list[Any] = orjson.loads(b"[" + raw + b"]")
    except orjson.JSONDecodeError as error:
        source.take(len(line))
        if size < 0:
            source.finish()
            raise UnreadableFile(finding("dump-cut")) from None
        return [finding("dump-entry-broken", detail=error.msg)]
    source.take(len(raw) or 1)
    return values


def _next_object(source: Source) -> Any:
    """Only its indentation shows where a broken object ends. Without any, the reading stops there."""
    size = 1 << 13
    while True:
        raw = source.peek(size)
        text = raw.decode("latin-1")  # So that a position in the text is one in the bytes.
        try:
            return _parsed(source.take(json.JSONDecoder().raw_decode(text)[1]))
        except (ValueError, RecursionError) as error:
            # An error on the last line in view may be only where the view ends.
            if text.find("\n", getattr(error, "pos", 0)) >= 0 and (end := _next_entry(text)):
                source.take(end)
                return finding("dump-entry-broken", detail=getattr(error, "msg", error))
            if len(raw) < size or size >= MAX_ENTRY_BYTES:
                source.finish()
                detail = getattr(error, "msg", error)
                raise UnreadableFile(finding("dump-malformed", line=source.line, detail=detail)) from None
        size = min(4 * size, MAX_ENTRY_BYTES)


def _parsed(raw: bytes) -> Any | Finding:
    try:
        return orjson.loads(raw)
    except orjson.JSONDecodeError as error:
        return finding("dump-entry-broken", detail=error.msg)


def _next_entry(text: str) -> int | None:
    """Where the object after an indented one begins, or their array ends."""
    key = _FIRST_KEY.match(text)
    found = key and re.search(rf"\n(?:[ \t]{{0,{len(key[1]) - 1}}}\{{|\])", text)
    return found.start() if found else None
