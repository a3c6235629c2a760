"""The repository's sets and items, read from the journals."""

from collections.abc import AsyncIterator, Sequence
from typing import NamedTuple
from urllib.parse import quote, unquote

from mustanad_contracts.authorities import LIVE
from mustanad_contracts.records import record_key
from mustanad_marc.record import Record
from mustanad_runtime.audience import Audience
from mustanad_runtime.store import Document, Reader
from mustanad_search.api.oai.arguments import Harvest
from mustanad_search.exports.authorised_forms import AUTHORISED
from mustanad_search.exports.authority_file import exported_authority
from mustanad_search.exports.corrected import correct_records
from mustanad_search.exports.editions import ExportOptions
from mustanad_search.exports.journal import (
    AUTHORITY_JOURNAL,
    AUTHORITY_STAMPS,
    between,
    changed_records,
    journalled_states,
    stamp_of,
)
from mustanad_search.storage.authorities import AUTHORITIES, stored_authority
from mustanad_search.storage.libraries import library_names
from mustanad_search.storage.records import RECORDS, split_key

AUTHORITY_SET = "authorities"
RECORD_SETS = "records"


class Item(NamedTuple):
    """An authority or a corrected record, as a header lists it."""

    set: str
    key: str
    """An authority's id, or a record's key."""
    stamp: int
    deleted: bool

    @property
    def name(self) -> str:
        """The local part of its OAI identifier."""
        if self.set == AUTHORITY_SET:
            return f"authority/{self.key}"
        library, number = split_key(self.key)
        return f"record/{library}/{quote(number, safe='')}"


def set_of(library: str) -> str:
    """Return the setSpec of a library's records.

    A colon in a set's name means a level of hierarchy, and no code has a tilde.
    """
    return f"{RECORD_SETS}:{library.replace(':', '~')}"


def _record_item(key: str, state: Document) -> Item:
    return Item(set_of(split_key(key)[0]), key, state["stamp"], state["withdrawn"])


async def find_item(reader: Reader, name: str) -> Item | None:
    """Find an item by the local part of its OAI identifier."""
    match name.split("/", 2):
        case ["authority", id] if authority := await reader.get(AUTHORISED, id):
            stamp = (await reader.get(AUTHORITY_STAMPS, id) or authority).get("stamp")
            return Item(AUTHORITY_SET, id, stamp, not authority["live"]) if stamp else None
        case ["record", library, number]:
            key = record_key(library, "bibliographic", unquote(number))
            state = (await journalled_states(reader, [key])).get(key)
            return _record_item(key, state) if state and "stamp" in state else None
    return None


async def list_items(reader: Reader, harvest: Harvest, limit: int) -> list[Item]:
    """The next items. One that changes meanwhile moves to the end of its set, so none that is due is missed."""
    libraries = {AUTHORITY_SET: None} | {set_of(code): code for code in await library_names(reader)}
    items: list[Item] = []
    for spec in sorted(libraries):
        if spec < harvest.at_set or harvest.set.casefold() not in ("", spec.casefold(), spec.partition(":")[0]):
            continue
        first = max(harvest.first, harvest.at_stamp) if spec == harvest.at_set else harvest.first
        async for page in _set_pages(reader, libraries[spec], first, harvest.end, limit):
            items += page
            if len(items) >= limit:
                return items[:limit]
    return items


async def _set_pages(reader: Reader, library: str | None, first: int, end: int, size: int) -> AsyncIterator[list[Item]]:
    if library:
        async for states in changed_records(reader, between(first, end, library), max(size, 100)):
            yield [_record_item(key, state) for key, state in states.items()]
        return
    async for page in reader.pages(AUTHORITY_JOURNAL, between(first, end), size=size):
        known = await reader.get_many(AUTHORISED, [entry["id"] for _, entry in page])
        yield [Item(AUTHORITY_SET, one["id"], stamp_of(key), not known[one["id"]]["live"]) for key, one in page]


async def records_of(
    reader: Reader, items: Sequence[Item], options: ExportOptions, audience: Audience
) -> dict[str, Record]:
    """The record of each item that is live, by key."""
    found = await reader.get_many(AUTHORITIES, [item.key for item in items if item.set == AUTHORITY_SET])
    authorities = {id: stored_authority(one) for id, one in found.items()}
    stored = await reader.get_many(RECORDS, [item.key for item in items if item.set != AUTHORITY_SET])
    live = {id: exported_authority(one, options, audience) for id, one in authorities.items() if one["status"] in LIVE}
    return live | await correct_records(reader, stored, options, audience)
