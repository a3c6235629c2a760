"""Working out each record's links and sending them. After a merge or a split they follow in bounded batches."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from mustanad_authority.domain.model import RELINKS, USES, Access, LinkedRecord, Name, add_count
from mustanad_authority.pipeline import term_links
from mustanad_authority.storage.heading_index import KeyIndex
from mustanad_authority.storage.session import Desk
from mustanad_contracts.links import Link, RecordLinked, SharedIdentifier
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import prefix

_RECORDS_PER_BATCH = 1000
_QUEUED_PER_BATCH = 250
_MAX_CLASHES = 3


def link_again(desk: Desk, name_or_term: str) -> None:
    desk.work.put(RELINKS, name_or_term, {"after": None})


async def take_from_queue(desk: Desk) -> None:
    room = _RECORDS_PER_BATCH
    for key, progress in await desk.work.scan(RELINKS, limit=_QUEUED_PER_BATCH):
        rows = await desk.work.scan(USES, prefix(f"{key}/").after(progress["after"]), limit=room)
        desk.agenda.link.update(use.partition("/")[2] for use, _ in rows)
        room -= len(rows)
        if not room:
            desk.work.put(RELINKS, key, {"after": rows[-1][0]})
            return
        desk.work.delete(RELINKS, key)


def pin_key(heading: Access) -> str:
    """What a cataloguer's relink holds on to, so that it outlasts a reload that moves the field."""
    return heading.get("name") or next(key for keys in heading["terms"] for key in keys)


class Remark(NamedTuple):
    """What goes out with a heading's link. It is kept only for a heading of which there is something to say."""

    tag: str
    occurrence: int
    doubted: bool
    pinned: bool
    clashes: list[list[str]]
    """Each is an identifier, and the unlike heading that it also stands for."""


async def send_links(desk: Desk, index: KeyIndex) -> None:
    keys = sorted(desk.agenda.link)
    records = await desk.records.fetch(keys)
    headings = [(record, heading) for record in records for heading in record.headings]
    named = [(record, heading) for record, heading in headings if "name" in heading]
    await desk.names.fetch(id for record, heading in named for id in (heading["name"], record.name_of(heading)))
    term_keys = {key for _, heading in headings for key in term_links.needed_keys(heading)}
    await index.fetch(term_keys)
    await desk.authorities.fetch(id for key in term_keys for id in index.holders(key))
    counts: Counter[tuple[str, str]] = Counter()
    async for key, record in paced(zip(keys, records, strict=True)):
        found = [await _link(desk, index, record, heading) for heading in record.headings]
        links, remarks = [link for link, _ in found], [list(remark) for _, remark in found if any(remark[2:])]
        if (links, remarks, record.version) != (record.links, record.remarks, record.linked_version):
            counts.update((id, record.library) for id in _authorities(links))
            counts.subtract((id, record.library) for id in _authorities(record.links))
            record.links, record.remarks, record.linked_version = links, remarks, record.version
            record.links_version += 1
            desk.records.keep(key)
            desk.work.emit(_event(record))
    await desk.authorities.fetch(id for (id, _), change in counts.items() if change)
    for (id, library), change in counts.items():
        if change:
            add_count(desk.authorities[id].libraries, library, change)
            desk.agenda.recount.add(id)


def _authorities(links: Iterable[list[Any]]) -> set[str]:
    return {id for link in links for id in link if id}


async def authority_for(desk: Desk, name: Name, library: str) -> str | None:
    """A library's own record governs its uses of a heading, even while that waits for the other libraries'."""
    id = name.followed_by(library)
    record = await desk.names.one(id) if id else None
    return record.authority if record and record.active and record.authority else name.authority


async def _link(desk: Desk, index: KeyIndex, record: LinkedRecord, heading: Access) -> tuple[list[str | None], Remark]:
    term, clashes = term_links.find_authority(index, heading, record.library)
    place = heading["tag"], heading["occurrence"]
    if "name" in heading:
        name = desk.names[record.name_of(heading)]
        sent = desk.names.get(heading["name"], name)
        clashes += sorted(name.clashes.values())[:_MAX_CLASHES]
        authority = await authority_for(desk, name, record.library)
        return [authority, term], Remark(*place, bool(sent.doubted), name.id != heading["name"], clashes)
    pinned = record.pins and "terms" in heading and record.pins.get(pin_key(heading))
    if pinned and (chosen := await desk.resolve(pinned)) and chosen.live:
        return [chosen.id, None], Remark(*place, False, True, [])
    return [term, None], Remark(*place, False, False, clashes)


def _event(record: LinkedRecord) -> RecordLinked:
    remarks = [Remark(*remark) for remark in record.remarks]
    doubted, pinned = {one[:2] for one in remarks if one.doubted}, {one[:2] for one in remarks if one.pinned}
    links = tuple(
        Link(
            tag=heading["tag"],
            occurrence=heading["occurrence"],
            type=heading["type"],
            use=heading["use"],
            heading=heading["text"],
            authority=authority,
            doubted=(heading["tag"], heading["occurrence"]) in doubted,
            work=work,
            pinned=(heading["tag"], heading["occurrence"]) in pinned,
        )
        for heading, (authority, work) in zip(record.headings, record.links, strict=True)
        if authority
    )
    shared = tuple(
        SharedIdentifier(tag=one.tag, occurrence=one.occurrence, identifier=identifier, other=other)
        for one in remarks
        for identifier, other in one.clashes
    )
    return RecordLinked(
        version=record.links_version,
        library=record.library,
        control_number=record.control_number,
        record_version=record.version,
        links=links,
        shared_identifiers=shared,
    )
