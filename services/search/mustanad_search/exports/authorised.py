"""What corrected records need of each authority: where it leads, and its authorised forms, now and formerly.

The forms have an edition, which rises when the 1XX or a field that may stand for it changes, and never for a note.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from mustanad_marc.linkage import read_link
from mustanad_marc.record import Record
from mustanad_runtime.store import Document, Reader
from mustanad_runtime.work import Work
from mustanad_search.authorities import Change
from mustanad_search.exports.journal import AUTHORITY_JOURNAL, stamp_key, take_stamps

#: Id -> live, merged_into, edition, fields, stamp.
AUTHORISED = "authorised"
#: "ID EDITION" -> fields.
FORMER_EDITIONS = "former_editions"


def _heading_fields(record: Record) -> list[list[Any]]:
    """The 1XX and 7XX with their 880s, as they read back from the store."""
    return [
        [field.tag, field.indicators, [list(subfield) for subfield in field.subfields]]
        for field in record.fields
        if (link[0] if field.tag == "880" and (link := read_link(field)) else field.tag)[0] in "17"
    ]


async def keep_authorised(work: Work, changes: Iterable[Change]) -> tuple[list[str], list[str]]:
    """Take in authorities. Returns the ids that are new, and those whose change reaches their linked records."""
    # A change in the counts of use raises the version and not the revision, and is nothing to a member.
    revised = [event for old, event in changes if old is None or old["revision"] != event.revision]
    known = await work.get_many(AUTHORISED, [event.id for event in revised])
    new, reaching = [], []
    for event, stamp in zip(revised, await take_stamps(work, len(revised)), strict=True):
        old = known.get(event.id)
        now: Document = {
            "live": event.live,
            "merged_into": event.replaced_by[0] if event.status == "merged" and event.replaced_by else None,
            "edition": old["edition"] if old else 1,
            "fields": _heading_fields(event.record),
            "stamp": stamp,
        }
        if old is None:
            new.append(event.id)
        else:
            work.delete(AUTHORITY_JOURNAL, stamp_key(old["stamp"]))
            if old["fields"] != now["fields"]:
                work.put(FORMER_EDITIONS, f"{event.id} {old['edition']}", {"fields": old["fields"]})
                now["edition"] += 1
            if any(old[name] != now[name] for name in ("edition", "live", "merged_into")):
                reaching.append(event.id)
        work.put(AUTHORISED, event.id, now)
        work.put(AUTHORITY_JOURNAL, stamp_key(stamp), {"id": event.id})
    return new, reaching


async def fetch_authorised(reader: Reader, ids: Iterable[str]) -> dict[str, Document]:
    """These authorities and all that they were merged into, so far as they have arrived."""
    found: dict[str, Document] = {}
    wanted = set(ids)
    while wanted:
        fetched = await reader.get_many(AUTHORISED, wanted)
        found |= fetched
        wanted = {one["merged_into"] for one in fetched.values() if one["merged_into"]} - found.keys()
    return found


def survivor(id: str, known: Mapping[str, Document]) -> str:
    """Where an id leads. While an undone merge and its reverse are both on their way, redirects can form a ring."""
    for _ in range(len(known)):
        if id not in known or not known[id]["merged_into"]:
            break
        id = known[id]["merged_into"]
    return id
