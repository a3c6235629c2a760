"""The state of the whole file: its generation, and the background passes that bring every source up to date.

A change of rules, word lists or options begins a generation, and one pass files every source again. An override
stays within the generation: a pass files again only the sources that have the heading.
"""

from datetime import UTC, datetime

from mustanad_contracts.authorities import AuthorityChanged
from mustanad_contracts.event import Event
from mustanad_contracts.filing import GenerationBegun
from mustanad_contracts.records import RecordChanged
from mustanad_filing import Filer, Profile
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING, Document, Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_sortkey.domain.policy import Policy, heading_key
from mustanad_sortkey.pipeline.sources import SOURCES, arrivals, file_arrivals, refile

OVERRIDES = "overrides"
_STATE = "state"
_SOURCES_AT_A_TIME = 400
_FIRST_STATE: Document = {
    "generation": 0,
    "rules_version": "",
    "profile": {},
    "sources": 0,
    "overrides_revision": 0,
    # The pass in hand: the last source that it saw, how many that makes, and the overridden headings it looks for.
    "pass": None,
    "waiting": [],
}


class FilingState:
    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self._started = False
        self._filer: tuple[Document, Filer] | None = None
        self._overrides: tuple[int, dict[str, str]] = (0, {})
        self._loop = runtime.repeat("passes", self._step, every=5)
        runtime.consume(Consumer("filing", (RecordChanged, AuthorityChanged), self._handle))
        runtime.backlogs.append(self.backlog)

    async def state(self, reader: Reader | None = None) -> Document:
        """Read the stored state."""
        return dict(await (reader or self.runtime.store).get(_STATE, _STATE) or _FIRST_STATE)

    async def policy(self, state: Document) -> Policy:
        """Return the profile and the overrides that are in force."""
        if self._overrides[0] != state["overrides_revision"]:
            pages = self.runtime.store.pages(OVERRIDES)
            forms = {key: override["file_as"] async for page in pages for key, override in page}
            self._overrides = state["overrides_revision"], forms
        return Policy(self._filer_for(state["profile"]), self._overrides[1])

    async def backlog(self) -> int:
        """About how many sources the passes have still to look at."""
        state = await self.state()
        in_hand = max(state["sources"] - state["pass"]["seen"], 1) if state["pass"] else 0
        return int(in_hand + (state["sources"] if state["waiting"] else 0) + (not self._started))

    async def set_profile(self, profile: Profile) -> None:
        """Set the filing profile. If it differs, every source is filed again in a new generation."""
        async with self.runtime.unit_of_work() as work:
            self._begin_if_changed(work, await self.state(work) | {"profile": profile.to_data()})
        self._loop.wake()

    async def set_override(self, heading: str, file_as: str | None, by: str) -> Document | None:
        """Set an override, or with no form remove it. Returns the new one, or the one that was removed."""
        key = heading_key(heading)
        async with self.runtime.unit_of_work() as work:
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
        self._loop.wake()
        return override

    async def republish(self, work: UnitOfWork, sources: list[tuple[str, Document]]) -> None:
        """Send the generation again, and the rows of these sources."""
        state, policy = await self._ready(work)
        work.emit(_generation_event(state))
        await refile(work, sources, policy, state["generation"], resend=True)

    def _filer_for(self, profile: Document) -> Filer:
        if self._filer is None or self._filer[0] != profile:
            self._filer = profile, Filer(Profile.from_data(profile))
        return self._filer[1]

    def _begin_if_changed(self, work: UnitOfWork, state: Document) -> Document:
        version = self._filer_for(state["profile"]).version
        if version != state["rules_version"]:
            generation = state["generation"] + 1
            begun: Document | None = {"after": None, "seen": 0, "headings": []} if state["sources"] else None
            state = state | {"generation": generation, "rules_version": version, "pass": begun}
            state["carried"] = state["sources"]
            work.emit(_generation_event(state))
        work.put(_STATE, _STATE, state)
        return state

    async def _ready(self, work: UnitOfWork) -> tuple[Document, Policy]:
        """The instance that started last decides the rules. In an upgrade, the older ones wait to be replaced."""
        state = await self.state(work)
        if not self._started:
            state = self._begin_if_changed(work, state)
            work.on_commit(lambda: setattr(self, "_started", True))
        policy = await self.policy(state)
        if policy.filer.version != state["rules_version"]:
            raise UnavailableError("another instance of sortkey runs other filing rules: upgrade or restart this one")
        return state, policy

    async def _handle(self, work: UnitOfWork, events: list[Event]) -> None:
        state, policy = await self._ready(work)
        if new := await file_arrivals(work, arrivals(events), policy, state["generation"]):
            work.put(_STATE, _STATE, state | {"sources": state["sources"] + new})

    async def _step(self) -> bool:
        if not await self.backlog():
            return False
        async with self.runtime.unit_of_work() as work:
            state, policy = await self._ready(work)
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
