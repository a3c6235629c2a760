"""Working out each record's links and sending them. After a merge or a split they follow in bounded batches."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from mustanad_authority.desk import Desk
from mustanad_authority.keys import KeyIndex
from mustanad_authority.model import RELINKS, USES, Access, LinkedRecord, add_count
from mustanad_authority.terms import identifier_key
from mustanad_cataloguing import may_control
from mustanad_contracts.links import Link, RecordLinked
from mustanad_marc.record import Field
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import prefix

_RECORDS_PER_BATCH = 1000
_QUEUED_PER_BATCH = 250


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


def _term_keys(heading: Access) -> list[list[str]]:
    """In rounds of falling strength: identifiers, then the whole heading in any form, then each shorter part."""
    forms = heading.get("terms", [])
    rounds = [[keys[n] for keys in forms if n < len(keys)] for n in range(max(map(len, forms), default=0))]
    return [list(map(identifier_key, heading["identifiers"])), *rounds] if forms else []


async def send_links(desk: Desk, index: KeyIndex) -> None:
    keys = sorted(desk.agenda.link)
    records = await desk.records.fetch(keys)
    headings = [(record, heading) for record in records for heading in record.headings]
    named = [(record, heading) for record, heading in headings if "name" in heading]
    await desk.names.fetch(id for record, heading in named for id in (heading["name"], record.name_of(heading)))
    term_keys = {key for _, heading in headings for round in _term_keys(heading) for key in round}
    await index.fetch(term_keys)
    await desk.authorities.fetch(id for key in term_keys for id in index.holders(key))
    counts: Counter[tuple[str, str]] = Counter()
    async for key, record in paced(zip(keys, records, strict=True)):
        links = [await _link(desk, index, record, heading) for heading in record.headings]
        if links != record.links or record.linked_version != record.version:
            counts.update((id, record.library) for id in _authorities(links))
            counts.subtract((id, record.library) for id in _authorities(record.links))
            record.links, record.linked_version = links, record.version
            record.links_version += 1
            desk.records.keep(key)
            desk.work.emit(_event(desk, record))
    await desk.authorities.fetch(id for (id, _), change in counts.items() if change)
    for (id, library), change in counts.items():
        if change:
            add_count(desk.authorities[id].libraries, library, change)
            desk.agenda.recount.add(id)


def _authorities(links: Iterable[list[Any]]) -> set[str]:
    return {id for link in links for id in link if id}


async def _link(desk: Desk, index: KeyIndex, record: LinkedRecord, heading: Access) -> list[str | None]:
    if "name" in heading:
        return [desk.names[record.name_of(heading)].authority, _term_authority(index, heading)]
    pinned = record.pins and "terms" in heading and record.pins.get(pin_key(heading))
    if pinned and (authority := await desk.resolve(pinned)) and authority.live:
        return [authority.id, None]
    return [_term_authority(index, heading), None]


def _term_authority(index: KeyIndex, heading: Access) -> str | None:
    """An authorised form before a variant; a form that several authorities have links to none (MA-137)."""
    for round in _term_keys(heading):
        ranks = [(rank, id) for key in round for id, (rank, _) in index.holders(key).items()]
        if ranks:
            field = Field.from_data(heading["forms"][0])
            ranks = [(rank, id) for rank, id in ranks if may_control(index.record(id), field, heading["use"])]
        if ranks:
            best = {id for rank, id in ranks if rank == min(ranks)[0]}
            return best.pop() if len(best) == 1 else None
    return None


def _event(desk: Desk, record: LinkedRecord) -> RecordLinked:
    links = tuple(
        Link(
            tag=heading["tag"],
            occurrence=heading["occurrence"],
            type=heading["type"],
            use=heading["use"],
            heading=heading["text"],
            authority=authority,
            doubted="name" in heading and bool(desk.names[heading["name"]].doubted),
            work=work,
        )
        for heading, (authority, work) in zip(record.headings, record.links, strict=True)
        if authority
    )
    return RecordLinked(
        version=record.links_version,
        library=record.library,
        control_number=record.control_number,
        record_version=record.version,
        links=links,
    )
