"""What `mustanad verify` asks of the authority service."""

from collections.abc import AsyncIterator

from mustanad_authority.domain.linked_record import LinkedRecord
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.storage import statistics
from mustanad_authority.storage.collections import AUTHORITIES, META, NAMES, RECORDS, USES
from mustanad_contracts.authorities import AuthorityChanged
from mustanad_runtime.admin.audits import Audit, Entry, Fault, Page, Sums, fingerprint
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import Document, prefix


async def records(runtime: Runtime) -> AsyncIterator[Page]:
    """List each bibliographic record with its version."""
    async for page in runtime.store.pages(RECORDS):
        yield [Entry(key, f"version {record['version']}") for key, record in page]


async def authority_records(runtime: Runtime) -> AsyncIterator[Page]:
    """List a count and checksum of each library's authority records."""
    sums = Sums()
    async for page in runtime.store.pages(NAMES, prefix("r")):
        for _, name in page:
            if name["origin"] == "member":
                sums.add(name["library"], [name["source"], name["version"]])
        yield []
    yield sums.entries()


async def links(runtime: Runtime) -> AsyncIterator[Page]:
    """List each record's links, and check that each leads to its name's authority and is listed under that name."""
    store = runtime.store
    async for page in store.pages(RECORDS):
        held = {key: LinkedRecord.from_document(document) for key, document in page}
        named = [
            (key, record.name_of(heading), link.authority)
            for key, record in held.items()
            for heading, link in zip(record.headings, record.links, strict=True)
            if "name" in heading
        ]
        names = await store.get_many(NAMES, {name for _, name, _ in named})
        uses = await store.get_many(USES, {f"{name}/{key}" for key, name, _ in named})
        followed = {
            (key, id): Name.from_document(names[id]).followed_by(held[key].library)
            for key, id, _ in named
            if id in names
        }
        names |= await store.get_many(NAMES, filter(None, followed.values()))
        rows: Page = []
        for key, name, linked in named:
            if not linked or linked not in (
                names.get(id or "", {}).get("authority") for id in (name, followed.get((key, name)))
            ):
                rows.append(Fault(key, f"is linked to {linked}, which does not have the name {name}"))
            if f"{name}/{key}" not in uses:
                rows.append(Fault(key, f"is not listed under the name {name}"))
        for key, record in held.items():
            if record.links_version:
                rows.append(
                    Entry(key, " ".join(link.authority for link in record.links if link.authority) or "no links")
                )
        yield rows


async def names(runtime: Runtime) -> AsyncIterator[Page]:
    """Check that each name in use belongs to a live authority, and that its counts agree."""
    async for page in runtime.store.pages(NAMES):
        held = [Name.from_document(document) for _, document in page]
        homes = await runtime.store.get_many(AUTHORITIES, {name.authority for name in held if name.authority})
        rows: Page = []
        for name in held:
            home = homes.get(name.authority or "")
            if name.uses > 0 and not (home and Authority.from_document(home).live and name.id in home["members"]):
                rows.append(Fault(name.id, f"is in use, and is no member of a live authority ({name.authority})"))
            spelt = sum(count for spelling in name.spellings.values() for count in spelling["libraries"].values())
            if name.uses != spelt:
                rows.append(Fault(name.id, f"counts {name.uses} uses, and its spellings {spelt}"))
            rows.append(Entry(name.id, name.origin))
        yield rows


async def authorities(runtime: Runtime) -> AsyncIterator[Page]:
    """List each authority's fingerprint, and check its members, its successors and the statistics."""
    store = runtime.store
    tally: Document = {}
    async for page in store.pages(AUTHORITIES):
        held = [Authority.from_document(document) for _, document in page]
        members = await store.get_many(NAMES, {id for one in held if one.live for id in one.members})
        successors = await store.get_many(AUTHORITIES, {id for one in held for id in one.replaced_by})
        rows: Page = []
        for one in held:
            strays = [id for id in one.members if one.live and members.get(id, {}).get("authority") != one.id]
            rows += [Fault(one.id, f"lists the name {id}, which is lost or belongs elsewhere") for id in strays]
            rows += [Fault(one.id, f"leads to {id}, which is lost") for id in one.replaced_by if id not in successors]
            event = AuthorityChanged.model_validate(one.published)
            rows.append(Entry(one.id, f"version {event.version}, {fingerprint(event.model_dump(mode='json'))}"))
            statistics.count_authority(tally, None, one.published)
        yield rows
    kept = (await store.get(META, statistics.TALLY) or {}).get("statuses", {})
    if (counted := tally.get("statuses", {})) != {status: count for status, count in kept.items() if count}:
        yield [Fault("statistics", f"say {kept}, and a count gives {counted}")]


async def holdings(runtime: Runtime) -> AsyncIterator[Page]:
    """List each authority's count of records by library."""
    async for page in runtime.store.pages(AUTHORITIES):
        yield [Entry(id, str(dict(sorted(one["libraries"].items())))) for id, one in page if one["libraries"]]


async def revisions(runtime: Runtime) -> AsyncIterator[Page]:
    """List each authority's revision."""
    async for page in runtime.store.pages(AUTHORITIES):
        yield [Entry(id, f"revision {one['state']['revision']}") for id, one in page]


AUDITS: dict[str, Audit] = {
    "records": records,
    "member-files": authority_records,
    "names": names,
    "authorities": authorities,
    "links": links,
    "holdings": holdings,
    "revisions": revisions,
}
