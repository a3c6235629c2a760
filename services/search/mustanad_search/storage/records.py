"""Read models of the members' bibliographic records, their links, and the works of each authority."""

import asyncio
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import msgspec
from pydantic import BaseModel, Field

from mustanad_contracts.event import Event, newest
from mustanad_contracts.links import RecordLinked
from mustanad_contracts.records import RecordChanged, RecordKind, record_key
from mustanad_marc import record as marc
from mustanad_marc.headings import HeadingType, Use, trim
from mustanad_marc.linkage import pair_fields
from mustanad_marc.publication import publication_year
from mustanad_runtime.messaging.partly_read import Part, PartlyRead
from mustanad_runtime.store import Document, Reader, prefix
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_text.folding import tidy

#: Record key -> version, record (see `stored_record`). Live records only.
RECORDS = "records"
#: Record key -> all that is known of a record but its fields (see `_new_state`). It outlasts a withdrawal.
RECORD_STATES = "accounts"
#: "AUTHORITY RECORD-KEY" -> nothing.
WORKS = "works"


class _RecordPart(Part, kw_only=True):
    """The part of `RecordChanged` that is stored. The record is checked, and left in JSON."""

    library: str
    control_number: str
    kind: RecordKind
    withdrawn: bool = False
    record: msgspec.Raw
    headings: tuple[msgspec.Raw, ...] = ()
    """Only whether there are any."""

    def __post_init__(self) -> None:
        msgspec.json.decode(self.record, type=marc.Record)

    @property
    def key(self) -> str:
        return record_key(self.library, self.kind, self.control_number)


class RecordToStore(PartlyRead[_RecordPart]):
    contract = RecordChanged
    part_type = _RecordPart


class LinkedWork(BaseModel):
    """A bibliographic record that has a heading linked to an authority."""

    library: str
    record: str = Field(description="Its 001.")
    title: str
    other_title: str | None = Field(None, description="The title in another script, from the 880.")
    year: int | None = Field(None, description="Of publication, as the record gives it.")
    uses: list[Use] = Field(description="How the record uses the heading.")


class StoredLink(NamedTuple):
    """One linked heading in a record's state."""

    tag: str
    occurrence: int
    type: HeadingType
    use: Use
    heading: str
    authority: str
    work: str | None
    """For a name with a title: the authority of the two together."""


def stored_record(document: Document) -> marc.Record:
    """Read the record in a document of `RECORDS`: JSON as text, or in format 1 the object itself."""
    record = document["record"]
    return msgspec.json.decode(record, type=marc.Record) if isinstance(record, str) else marc.Record.from_data(record)


def stored_links(state: Document) -> list[StoredLink]:
    """Return the links in a record's state."""
    return list(map(StoredLink._make, state["links"]))


def _new_state() -> Document:
    """`links` point into version `linked`, which may be older or newer than `held`, the version that has arrived.

    Each link is a `StoredLink`. `doubted` has the tag and occurrence of each one
    whose 880 seems to name someone else, and `pinned` of each that a cataloguer made. `clashes` are rows of tag,
    occurrence, identifier and the unlike heading that it also stands for.
    """
    return {"held": 0, "withdrawn": False, "has_headings": False, "links_version": 0, "linked": 0, "links": []}


def split_key(key: str) -> tuple[str, str]:
    """The library and the 001 in the key of a record."""
    library, _, number = key.split("/", 2)
    return library, number


def library_prefix(library: str | None) -> str:
    """Return the start of the keys of one library's records, or of all records."""
    return record_key(library, "bibliographic", "") if library else ""


def linked_ids(state: Document) -> set[str]:
    """Return the ids of the authorities that a record is linked to."""
    return {id for link in stored_links(state) for id in (link.authority, link.work) if id}


async def store_records(work: UnitOfWork, events: Sequence[Event]) -> dict[str, Document]:
    """Take in records and links, in whichever order they come. Returns the states that changed."""
    records = {key: one.part for key, one in newest(events, RecordToStore).items() if one.part.kind == "bibliographic"}
    links = newest(events, RecordLinked)
    known = await work.get_many(RECORD_STATES, records.keys() | links.keys())
    changed: dict[str, Document] = {}
    for key, event in records.items():
        state = known.get(key) or _new_state()
        if state["held"] < event.version:
            state.update(held=event.version, withdrawn=event.withdrawn, has_headings=bool(event.headings))
            changed[key] = known[key] = state
            if event.withdrawn:
                work.delete(RECORDS, key)
            else:
                work.put(RECORDS, key, {"version": event.version, "record": str(event.record, "utf-8")})
    for key, linked in links.items():
        state = known.get(key) or _new_state()
        if state["links_version"] < linked.version:
            _relink(work, key, state, linked)
            changed[key] = state
    for key, state in changed.items():
        work.put(RECORD_STATES, key, state)
    return changed


def _relink(work: UnitOfWork, key: str, state: Document, event: RecordLinked) -> None:
    before = linked_ids(state)
    rows = [[one.tag, one.occurrence, one.type, one.use, one.heading, one.authority, one.work] for one in event.links]
    state.update(links_version=event.version, linked=event.record_version, links=rows)
    state["doubted"] = [[one.tag, one.occurrence] for one in event.links if one.doubted]
    state["pinned"] = [[one.tag, one.occurrence] for one in event.links if one.pinned]
    state["clashes"] = [[one.tag, one.occurrence, one.identifier, one.other] for one in event.shared_identifiers]
    after = linked_ids(state)
    for id in before - after:
        work.delete(WORKS, f"{id} {key}")
    for id in after - before:
        work.put(WORKS, f"{id} {key}", {})


async def work_keys(
    reader: Reader, ids: Iterable[str], *, limit: int, after: str | None = None, library: str | None = None
) -> list[str]:
    """The keys of the records linked to any of these ids, in order, each once."""
    spans = (prefix(f"{id} {library_prefix(library)}").after(after and f"{id} {after}") for id in ids)
    pages = await asyncio.gather(*(reader.scan(WORKS, span, limit=limit) for span in spans))
    return sorted({key.partition(" ")[2] for page in pages for key, _ in page})[:limit]


async def works_of(
    reader: Reader, ids: Sequence[str], *, limit: int, after: str | None = None, library: str | None = None
) -> tuple[list[LinkedWork], str | None]:
    """A page of the works of an authority, by library and 001, and the `after` of the next page if there is one.

    `ids` are the authority's own and those that it absorbed. `library` is a code as registered.
    """
    keys = await work_keys(reader, ids, limit=limit + 1, after=after, library=library)
    following, keys = keys[limit - 1] if len(keys) > limit else None, keys[:limit]
    states, records = await reader.get_many(RECORD_STATES, keys), await reader.get_many(RECORDS, keys)
    works = []
    for key in keys:
        if key in records:
            uses = [link.use for link in stored_links(states[key]) if link.authority in ids or link.work in ids]
            works.append(_described(key, stored_record(records[key]), list(dict.fromkeys(uses))))
    return works, following


def _described(key: str, record: marc.Record, uses: list[Use]) -> LinkedWork:
    library, number = split_key(key)
    title, other, *_ = [*titles(record), None, None]
    return LinkedWork(
        library=library, record=number, title=title or "", other_title=other, year=publication_year(record), uses=uses
    )


def titles(record: marc.Record) -> list[str]:
    """The title of the 245, then those of its 880s."""
    linkage = pair_fields(record)
    regular = [index for index, field in enumerate(record.fields) if field.tag == "245"][:1]
    indexes = [*regular, *(other for index in regular for other in linkage.partners.get(index, ()))]
    indexes += [index for index, tag in linkage.alone.items() if tag == "245"]
    return [text for index in indexes if (text := trim(tidy(" ".join(record.fields[index].values("abnp")))))]
