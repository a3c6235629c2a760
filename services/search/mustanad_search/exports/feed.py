"""A library's feed: the journal's entries as fields before and after."""

from collections import Counter
from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from mustanad_marc.mnemonic import format_field
from mustanad_marc.record import Record
from mustanad_runtime.audience import PUBLIC, Audience
from mustanad_runtime.store import Document, Reader
from mustanad_search.exports.authorised_forms import AUTHORISED
from mustanad_search.exports.corrected import PAGE, apply_control
from mustanad_search.exports.editions import ExportOptions, fetch_editions
from mustanad_search.exports.journal import RECORD_JOURNAL, between, stamp_of, stamp_time
from mustanad_search.exports.tracker import Control, editions_in
from mustanad_search.storage.records import RECORDS, split_key, stored_record

#: Entries that say nothing under a member's wishes are passed over, but only so many in one request.
_MAX_EXAMINED = 2000


class Relinking(BaseModel):
    tag: str
    occurrence: int = Field(description="From 1, among the fields with that tag in the record as contributed.")
    before: str | None = Field(description="The id of the authority.")
    after: str | None


class RecordChange(BaseModel):
    record: str = Field(description="Its 001.")
    time: datetime
    reason: Literal["linked", "relinked", "renamed"] = Field(
        description="A version of the record got its first links; a link moved; or a form or a rule changed."
    )
    links: list[Relinking] = Field(description="The links that differ.")
    before: list[str] = Field(description="The fields that go.", examples=[[r"=100  1\$aMahfouz, Naguib."]])
    after: list[str] = Field(
        description="The fields that come.", examples=[[r"=100  1\$aMaḥfūẓ, Najīb,$d1911-2006.$0(Mustanad)m42"]]
    )


class Feed(BaseModel):
    library: str
    results: list[RecordChange] = Field(description="Oldest first.")
    cursor: str = Field(description="Keep it, and send it next time.")
    more: bool = Field(description="Whether to ask again at once. A page may be empty and still have more.")


async def read_feed(
    reader: Reader, library: str, after: int, limit: int, options: ExportOptions, audience: Audience = PUBLIC
) -> Feed:
    """Read a library's changes after a cursor."""
    results: list[RecordChange] = []
    examined = 0
    async for page in reader.pages(RECORD_JOURNAL, between(after + 1, library=library), size=min(PAGE, limit + 1)):
        for (key, _), change in zip(page, await _changes(reader, page, options, audience), strict=True):
            if len(results) == limit or examined == _MAX_EXAMINED:
                return Feed(library=library, results=results, cursor=str(after), more=True)
            after, examined = stamp_of(key), examined + 1
            if change:
                results.append(change)
    return Feed(library=library, results=results, cursor=str(after), more=False)


async def _changes(
    reader: Reader, page: list[tuple[str, Document]], options: ExportOptions, audience: Audience
) -> list[RecordChange | None]:
    """An entry for a version that the library has since replaced is void: the new version has its own."""
    stored = await reader.get_many(RECORDS, {entry["record"] for _, entry in page})
    controls = [entry[side] or [] for _, entry in page for side in ("before", "after")]
    known = await reader.get_many(AUTHORISED, {id for control in controls for id, _ in editions_in(control)})
    editions = await fetch_editions(reader, controls, known, options)
    changes: list[RecordChange | None] = []
    for key, entry in page:
        document = stored.get(entry["record"])
        if document is None or document["version"] != entry["version"]:
            changes.append(None)
            continue
        record = stored_record(document)
        library, _ = split_key(entry["record"])
        before, after = (
            audience.bibliographic(
                apply_control(record, entry[side], editions, options, library, format).record, library
            )
            for side, format in zip(("before", "after"), entry.get("formats", (1, 1)), strict=True)
        )
        changes.append(_described(stamp_of(key), entry, before, after))
    return changes


def _described(stamp: int, entry: Document, before: Record, after: Record) -> RecordChange | None:
    if before == after:
        return None
    old, new = Counter(before.fields), Counter(after.fields)
    links = _relinkings(entry["before"] or [], entry["after"])
    return RecordChange(
        record=split_key(entry["record"])[1],
        time=stamp_time(stamp),
        reason="linked" if entry["before"] is None else "relinked" if links else "renamed",
        links=links,
        before=[format_field(field) for field in (old - new).elements()],
        after=[format_field(field) for field in (new - old).elements()],
    )


def _relinkings(before: Control, after: Control) -> list[Relinking]:
    old, new = ({(tag, occurrence): id for tag, occurrence, id, *_ in control} for control in (before, after))
    return [
        Relinking(tag=place[0], occurrence=place[1], before=old.get(place), after=new.get(place))
        for place in sorted(old.keys() | new.keys())
        if old.get(place) != new.get(place)
    ]
