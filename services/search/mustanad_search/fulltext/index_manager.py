"""Keeps this replica's text index in step with the topic, and builds a new one beside it when it is needed."""

import asyncio
import logging
import secrets
import shutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from pydantic import BaseModel, ValidationError

from mustanad_contracts.event import Event, newest
from mustanad_i18n import tr
from mustanad_runtime.bus import Offsets
from mustanad_runtime.errors import NotReadyError, SetupError, UnavailableError
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_search.fulltext.documents import LAYOUT, AuthorityToIndex
from mustanad_search.fulltext.index import IndexDamagedError, Snapshot, TextIndex

log = logging.getLogger(__name__)

#: How far each replica's index had got when its offsets were committed, and the rebuild last asked for.
INDEXES = "text-indexes"
_WANTED, _LOOP = "wanted", "text-index"
_POLL_SECONDS = 2
_BUILDING_POLL_SECONDS = 0.05
_WAIT_SECONDS = 3
_TOPICS = [AuthorityToIndex.topic.name]


class _Label(BaseModel):
    """The file beside an index that says what it is."""

    layout: str
    generation: int
    complete: bool = False


@dataclass(slots=True)
class ManagedIndex:
    """An index and the consumer that feeds it."""

    name: str
    """Also the name of its consumer, so that a new index reads the topic from the start."""
    index: TextIndex
    generation: int
    goals: list[Offsets] = field(default_factory=list)


class IndexManager:
    """Holds the live index and, during a rebuild, the one that will replace it."""

    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._folder = runtime.folder / "index"
        self._ready = asyncio.Event()
        self._damaged: set[str] = set()
        self.live: ManagedIndex | None = None
        self.building: ManagedIndex | None = None

    async def start(self) -> None:
        """Reopen the indexes in the folder, remove those that cannot be used, and begin one if none is left."""
        found = [(await self._reopen(folder), folder) for folder in sorted(self._folder.glob("text-*"))]
        for opened, folder in sorted(found, key=lambda pair: -pair[0][0].generation if pair[0] else 0):
            if opened and opened[1] and not self.live:
                self.live = self._follow(opened[0])
                self._ready.set()
            elif opened and not opened[1] and not self.building:
                self.building = self._follow(opened[0])
            else:
                await self._remove(folder)
        if not self.live and not self.building:
            self._begin(await self.wanted_generation())
        self._runtime.repeat(_LOOP, self._step, every=_POLL_SECONDS)
        self._runtime.backlogs.append(self._backlog)
        self._runtime.readiness.append(lambda: None if self.live else "the text index is being built")

    async def close(self) -> None:
        """Stop the consumers and close the indexes."""
        for managed in filter(None, (self.live, self.building)):
            await self._release(managed)

    @asynccontextmanager
    async def snapshot(self) -> AsyncIterator[Snapshot]:
        """Give the live index for reading, or raise `NotReadyError`. A half-built one would give wrong answers."""
        if not self.live:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._ready.wait(), _WAIT_SECONDS)
        if live := self.live:
            try:
                yield live.index.snapshot
                return
            except IndexDamagedError as error:
                self._report_damage(live.name, error)
        raise NotReadyError(tr("The text index is being built. Try again shortly."))

    async def wanted_generation(self) -> int:
        """The generation that every replica's index should have."""
        document = await self._runtime.store.get(INDEXES, _WANTED)
        return int(document["generation"]) if document else 1

    async def request_rebuild(self) -> None:
        """Ask every replica, through the store, to build a new index."""
        async with self._runtime.unit_of_work(INDEXES) as work:
            work.put(INDEXES, _WANTED, {"generation": await self.wanted_generation() + 1})
        self._wake()

    def _wake(self) -> None:
        if loop := self._runtime.loops.get(_LOOP):
            loop.wake()

    async def _reopen(self, folder: Path) -> tuple[ManagedIndex, bool] | None:
        try:
            label = _Label.model_validate_json((folder / "label.json").read_bytes())
            if label.layout != LAYOUT:
                raise IndexDamagedError(f"it has layout {label.layout}, and this version needs {LAYOUT}")
            index = TextIndex(folder, create=False)
            noted = await self._runtime.store.get(INDEXES, folder.name)
            if (index.stamp < noted["stamp"]) if noted else index.snapshot.size:
                raise IndexDamagedError("it is an old copy, or that of another catalogue")
        except (OSError, ValidationError, KeyError) as error:
            log.warning("the text index will be rebuilt", extra={"index": folder.name, "reason": str(error)})
            return None
        return ManagedIndex(folder.name, index, label.generation), label.complete

    def _begin(self, generation: int) -> None:
        name = f"text-{secrets.token_hex(6)}"
        managed = ManagedIndex(name, TextIndex(self._folder / name, create=True), generation)
        self._label(managed, complete=False)
        self.building = self._follow(managed)

    def _label(self, managed: ManagedIndex, *, complete: bool) -> None:
        draft = managed.index.folder / "label.new"
        draft.write_text(_Label(layout=LAYOUT, generation=managed.generation, complete=complete).model_dump_json())
        draft.replace(draft.with_suffix(".json"))

    def _follow(self, managed: ManagedIndex) -> ManagedIndex:
        async def handle(work: UnitOfWork, events: list[Event]) -> None:
            try:
                await managed.index.apply({id: event.part for id, event in newest(events, AuthorityToIndex).items()})
            except IndexDamagedError as error:
                self._report_damage(managed.name, error)
                raise
            work.put(INDEXES, managed.name, {"stamp": managed.index.stamp})

        self._runtime.consume(Consumer(managed.name, (AuthorityToIndex,), handle, scope=f"index:{managed.name}"))
        return managed

    def _report_damage(self, name: str, error: Exception) -> None:
        if name not in self._damaged:
            log.error("the text index is damaged and will be rebuilt", extra={"index": name, "reason": str(error)})
            self._damaged.add(name)
            self._wake()

    def _is_outdated(self, wanted: int) -> bool:
        return not self.live or self.live.generation < wanted or self.live.name in self._damaged

    async def _backlog(self) -> int:
        return int(bool(self.building) or self._is_outdated(await self.wanted_generation()))

    async def _step(self) -> bool:
        wanted = await self.wanted_generation()
        if (damaged := self.building) and damaged.name in self._damaged:
            self.building = None
            await self._retire(damaged)
        if not self.building and self._is_outdated(wanted):
            self._begin(wanted)
        if not (new := self.building):
            return False
        if await self._has_caught_up(new):
            self._label(new, complete=True)
            old, self.live = self.live, new
            self._ready.set()
            try:
                if old:
                    await self._retire(old)
            finally:
                self.building = None
        else:
            await asyncio.sleep(_BUILDING_POLL_SECONDS)
        return True

    async def _has_caught_up(self, managed: ManagedIndex) -> bool:
        """With the events that there were at the start, and then with those that came meanwhile."""
        bus = self._runtime.bus
        positions = await bus.positions(f"{self._runtime.name}.{managed.name}", _TOPICS)
        while not managed.goals or all(positions.get(part, 0) >= end for part, end in managed.goals[-1].items()):
            if len(managed.goals) == 2:
                return True
            managed.goals.append(await bus.ends(_TOPICS))
        return False

    async def _release(self, managed: ManagedIndex) -> None:
        if managed.name in self._runtime.loops:
            await self._runtime.stop(managed.name)
        await managed.index.close()

    async def _retire(self, managed: ManagedIndex) -> None:
        await self._release(managed)
        await self._remove(managed.index.folder)

    async def _remove(self, folder: Path) -> None:
        await asyncio.to_thread(shutil.rmtree, folder, ignore_errors=True)
        async with self._runtime.unit_of_work(f"index:{folder.name}") as work:
            work.delete(INDEXES, folder.name)
        try:
            await self._runtime.bus.delete_group(f"{self._runtime.name}.{folder.name}")
        except (UnavailableError, SetupError) as error:  # Kafka itself forgets an idle group in the end.
            log.warning("an old index's consumer group stays", extra={"index": folder.name, "reason": str(error)})
