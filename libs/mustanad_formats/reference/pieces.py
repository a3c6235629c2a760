"""Cutting a dump into its entries, which are parsed one at a time. So a broken entry costs only itself."""

import json
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

import orjson

from mustanad_formats.item import BrokenRecord, UnreadableFile
from mustanad_formats.marcxml import PieceParser
from mustanad_formats.messages import finding
from mustanad_formats.options import MIB
from mustanad_formats.source import CHUNK, Source
from mustanad_marc.findings import Finding

#: Wikidata's largest entities have about 4 MB, and VIAF's largest clusters more.
MAX_ENTRY_BYTES = 64 * MIB
_BETWEEN_VALUES = re.compile(rb"[\s,\x1a]+")
_LONGEST_TAG = 100


def json_objects(source: Source, wanted: re.Pattern[bytes] | None = None) -> Iterator[tuple[int, Any]]:
    """Yield the line and value of each object in a JSON array, or in a file that has one on each line.

    The value is a `Finding` for a broken line, and None for a line in which `wanted` is not found.
    """
    source.skip(_BETWEEN_VALUES)
    in_array = source.peek(1) == b"["
    source.take(in_array)
    source.skip(_BETWEEN_VALUES)
    by_line = _has_object_on_line(source)
    while source.skip(_BETWEEN_VALUES):
        line, ahead = source.line, source.peek(1)
        if ahead in b"[]":
            in_array = source.take(1) == b"["
        elif by_line:
            yield line, _object_on_line(source, wanted)
        else:
            yield line, _next_object(source)
    source.finish()
    if in_array:
        raise UnreadableFile(finding("dump-cut"))


def _has_object_on_line(source: Source) -> bool:
    size = source.find(b"\n", 8 * MIB)
    return size > 0 and source.peek(size).rstrip(b", \t\r").endswith(b"}")


def _object_on_line(source: Source, wanted: re.Pattern[bytes] | None) -> Any:
    size = source.find(b"\n", MAX_ENTRY_BYTES)
    raw = source.peek(size if size >= 0 else MAX_ENTRY_BYTES).rstrip(b", \t\r]\x1a")
    source.take(len(raw) or 1)
    if size < 0 and not raw.endswith(b"}"):
        source.finish()
        raise UnreadableFile(finding("dump-cut"))
    if wanted and raw.endswith(b"}") and not wanted.search(raw):
        return None
    try:
        return orjson.loads(raw)
    except orjson.JSONDecodeError as error:
        return finding("dump-entry-broken", detail=error.msg)


def _next_object(source: Source) -> Any:
    """Without lines to go by, nothing shows where a broken object ends, so the reading stops there."""
    size = 1 << 13
    while True:
        raw = source.peek(size)
        text = raw.decode("utf-8", "surrogateescape")
        try:
            value, end = json.JSONDecoder().raw_decode(text)
        except (ValueError, RecursionError) as error:
            if len(raw) < size or size >= MAX_ENTRY_BYTES:
                source.finish()
                raise UnreadableFile(finding("dump-malformed", line=source.line, detail=error)) from None
            size *= 4
        else:
            taken = source.take(len(text[:end].encode("utf-8", "surrogateescape")))
            try:
                taken.decode()
            except UnicodeDecodeError as error:
                return finding("dump-entry-broken", detail=error.reason)
            return value


def xml_elements(source: Source, names: bytes) -> Iterator[tuple[int, Element | Finding]]:
    """Yield the line and tree of each outermost element whose name, with any prefix, fits a pattern."""
    opening, parser = re.compile(rb"<(" + names + rb")[\s/>]"), PieceParser()
    while source.peek(1):
        if (start := source.search(opening, CHUNK)) < 0:
            source.take(CHUNK - _LONGEST_TAG)
            continue
        source.take(start)
        found = opening.match(source.peek(_LONGEST_TAG))
        line, raw = source.line, source.take(_element_size(source, found[1]) if found else 1)
        try:
            yield line, parser.parse(raw.decode(), line, [])
        except BrokenRecord as broken:
            yield line, broken.finding
        except UnicodeDecodeError as error:
            yield line, finding("dump-entry-broken", detail=error.reason)
    source.finish()


def _element_size(source: Source, name: bytes) -> int:
    tags, depth, at = re.compile(rb"</?" + re.escape(name) + rb"[\s/>]"), 0, 0
    while (at := source.search(tags, MAX_ENTRY_BYTES, at)) >= 0:
        if (end := source.find(b">", MAX_ENTRY_BYTES, at)) < 0:
            break
        tag = source.data[source.at + at : source.at + end]
        depth += -1 if tag.startswith(b"</") else 0 if tag.endswith(b"/") else 1
        if depth <= 0:
            return end + 1
        at = end
    source.finish()
    if len(source.peek(MAX_ENTRY_BYTES)) < MAX_ENTRY_BYTES:
        raise UnreadableFile(finding("dump-cut"))
    raise UnreadableFile(finding("limit-record", limit=MAX_ENTRY_BYTES))
