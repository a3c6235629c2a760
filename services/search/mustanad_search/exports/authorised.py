"""What corrected records need of each authority: where it leads, and its authorised forms, now and formerly.

These have an edition, which rises when the 1XX, a field that may stand for it or the uses that it allows change,
and never for a note.
"""

from collections.abc import Iterable, Mapping

from mustanad_cataloguing import allowed_uses, record_thesaurus
from mustanad_marc.linkage import read_link
from mustanad_marc.record import Field, Record, fields_from_data
from mustanad_runtime.store import Document, Reader
from mustanad_runtime.work import Work
from mustanad_search.authorities import Change
from mustanad_search.exports.journal import AUTHORITY_JOURNAL, stamp_key, take_stamps

#: Id -> live, merged_into, edition, extract, stamp.
AUTHORISED = "authorised"
#: "ID EDITION" -> extract.
FORMER_EDITIONS = "former_editions"


def _extract(record: Record) -> Document:
    """The 1XX and 7XX with their 880s, as they read back from the store, and where they may be used."""
    fields = [
        [field.tag, field.indicators, [list(subfield) for subfield in field.subfields]]
        for field in record.fields
        if (link[0] if field.tag == "880" and (link := read_link(field)) else field.tag)[0] in "17"
    ]
    return {"fields": fields, "uses": sorted(allowed_uses(record)), "thesaurus": record_thesaurus(record)}


def extract_record(extract: Document) -> Record:
    """As much of an authority record as the rules for flipping read: 008/14-16, 040 $f and the headings."""
    flags = "".join("a" if use in extract["uses"] else "b" for use in ("main", "subject", "series"))
    source = Field("040", "  ", (("f", extract["thesaurus"] or ""),))
    return Record("", (("008", "|" * 14 + flags),), (source, *fields_from_data(extract["fields"])))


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
            "extract": _extract(event.record),
            "stamp": stamp,
        }
        if old is None:
            new.append(event.id)
        else:
            work.delete(AUTHORITY_JOURNAL, stamp_key(old["stamp"]))
            if old["extract"] != now["extract"]:
                work.put(FORMER_EDITIONS, f"{event.id} {old['edition']}", {"extract": old["extract"]})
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
