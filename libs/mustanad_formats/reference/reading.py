"""Reading a dump: unpack it, tell by its content whose it is, and give an item for each entry."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import IO, Any, NamedTuple

from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_formats.item import UnreadableFile
from mustanad_formats.messages import finding, placed
from mustanad_formats.options import ReadOptions
from mustanad_formats.reading import format_drafts
from mustanad_formats.reference import lc, mads, ror, viaf, wikidata
from mustanad_formats.reference.archives import DumpUnpacker
from mustanad_formats.reference.pieces import json_objects, xml_elements
from mustanad_formats.sniffing import refuse_foreign, sniff
from mustanad_formats.source import CHUNK, Source, without_byte_order_mark
from mustanad_marc.findings import Finding

_JSON = re.compile(rb'\s*(?:\[\s*)?\{\s*"')
_WIKIDATA = re.compile(rb'"(?:labels|claims)"\s*:')
_ROR_2 = re.compile(rb'"names"\s*:\s*\[\s*\{')
_TRIPLES = re.compile(rb"(?m)^(?:@prefix |<http://id\.loc\.gov/\S+> <http)")
_CUT_SHORT = ("file-unclosed", "xml-unclosed", "iso2709-cut")
#: What an entry that is well formed, and not shaped as its publisher says, makes a reader raise.
_MISSHAPEN = (KeyError, IndexError, TypeError, AttributeError, ValueError)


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
    refusals, any_read = [], False
    for member in DumpUnpacker(stream).members():
        source = without_byte_order_mark(member.content)[0] if isinstance(member.content, Source) else Source(iter(()))
        try:
            items = _items(source)
        except UnreadableFile as refusal:
            source.finish()
            refusals.append(placed(refusal.finding, member.name) if member.name else refusal.finding)
            continue
        for item in items:
            any_read = True
            yield item._replace(place=f"{member.name}, {item.place}") if member.name else item
    if not any_read:
        raise UnreadableFile(refusals[0] if refusals else finding("file-empty"))


def _items(source: Source) -> Iterator[DumpItem]:
    head = source.peek(CHUNK)
    refuse_foreign(head)
    if not head.strip(b" \t\r\n[]"):
        raise UnreadableFile(finding("file-empty"))
    if _JSON.match(head):
        if b'"@graph"' in head and b"mads" in head:
            return _read(json_objects(source), mads.read_graph)
        if b"ror.org" in head and _ROR_2.search(head):
            return _read(json_objects(source), ror.read_organisation)
        if _WIKIDATA.search(head) and b"ror.org/0" not in head[:2000]:
            return _read(_unwrapped(json_objects(source, wikidata.HAS_LANGUAGE)), wikidata.read_item)
    elif re.search(b"<" + viaf.ELEMENT, head):
        return _read(xml_elements(source, viaf.ELEMENT), viaf.read_cluster)
    elif b"<madsrdf:" in head:
        return _read(xml_elements(source, mads.ELEMENT), mads.read_element)
    format = sniff(head)
    if not _TRIPLES.search(head) and (format in ("iso2709", "mnemonic") or re.search(b"datafield|subfields", head)):
        return _marc_items(source)
    raise UnreadableFile(finding("dump-unknown"))


def _unwrapped(values: Iterable[tuple[int, Any]]) -> Iterator[tuple[int, Any]]:
    """An item that was saved from Wikidata's site or API stands inside `entities`."""
    for line, value in values:
        inside = value.get("entities") if isinstance(value, dict) else None
        yield from ((line, one) for one in (inside.values() if isinstance(inside, dict) else [value]))


def _read(entries: Iterable[tuple[int, Any]], reader: Callable[[Any], ReferenceEntity | None]) -> Iterator[DumpItem]:
    for line, entry in entries:
        entity, fault = None, entry if isinstance(entry, Finding) else None
        try:
            entity = None if fault or entry is None else reader(entry)
        except _MISSHAPEN as error:
            fault = finding("dump-entry-broken", detail=f"{type(error).__name__}: {error}")
        yield DumpItem(f"line {line}", entity, fault)


def _marc_items(source: Source) -> Iterator[DumpItem]:
    for draft in format_drafts(source, ReadOptions()):
        fault = None if draft.record else draft.findings[0]
        yield DumpItem(draft.place, lc.read_authority(draft.record) if draft.record else None, fault)
        if any(one.rule in _CUT_SHORT for one in draft.findings):
            raise UnreadableFile(finding("dump-cut"))
    source.finish()
