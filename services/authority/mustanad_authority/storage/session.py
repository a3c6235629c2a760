"""The names, authorities and records that one unit of work has in hand, and what remains to be done about them."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from mustanad_authority.domain.model import AUTHORITIES, META, NAMES, RECORDS, Authority, LinkedRecord, Name
from mustanad_authority.domain.profiles import Profiles
from mustanad_cataloguing import Policy
from mustanad_contracts.records import RecordChanged
from mustanad_names import Census
from mustanad_runtime.store import Document
from mustanad_runtime.store.unit_of_work import UnitOfWork

T = TypeVar("T")


class Shelf(dict[str, T], Generic[T]):
    """The objects of one collection that have been fetched or made."""

    def __init__(self, work: UnitOfWork, collection: str, kind: Callable[..., T]) -> None:
        super().__init__()
        self._work, self._collection, self._kind = work, collection, kind

    async def fetch(self, keys: Iterable[str]) -> list[T]:
        """Those that exist, once each, in the order asked for."""
        wanted = dict.fromkeys(keys)
        if absent := [key for key in wanted if key not in self]:
            found = await self._work.get_many(self._collection, absent)
            self.update({key: self._kind(**document) for key, document in found.items()})
        return [self[key] for key in wanted if key in self]

    async def one(self, key: str) -> T | None:
        return next(iter(await self.fetch([key])), None)

    def keep(self, key: str) -> T:
        """Save the object as it stands when the work is committed."""
        self._work.put(self._collection, key, vars(self[key]))
        return self[key]


class Regrouping(NamedTuple):
    """A join, merge or parting that the program has made. `groups` and `moved` are as in `history.Change`."""

    action: Literal["join", "merge", "part"]
    groups: dict[str, list[str]]
    moved: list[str]
    pairs: list[tuple[str, str]]
    """The names whose comparison explains it."""


@dataclass
class Agenda:
    """What each step of `reconciling.finish` has to look at. A step adds to the lists of those after it."""

    reformed: set[str] = field(default_factory=set)
    """Names that are new, gone or written otherwise."""
    recontexted: set[str] = field(default_factory=set)
    shared_otherwise: set[str] = field(default_factory=set)
    """Names that another set of libraries now uses, which bears on how far an untrusted record reaches."""
    regroup: set[str] = field(default_factory=set)
    heirs: dict[str, str] = field(default_factory=dict)
    """For a name that has gone, the name most like it."""
    survivors: set[str] = field(default_factory=set)
    """Ids that a cataloguer wants kept where authorities join."""
    regroupings: list[Regrouping] = field(default_factory=list)
    moved_together: list[tuple[str, str, list[str]]] = field(default_factory=list)
    """Two authorities, and the names that passed from the first to the second."""
    renamed: dict[str, str] = field(default_factory=dict)
    """Authorities whose heading has changed, each with the former one."""
    describe: set[str] = field(default_factory=set)
    link: set[str] = field(default_factory=set)
    recount: set[str] = field(default_factory=set)
    propose: set[str] = field(default_factory=set)
    """Names whose edges, decisions or authority changed."""


class Desk:
    def __init__(self, work: UnitOfWork, profiles: Profiles) -> None:
        self.work, self.profiles = work, profiles
        self.now = datetime.now(UTC)
        self.names: Shelf[Name] = Shelf(work, NAMES, Name)
        self.authorities: Shelf[Authority] = Shelf(work, AUTHORITIES, Authority)
        self.records: Shelf[LinkedRecord] = Shelf(work, RECORDS, LinkedRecord)
        self.agenda = Agenda()
        self.spellings: dict[str, Any] = {}
        self.census = Census()
        self.causes: dict[str, set[str]] = {}
        """The contributions that have touched a name, or the authority that it had."""
        self.senders: dict[str, RecordChanged] = {}
        """For each name that has come in, a record that has it."""
        self.attended: Collection[str] = ()
        """The authorities whose changes a cataloguer's entry in the history will cover."""

    async def meta(self, key: str) -> Document:
        """A small document to change in place."""
        document = await self.work.get(META, key) or {}
        self.work.put(META, key, document)
        return document

    async def next_number(self, series: str) -> int:
        counters = await self.meta("counters")
        counters[series] = number = counters.get(series, 0) + 1
        return int(number)

    async def policy(self) -> Policy:
        return Policy.from_data(await self.work.get(META, "policy") or {})

    async def resolve(self, id: str) -> Authority | None:
        """The authority that an id leads to, through merges. It may be a deleted one."""
        authority = await self.authorities.one(id)
        while authority and authority.status == "merged":
            authority = await self.authorities.one(authority.replaced_by[0])
        return authority

    async def members(self, authority: Authority) -> list[Name]:
        return await self.names.fetch(authority.members)
