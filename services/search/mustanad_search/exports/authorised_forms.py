"""What corrected records need of each authority: where it leads, and its authorised forms, now and formerly.

These have an edition, which rises with any change that can alter a corrected record, and never for a note. They
are written in the authority's shard.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mustanad_cataloguing import allowed_uses, is_former_place, record_thesaurus, variants
from mustanad_cataloguing.series_tracing import practice_fields
from mustanad_contracts.authorities import AuthorityChanged
from mustanad_marc.headings import NAME_TYPES, heading_part
from mustanad_marc.keys import conflict_key
from mustanad_marc.linkage import read_link
from mustanad_marc.record import Field, Record, fields_from_data
from mustanad_runtime.pacing import paced
from mustanad_runtime.store import Document, Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_search.storage.authorities import Change, stored_authority, to_authority

#: Id -> live, merged_into, edition, extract; and for a renamed place, `later` and `earlier` (MA-64).
#: `common` is the last edition that concerned every heading; `particular`, by conflict key, later ones for one form.
AUTHORISED = "authorised"
#: "ID EDITION" -> extract.
FORMER_EDITIONS = "former_editions"
_FOR_SOME = ("vouched", "reviewed", "unsettled")


def extract_of(event: AuthorityChanged) -> Document:
    """Extract what a corrected record needs: the 1XX and 7XX, their uses, and the evidence for a rewrite."""
    record = event.record
    tags = (link[0] if field.tag == "880" and (link := read_link(field)) else field.tag for field in record.fields)
    fields = [field for field, tag in zip(record.fields, tags, strict=True) if tag[0] in "17"]
    extract = {"fields": _stored(fields), "uses": sorted(allowed_uses(record)), "thesaurus": record_thesaurus(record)}
    if event.type not in NAME_TYPES:
        extract["variants"] = _stored(map(heading_part, variants(record)))
        if (practice := practice_fields(record)) is not None:
            extract["series"] = _stored(practice)
    if event.rewriting:
        extract["rewriting"] = event.rewriting.model_dump(mode="json", exclude_defaults=True)
    return extract


def _stored(fields: Iterable[Field]) -> list[list[Any]]:
    return [[field.tag, field.indicators, list(map(list, field.subfields))] for field in fields]


def extract_record(extract: Document) -> Record:
    """Rebuild from an extract as much of the record as the rewriting rules read: 008/14-16, 040 $f and the headings."""
    flags = "".join("a" if use in extract["uses"] else "b" for use in ("main", "subject", "series"))
    source = Field("040", "  ", (("f", extract["thesaurus"] or ""),))
    return Record("", (("008", "|" * 14 + flags),), (source, *fields_from_data(extract["fields"])))


def _renamings(event: AuthorityChanged) -> Document:
    """The ids of the place's earlier names, and of the later one to which its subject headings pass."""
    if event.type != "place":
        return {}
    earlier, later = (
        [one.authority for one in event.relations if one.relation == name and one.authority]
        for name in ("predecessor", "successor")
    )
    return {"earlier": earlier, "later": later[0] if len(later) == 1 and is_former_place(event.record) else None}


def _is_revised(stored: Document | None, event: AuthorityChanged) -> bool:
    """A change in the counts of use raises the version and not the revision, and is nothing to a member."""
    if stored is None or stored["revision"] != event.revision:
        return True
    old = stored_authority(stored)
    if old.get("rewriting") != (event.rewriting and event.rewriting.model_dump(mode="json")):
        return True
    return event.type == "place" and _renamings(to_authority(old)) != _renamings(event)


def revised_state(change: Change) -> Document | None:
    """Return what `store_authorised_forms` needs of a change, or None if it is nothing to a member."""
    old, event = change
    if not _is_revised(old, event):
        return None
    merged_into = event.replaced_by[0] if event.status == "merged" and event.replaced_by else None
    return {"live": event.live, "merged_into": merged_into, "extract": extract_of(event), **_renamings(event)}


async def store_authorised_forms(work: UnitOfWork, states: Mapping[str, Document]) -> list[Document]:
    """Take in the states of revised authorities. Returns for the journal a *revision* of each, which has its `id`, and:

    `new`, if it is; `reaches`, if the change reaches its records; `earlier`, the names of a place whose records it
    reaches too; and `stamp`, if it has one of format 1.
    """
    known = await work.get_many(AUTHORISED, states)
    revisions = []
    async for id, state in paced(states.items()):
        old = known.get(id)
        now: Document = state | {"edition": 1}
        revision: Document = {"id": id}
        if old is None:
            revision["new"] = True
        else:
            now |= next_edition(work, id, old, now["extract"])
            if "stamp" in old:
                now["stamp"] = revision["stamp"] = old["stamp"]
            if any(old.get(name) != now.get(name) for name in ("edition", "live", "merged_into", "later")):
                revision["reaches"] = True
        earlier = [*now.get("earlier", ()), *(old or {}).get("earlier", ())]
        if earlier and (old is None or "reaches" in revision):
            revision["earlier"] = earlier
        if now != old:
            work.put(AUTHORISED, id, now)
        revisions.append(revision)
    return revisions


async def ids_reached(reader: Reader, revisions: Sequence[Document]) -> list[str]:
    """Return the ids of the authorities whose records these revisions reach."""
    reaching = [revision["id"] for revision in revisions if "reaches" in revision]
    earlier = {id for revision in revisions for id in revision.get("earlier", ())}
    return [*reaching, *await _with_still_earlier(reader, earlier)]


def next_edition(work: UnitOfWork, id: str, old: Document, extract: Document) -> Document:
    """Return the `edition`, `common` and `particular` of an authority with a new extract, and keep the old extract.

    A merge often changes only what is known of one form. The records that have another are then as they were.
    """
    before, edition = old["extract"], old["edition"]
    now = {"edition": edition, "common": old.get("common", edition), "particular": old.get("particular", {})}
    if before == extract:
        return now
    work.put(FORMER_EDITIONS, f"{id} {edition}", {"extract": before})
    edition += 1
    if _for_all(before) != _for_all(extract):
        return {"edition": edition, "common": edition, "particular": {}}
    keys = (key for name in _FOR_SOME for key in form_keys(before, name) ^ form_keys(extract, name))
    return now | {"edition": edition, "particular": now["particular"] | dict.fromkeys(keys, edition)}


def _for_all(extract: Document) -> Document:
    rewriting = extract.get("rewriting", {})
    return extract | {"rewriting": {name: value for name, value in rewriting.items() if name not in _FOR_SOME}}


def form_keys(extract: Document, name: str) -> frozenset[str]:
    """The conflict keys of the forms that are `vouched`, `reviewed` or `unsettled`."""
    return frozenset(map(conflict_key, fields_from_data(extract.get("rewriting", {}).get(name, ()))))


async def _with_still_earlier(reader: Reader, ids: set[str]) -> set[str]:
    """A record linked to any earlier name of a place may show the latest one."""
    found: set[str] = set()
    while ids:
        found |= ids
        ids = {id for one in (await reader.get_many(AUTHORISED, ids)).values() for id in one.get("earlier", ())} - found
    return found


async def fetch_authorised_forms(reader: Reader, ids: Iterable[str]) -> dict[str, Document]:
    """These authorities and all that they were merged into or renamed as, so far as they have arrived."""
    found: dict[str, Document] = {}
    wanted = set(ids)
    while wanted:
        fetched = await reader.get_many(AUTHORISED, wanted)
        found |= fetched
        wanted = {id for one in fetched.values() if (id := one["merged_into"] or one.get("later"))} - found.keys()
    return found


def survivor(id: str, known: Mapping[str, Document]) -> str:
    """Follow an id through its merges. It stops at a ring, which exists for a moment while an undo arrives."""
    for _ in range(len(known)):
        if id not in known or not known[id]["merged_into"]:
            break
        id = known[id]["merged_into"]
    return id
