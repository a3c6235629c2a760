"""Cutting the innermost `record` elements out of a stream of XML that need not be well formed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mustanad_formats.messages import finding
from mustanad_formats.source import Source
from mustanad_marc.findings import Finding

MARC_CHILD = re.compile(rb"<(?:[\w.-]{1,40}:)?(?:leader|controlfield|datafield)[\s/>]")
_NAME = re.compile(rb"record[\s/>]")
_BEFORE_NAME = re.compile(rb"<(/?)(?:[\w.-]{1,40}:)?\Z")
_LONGEST_TAG_START = 52
_LONGEST_COMMENT = 1 << 17


class Piece(NamedTuple):
    line: int
    raw: bytes
    fault: Finding | None
    """What already rules it out."""
    envelope: bytes
    """The beginning of the record element around it, if there is one: an OAI-PMH header is there."""


def record_pieces(source: Source, limit: int) -> Iterator[Piece]:
    """Yield the bytes of each innermost `record` element."""
    inside, envelope = False, b""
    while True:
        start, closes = _next_tag(source, 1 if inside else 0, limit)
        if start < 0:
            line, raw = source.line, source.peek(limit + 1)
            if len(raw) <= limit:
                if inside:
                    yield Piece(line, source.take(limit), finding("xml-unclosed"), envelope)
                return
            if inside:
                yield Piece(line, raw[:limit], finding("limit-record", limit=limit), envelope)
            source.take(max(limit - _LONGEST_TAG_START, 1))
            inside = False
        elif closes:
            line, raw = source.line, source.take(max(source.find(b">", start + 256, start), start) + 1)
            if inside:
                yield Piece(line, raw, None, envelope)
            inside, envelope = False, b""
        else:
            line, raw = source.line, source.take(start)
            unclosed = inside and MARC_CHILD.search(raw)
            if unclosed:
                yield Piece(line, raw, finding("xml-unclosed"), envelope)
            inside, envelope = True, raw if inside and not unclosed else b""


def _next_tag(source: Source, start: int, limit: int) -> tuple[int, bool]:
    """How far ahead the next record tag is, outside comments, and whether it closes."""
    clear = start
    while start < limit:
        name = _NAME.search(source.data, source.at + start, source.at + limit)
        if not name:
            held = len(source.data) - source.at
            if held >= limit or not source.more():
                break
            start = max(start, held - 7)
            continue
        at = name.start() - source.at
        tag = _BEFORE_NAME.search(source.data, source.at + max(clear, at - _LONGEST_TAG_START), name.start())
        start = at + 6
        if not tag:
            continue
        at, closes = tag.start() - source.at, bool(tag[1])
        comment = source.data.rfind(b"<!--", source.at + clear, source.at + at) - source.at
        # A comment that never ends is a fault of its own record, and must not hide the others.
        if comment >= 0 and (end := source.find(b"-->", min(limit, at + _LONGEST_COMMENT), comment + 4)) > at:
            start = clear = end + 3
            continue
        return at, closes
    return -1, False
