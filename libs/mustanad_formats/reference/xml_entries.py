"""Cutting an XML dump into its entries, which are parsed one at a time.

So a broken one costs only itself, and no document type reaches the parser, which therefore expands no entity.
"""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from mustanad_formats.item import BrokenRecord, UnreadableFile
from mustanad_formats.marcxml import PieceParser
from mustanad_formats.messages import finding
from mustanad_formats.reference.window import MAX_ENTRY_BYTES
from mustanad_formats.source import CHUNK, Source
from mustanad_marc.findings import Finding

_TAG = re.compile(rb"<(/?)([\w:.-]+)[\s/>]")
_BRACKET = re.compile(rb"[<>]")
_SPACE = re.compile(rb"[\s\x1a]+")
_TEXT = re.compile(rb"[^<]+")
_LONGEST_NAME = 100


def xml_elements(source: Source, names: bytes, never_inside: bytes) -> Iterator[tuple[int, Element | Finding]]:
    """Yield the line and tree of each outermost element whose name fits the pattern `names`.

    An entry that is still open at an element whose name fits `never_inside` is broken, and ends there.
    """
    is_entry, parser = re.compile(names).fullmatch, PieceParser()
    root, in_root, unfinished = None, False, False
    while source.skip(_SPACE):
        line, head = source.line, source.peek(_LONGEST_NAME)
        tag = _TAG.match(head)
        if not head.startswith(b"<"):
            unfinished = not source.skip(_TEXT)
        elif head.startswith(b"<!--") and (end := source.find(b"-->", CHUNK)) >= 0:
            source.take(end + 3)
        elif tag and not tag[1] and is_entry(tag[2]):
            root, unfinished = root or tag[2], False
            yield line, _parsed(source.take(_element_size(source, tag[2], never_inside)), line, parser)
        else:
            markup = _take_markup(source)
            unfinished = not markup.endswith(b">")
            if tag and is_entry(tag[2]):
                yield line, finding("dump-entry-broken", detail=f"</{tag[2].decode()}>")
            elif tag and tag[2] == (root := root or tag[2]):
                in_root = not tag[1] and not markup.endswith(b"/>")
    source.finish()
    if in_root or unfinished:
        raise UnreadableFile(finding("dump-cut"))


def _take_markup(source: Source) -> bytes:
    """Pass over one tag or declaration, or as much as there is of it."""
    end = source.search(_BRACKET, CHUNK, 1)
    markup = source.take(end if end >= 0 else CHUNK)
    return markup + source.take(source.peek(1) == b">")


def _parsed(raw: bytes, line: int, parser: PieceParser) -> Element | Finding:
    try:
        return parser.parse(raw.decode(), line, [])
    except BrokenRecord as broken:
        return broken.finding
    except UnicodeDecodeError as error:
        return finding("dump-entry-broken", detail=error.reason)


def _element_size(source: Source, name: bytes, never_inside: bytes) -> int:
    tags = re.compile(rb"</?(?:" + re.escape(name) + b"|" + never_inside + rb")[\s/>]")
    boundary = re.compile(b"<(?:" + never_inside + rb")[\s/>]|</(?!" + re.escape(name) + b")")
    depth, at = 0, 0
    while (at := source.search(tags, MAX_ENTRY_BYTES, at)) >= 0:
        if depth and boundary.match(source.data, source.at + at):
            return at
        if (end := source.search(_BRACKET, MAX_ENTRY_BYTES, at + 1)) < 0:
            break
        tag = source.data[source.at + at : source.at + end + 1]
        depth += -1 if tag.startswith(b"</") else 0 if tag.endswith(b"/>") else 1
        if depth <= 0:
            return end + tag.endswith(b">")
        at = end
    source.finish()
    if len(source.peek(MAX_ENTRY_BYTES)) < MAX_ENTRY_BYTES:
        raise UnreadableFile(finding("dump-cut"))
    raise UnreadableFile(finding("limit-record", limit=MAX_ENTRY_BYTES))
