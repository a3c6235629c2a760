"""The names, authorities and records that one unit of work has in hand, and what remains to be done about them."""

from collections.abc import Collection, Iterable
from datetime import UTC, datetime

from mustanad_authority.domain.linked_record import LinkedRecord
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.domain.profiles import ProfileCache
from mustanad_authority.storage.collections import AUTHORITIES, META, NAMES, RECORDS
from mustanad_authority.storage.heading_index import HeadingIndex
from mustanad_authority.storage.pending import PendingWork
from mustanad_authority.storage.reference_files import read_entities
from mustanad_authority.storage.repository import Repository
from mustanad_cataloguing import Policy
from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_contracts.records import RecordChanged
from mustanad_marc.record import Record
from mustanad_names import Census
from mustanad_runtime.store import Document
from mustanad_runtime.store.unit_of_work import UnitOfWork


class Session:
    """What every step and command works on: a unit of work, its repositories, and the pending work."""

    def __init__(self, work: UnitOfWork, profiles: ProfileCache) -> None:
        self.work, self.memo, self.profiles = work, work.memo, profiles
        self.now = datetime.now(UTC)
        self.names: Repository[Name] = Repository(work, NAMES, Name.from_document)
        self.authorities: Repository[Authority] = Repository(work, AUTHORITIES, Authority.from_document)
        self.records: Repository[LinkedRecord] = Repository(work, RECORDS, LinkedRecord.from_document)
        self.headings = HeadingIndex(work)
        self.pending = PendingWork()
        self.spellings: dict[str, dict[str, int]] = {}
        """The learned spellings that have been fetched for comparing names."""
        self.census = Census()
        self.entities: dict[str, ReferenceEntity] = {}
        """The entities of reference files that have been fetched."""
        self.causes: dict[str, set[str]] = {}
        """The contributions that have touched a name, or the authority that it had."""
        self.senders: dict[str, RecordChanged] = {}
        """For each name that has come in, a record that has it."""
        self.attended: Collection[str] = ()
        """The authorities whose changes a cataloguer's entry in the history will cover."""

    async def meta(self, key: str) -> Document:
        """Return a small document that is saved with the work, for changing in place."""
        document = await self.work.get(META, key) or {}
        self.work.put(META, key, document)
        return document

    async def next_number(self, series: str) -> int:
        """Take the next number of a series."""
        counters = await self.meta("counters")
        counters[series] = number = counters.get(series, 0) + 1
        return int(number)

    async def policy(self) -> Policy:
        """Read the cataloguing policy."""
        return Policy.from_data(await self.work.get(META, "policy") or {})

    async def resolve(self, id: str) -> Authority | None:
        """Follow an id through any merges to its authority, which may be a deleted one."""
        authority = await self.authorities.get(id)
        while authority and authority.status == "merged":
            authority = await self.authorities.get(authority.replaced_by[0])
        return authority

    def record_of(self, id: str) -> Record:
        """Return a fetched authority's MARC record: its draft if it has just been composed, else the published one."""
        draft = self.pending.drafts.get(id)
        return draft.record if draft else self.authorities[id].record

    async def fetch_entities(self, ids: Iterable[str]) -> None:
        """Read into `entities` those of these reference entities that exist."""
        if absent := {id for id in ids if id not in self.entities}:
            self.entities |= await read_entities(self.work, absent)

    async def members(self, authority: Authority) -> list[Name]:
        """Fetch an authority's names."""
        return await self.names.fetch(authority.members)
