"""Reading a dump: unpack it, tell by its content whose it is, and give an item for each entry."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import IO, Any, NamedTuple

from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_formats.endings import CUT_SHORT
from mustanad_formats.item import Draft, UnreadableFile
from mustanad_formats.messages import finding, placed
from mustanad_formats.options import ReadOptions
from mustanad_formats.reading import format_drafts
from mustanad_formats.reference import lc, mads, ror, viaf, wikidata
from mustanad_formats.reference.archives import DumpUnpacker
from mustanad_formats.reference.json_entries import json_objects
from mustanad_formats.reference.window import widening
from mustanad_formats.reference.xml_entries import xml_elements
from mustanad_formats.sniffing import refuse_foreign, sniff
from mustanad_formats.source import CHUNK, Source, without_byte_order_mark
from mustanad_marc.findings import Finding

#: The first line may be the broken one.
_JSON = re.compile(rb'\s*+(?:\[\s*+)?(?:\{\s*"|[^<\n][^\n]*\n\{")')
_WIKIDATA = re.compile(rb'"labels"\s*:\s*\{|"claims"\s*:\s*[{\[]')
_ROR_2 = re.compile(rb'"names"\s*:\s*\[\s*\{')
_TRIPLES = re.compile(rb"(?m)^(?:@prefix |<http://id\.loc\.gov/\S+> <http)")
_MARC_END = re.compile(rb"(?:collection>|Response>|\n\]|\}\]|\x1d)\Z")
#: What an entry that is well formed, and not shaped as its publisher says, makes a reader raise.
_MISSHAPEN = (KeyError, IndexError, TypeError, AttributeError, ValueError, OverflowError, RecursionError)


class DumpItem(NamedTuple):
    """One entry of a dump. With neither an entity nor a fault, it is of something else, such as a subject."""

    place: str
    entity: ReferenceEntity | None
    fault: Finding | None = None


def read_dump(stream: IO[bytes]) -> Iterator[DumpItem]:
    """Yield an item for each entry of a seekable stream, in bounded memory.

    Raises `UnreadableFile` where the file cannot be read, or read any further. In an archive that holds a dump, any
    other file is passed over.
    """
    first_refusal, any_read = None, False
    for member in DumpUnpacker(stream).members():
        source = without_byte_order_mark(member.content)[0] if isinstance(member.content, Source) else Source(iter(()))
        try:
            items = _items(widening(source))
        except UnreadableFile as refusal:
            source.finish()
            first_refusal = first_refusal or (placed(refusal.finding, member.name) if member.name else refusal.finding)
            continue
        for item in items:
            any_read = True
            yield item._replace(place=f"{member.name}, {item.place}") if member.name else item
    if not any_read:
        raise UnreadableFile(first_refusal or finding("file-empty"))


def _items(source: Source) -> Iterator[DumpItem]:
    head = source.peek(CHUNK)
    refuse_foreign(head)
    if not head.strip(b" \t\r\n[]"):
        raise UnreadableFile(finding("file-empty"))
    if _JSON.match(head):
        if b'"@graph"' in head and (b"authoritativeLabel" in head or b"variantLabel" in head):
            return _read(json_objects(source), mads.read_graph)
        if b"ror.org" in head and _ROR_2.search(head):
            return _read(json_objects(source), ror.read_organisation)
        if _WIKIDATA.search(head):
            return _read(_unwrapped(json_objects(source, wikidata.HAS_LANGUAGE)), wikidata.read_item)
    elif re.search(b"<" + viaf.ELEMENT, head):
        return _read(xml_elements(source, viaf.ELEMENT, viaf.ELEMENT), viaf.read_cluster)
    elif b"<madsrdf:" in head:
        return _read(xml_elements(source, mads.ELEMENT, mads.DOCUMENT), mads.read_element)
    format = sniff(head)
    if not _TRIPLES.search(head) and (format in ("iso2709", "mnemonic") or re.search(b"datafield|subfields", head)):
        drafts = format_drafts(source, ReadOptions())
        if (first := next(drafts, None)) and _may_be_of_lc(first):
            return _marc_items(chain([first], drafts), source)
    raise UnreadableFile(finding("dump-unknown"))


def _unwrapped(values: Iterable[tuple[int, Any]]) -> Iterator[tuple[int, Any]]:
    """An item that was saved from Wikidata's site or API stands inside `entities`."""
    for line, value in values:
        inside = value.get("entities") if isinstance(value, dict) else None
        yield from ((line, one) for one in (inside.values() if isinstance(inside, dict) else [value]))


def _read(entries: Iterable[tuple[int, Any]], reader: Callable[[Any], ReferenceEntity | None]) -> Iterator[DumpItem]:
    for line, entry in entries:
        yield _item(f"line {line}", entry, reader)


def _item(place: str, entry: Any, reader: Callable[[Any], ReferenceEntity | None]) -> DumpItem:
    if entry is None or isinstance(entry, Finding):
        return DumpItem(place, None, entry)
    try:
        return DumpItem(place, reader(entry))
    except _MISSHAPEN as error:
        return DumpItem(place, None, finding("dump-entry-broken", detail=f"{type(error).__name__}: {error}"))


def _may_be_of_lc(draft: Draft) -> bool:
    """A bibliographic record is not, nor is one of VIAF's dump in MARC, which has no headings."""
    record = draft.record
    return record is None or (record.is_authority and not (record.control("001") or "").startswith("viaf"))


def _marc_items(drafts: Iterable[Draft], source: Source) -> Iterator[DumpItem]:
    """`drafts` has at least one."""
    for last in drafts:
        yield _item(last.place, last.record or last.findings[0], lc.read_authority)
    source.finish()
    if _is_cut(last, source.tail.rstrip(b" \t\r\n\x1a")):
        raise UnreadableFile(finding("dump-cut"))


def _is_cut(last: Draft, tail: bytes) -> bool:
    if last.record is None:
        return not _MARC_END.search(tail)
    in_tag = last.raw.startswith(b"<") and not tail.endswith(b">")
    return in_tag or any(one.rule in (*CUT_SHORT, "iso2709-cut") for one in last.findings)
