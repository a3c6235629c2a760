"""Working out each record's links and sending them. After a merge or a split they follow in bounded batches."""

from collections import Counter
from collections.abc import Iterable

from mustanad_authority.domain.linked_record import AccessPoint, LinkedRecord
from mustanad_authority.domain.model import Name, add_count
from mustanad_authority.domain.rows import HeadingLink, Remark
from mustanad_authority.pipeline import term_links
from mustanad_authority.pipeline.step import step
from mustanad_authority.storage.collections import RELINKS, USES
from mustanad_authority.storage.session import Session
from mustanad_contracts.links import Link, RecordLinked, SharedIdentifier
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import prefix

_RECORDS_PER_BATCH = 1000
_QUEUED_PER_BATCH = 250
_MAX_CLASHES = 3


def queue_relink(session: Session, name_or_term: str) -> None:
    """Queue all the records that use a name or term, to be linked again in the background."""
    session.work.put(RELINKS, name_or_term, {"after": None})


async def load_queued_relinks(session: Session) -> None:
    """Take the next batch of records from that queue, and mark them for linking."""
    room = _RECORDS_PER_BATCH
    for key, progress in await session.work.scan(RELINKS, limit=_QUEUED_PER_BATCH):
        rows = await session.work.scan(USES, prefix(f"{key}/").after(progress["after"]), limit=room)
        session.pending.to_link.update(use.partition("/")[2] for use, _ in rows)
        room -= len(rows)
        if not room:
            session.work.put(RELINKS, key, {"after": rows[-1][0]})
            return
        session.work.delete(RELINKS, key)


def pin_key(heading: AccessPoint) -> str:
    """Return the key that a cataloguer's relink is stored under. It outlasts a reload that moves the field."""
    return heading.get("name") or next(key for keys in heading["terms"] for key in keys)


@step(needs="to_link drafts", marks="changed_counts")
async def publish_links(session: Session) -> None:
    """Link each marked record's headings, emit the links that changed, and update the authorities' counts."""
    keys = sorted(session.pending.to_link)
    records = await session.records.fetch(keys)
    headings = [(record, heading) for record in records for heading in record.headings]
    named = [(record, heading) for record, heading in headings if "name" in heading]
    await session.names.fetch(id for record, heading in named for id in (heading["name"], record.name_of(heading)))
    term_keys = {key for _, heading in headings for key in term_links.needed_keys(heading)}
    await session.headings.fetch(term_keys)
    await session.authorities.fetch(id for key in term_keys for id in session.headings.holders(key))
    counts: Counter[tuple[str, str]] = Counter()
    async for key, record in paced(zip(keys, records, strict=True)):
        found = [await _link(session, record, heading) for heading in record.headings]
        links = [link for link, _ in found]
        remarks = [one for _, one in found if one.doubted or one.pinned or one.clashes]
        if (links, remarks, record.version) != (record.links, record.remarks, record.linked_version):
            counts.update((id, record.library) for id in _authorities(links))
            counts.subtract((id, record.library) for id in _authorities(record.links))
            record.links, record.remarks, record.linked_version = links, remarks, record.version
            record.links_version += 1
            session.records.save(key)
            session.work.emit(links_event(record))
    await session.authorities.fetch(id for (id, _), change in counts.items() if change)
    for (id, library), change in counts.items():
        if change:
            add_count(session.authorities[id].libraries, library, change)
            session.pending.changed_counts.add(id)


def _authorities(links: Iterable[HeadingLink]) -> set[str]:
    return {id for link in links for id in link if id}


async def authority_for(session: Session, name: Name, library: str) -> str | None:
    """Return the authority that one library's uses of a name are linked to.

    A library's own record governs its uses of a heading, even while that waits for the other libraries'.
    """
    id = name.followed_by(library)
    record = await session.names.get(id) if id else None
    return record.authority if record and record.active and record.authority else name.authority


async def _link(session: Session, record: LinkedRecord, heading: AccessPoint) -> tuple[HeadingLink, Remark]:
    term, clashes = term_links.find_authority(session, heading, record.library)
    place = heading["tag"], heading["occurrence"]
    if "name" in heading:
        name = session.names[record.name_of(heading)]
        sent = session.names.loaded.get(heading["name"], name)
        clashes += sorted(name.clashes.values())[:_MAX_CLASHES]
        authority = await authority_for(session, name, record.library)
        remark = Remark(*place, doubted=bool(sent.doubted), pinned=name.id != heading["name"], clashes=tuple(clashes))
        return HeadingLink(authority, term), remark
    pinned = record.pins and "terms" in heading and record.pins.get(pin_key(heading))
    if pinned and (chosen := await session.resolve(pinned)) and chosen.live:
        return HeadingLink(chosen.id), Remark(*place, pinned=True)
    return HeadingLink(term), Remark(*place, clashes=tuple(clashes))


def links_event(record: LinkedRecord) -> RecordLinked:
    """Make the event of a record's stored links."""
    doubted = {(one.tag, one.occurrence) for one in record.remarks if one.doubted}
    pinned = {(one.tag, one.occurrence) for one in record.remarks if one.pinned}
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
        for one in record.remarks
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
