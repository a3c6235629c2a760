"""The state of the whole file: its generation, and the background passes that bring every source up to date.

A change of rules, word lists or options begins a generation, and one pass files every source again. An override
stays within the generation: a pass files again only the sources that have the heading. A name that proves foreign
raises the overrides' revision too, and its sources are found by an index.

Arrivals are filed in the shards of their keys. The state and the overrides change only with all the shards held.
"""

from dataclasses import replace
from datetime import UTC, datetime

from mustanad_contracts.event import Event
from mustanad_contracts.filing import GenerationBegun
from mustanad_filing import Filer, Profile
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING, Document, Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_sortkey.domain.policy import Policy, heading_key
from mustanad_sortkey.pipeline.arrivals import AuthorityToFile, RecordToFile, arrivals
from mustanad_sortkey.pipeline.foreign import CHANGED, changes_wait, shown_foreign, take_sources_due
from mustanad_sortkey.pipeline.sources import SOURCES, add_to_count, count_sources, file_arrivals, refile

SCOPE = "sources"
OVERRIDES = "overrides"
_STATE, _PASSES = "state", "passes"
_SOURCES_AT_A_TIME = 400
_FIRST_STATE: Document = {
    "generation": 0,
    "rules_version": "",
    "profile": {},
    "overrides_revision": 0,
    # The pass in hand: the last source that it saw, how many that makes, and the overridden headings it looks for.
    "pass": None,
    "waiting": [],
}


class FilingState:
    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self._filer: tuple[Document, Filer] | None = None
        self._overrides: tuple[int, dict[str, str], frozenset[str]] = (0, {}, frozenset())

    async def start(self) -> None:
        """Start filing. The instance that started last decides the rules: older ones wait to be replaced."""
        runtime, state = self.runtime, await self.state()
        if self._filer_for(state["profile"]).version != state["rules_version"]:
            async with runtime.sharded_work(SCOPE) as work:
                await self._begin_if_changed(work, await self.state(work))
        runtime.repeat(_PASSES, self._step, every=5)
        runtime.consume(Consumer("filing", (RecordToFile, AuthorityToFile), self._handle, SCOPE, sharded=True))
        runtime.backlogs.append(self.backlog)

    async def state(self, reader: Reader | None = None) -> Document:
        """Read the stored state."""
        return dict(await (reader or self.runtime.store).get(_STATE, _STATE) or _FIRST_STATE)

    async def policy(self, state: Document) -> Policy:
        """Return the profile and the overrides that are in force."""
        if self._overrides[0] != state["overrides_revision"]:
            pages = self.runtime.store.pages(OVERRIDES)
            forms = {key: override["file_as"] async for page in pages for key, override in page}
            self._overrides = state["overrides_revision"], forms, await shown_foreign(self.runtime.store)
        return Policy(self._filer_for(state["profile"]), *self._overrides[1:])

    async def backlog(self) -> int:
        """About how many sources the passes have still to look at."""
        state = await self.state()
        if not state["pass"] and not state["waiting"]:
            return int(await changes_wait(self.runtime.store))
        sources = await count_sources(self.runtime.store)
        in_hand = max(sources - state["pass"]["seen"], 1) if state["pass"] else 0
        return int(in_hand + (max(sources, 1) if state["waiting"] else 0))

    async def set_profile(self, profile: Profile) -> None:
        """Set the filing profile. If it differs, every source is filed again in a new generation."""
        async with self.runtime.sharded_work(SCOPE) as work:
            await self._begin_if_changed(work, await self.state(work) | {"profile": profile.to_data()})
        self._wake()

    async def set_override(self, heading: str, file_as: str | None, by: str) -> Document | None:
        """Set an override, or with no form remove it. Returns the new one, or the one that was removed."""
        key = heading_key(heading)
        async with self.runtime.sharded_work(SCOPE) as work:
            state, override = await self.state(work), await work.get(OVERRIDES, key)
            if file_as is not None:
                override = {"heading": heading, "file_as": file_as, "by": by, "when": datetime.now(UTC).isoformat()}
                work.put(OVERRIDES, key, override)
            elif override:
                work.delete(OVERRIDES, key)
            else:
                return None
            revision, waiting = state["overrides_revision"] + 1, sorted({*state["waiting"], key})
            work.put(_STATE, _STATE, state | {"overrides_revision": revision, "waiting": waiting})
        self._wake()
        return override

    async def republish(self, after: str | None) -> str | None:
        """Send the generation again, and the rows of the next sources. Returns the last key, or None at the end."""
        async with self.runtime.sharded_work(SCOPE) as work:
            state, policy = await self._in_force(work)
            page = await work.scan(SOURCES, EVERYTHING.after(after), limit=_SOURCES_AT_A_TIME)
            work.emit(_generation_event(state))
            await refile(work, page, policy, state["generation"], resend=True)
        return page[-1][0] if len(page) == _SOURCES_AT_A_TIME else None

    def _wake(self) -> None:
        if loop := self.runtime.loops.get(_PASSES):
            loop.wake()

    def _filer_for(self, profile: Document) -> Filer:
        if self._filer is None or self._filer[0] != profile:
            self._filer = profile, Filer(Profile.from_data(profile))
        return self._filer[1]

    async def _begin_if_changed(self, work: UnitOfWork, state: Document) -> None:
        version = self._filer_for(state["profile"]).version
        if version != state["rules_version"]:
            generation, sources = state["generation"] + 1, await count_sources(work)
            begun: Document | None = {"after": None, "seen": 0, "headings": []} if sources else None
            state = state | {"generation": generation, "rules_version": version, "pass": begun, "carried": sources}
            work.emit(_generation_event(state))
        work.put(_STATE, _STATE, state)

    async def _in_force(self, work: UnitOfWork) -> tuple[Document, Policy]:
        state = await self.state(work)
        policy = await self.policy(state)
        if policy.filer.version != state["rules_version"]:
            raise UnavailableError("another instance of sortkey runs other filing rules: upgrade or restart this one")
        return state, policy

    async def _handle(self, work: UnitOfWork, events: list[Event]) -> None:
        state, policy = await self._in_force(work)
        await file_arrivals(work, arrivals(events), policy, state["generation"])
        if work.writes.get(CHANGED):
            work.on_commit(self._wake)

    async def _step(self) -> bool:
        if not await self.backlog():
            return False
        async with self.runtime.sharded_work(SCOPE) as work:
            state, policy = await self._in_force(work)
            if await changes_wait(work):
                sources = await work.get_many(SOURCES, await take_sources_due(work, _SOURCES_AT_A_TIME))
                policy = replace(policy, foreign=await shown_foreign(work))
                await refile(work, sorted(sources.items()), policy, state["generation"])
                state |= {"overrides_revision": state["overrides_revision"] + 1}
                work.put(_STATE, _STATE, state)
            if not state["pass"] and state["waiting"]:
                state |= {"pass": {"after": None, "seen": 0, "headings": state["waiting"]}, "waiting": []}
            if in_hand := state["pass"]:
                page = await work.scan(SOURCES, EVERYTHING.after(in_hand["after"]), limit=_SOURCES_AT_A_TIME)
                generation, wanted = state["generation"], [set(heading.split()) for heading in in_hand["headings"]]
                due = [(key, one) for key, one in page if one["generation"] < generation or _has_heading(one, wanted)]
                await refile(work, due, policy, generation)
                more = len(page) == _SOURCES_AT_A_TIME
                onward = in_hand | {"after": page[-1][0], "seen": in_hand["seen"] + len(page)} if more else None
                work.put(_STATE, _STATE, state | {"pass": onward})
        return True


async def to_format_2(runtime: Runtime) -> None:
    """Move the count of the sources out of the state, since each shard now adds to one of its own."""
    async with runtime.sharded_work(SCOPE) as work:
        if (state := await work.get(_STATE, _STATE)) and "sources" in state:
            await add_to_count(work, _STATE, state.pop("sources"))
            work.put(_STATE, _STATE, state)


def _generation_event(state: Document) -> GenerationBegun:
    return GenerationBegun(
        version=state["generation"],
        rules_version=state["rules_version"],
        profile=state["profile"],
        carried=state.get("carried", 0),  # Format 1 did not note it.
    )


def _has_heading(source: Document, wanted: list[set[str]]) -> bool:
    """By its words, since an override also reaches a name that is shown with a title before its dates."""
    shown = (set(heading_key(heading).split()) for heading in source["headings"].split("\n"))
    return bool(wanted) and any(words <= heading for heading in shown for words in wanted)
