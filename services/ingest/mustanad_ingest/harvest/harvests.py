"""A registered repository, and how far its harvest has got."""

import secrets
from datetime import UTC, datetime, timedelta
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from mustanad_i18n import tr
from mustanad_ingest.storage.libraries import library_scope
from mustanad_runtime.errors import NotFoundError
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING, Reader, prefix
from mustanad_runtime.store.unit_of_work import UnitOfWork

HARVESTS = "harvests"


class Repository(BaseModel):
    model_config = ConfigDict(extra="forbid")

    url: str = Field(max_length=2000, description="The base URL.", examples=["https://library.invalid/oai"])
    prefix: str | None = Field(None, max_length=100, description="The metadataPrefix. Default: its MARCXML one.")
    set: str | None = Field(None, max_length=500, description="The setSpec. Default: all records.")
    every_hours: float = Field(24, ge=0, le=8784, description="Between harvests. With 0, only when asked.")


class Harvest(Repository):
    model_config = ConfigDict(extra="ignore")

    library: str
    name: str
    state: Literal["idle", "running", "waiting", "failed"] = "idle"
    due: datetime | None = Field(None, description="When the repository is next asked.")
    since: str | None = Field(None, description="The `from` of the next harvest, by the repository's clock.")
    finished: datetime | None = Field(None, description="When a harvest was last completed.")
    failure: str | None = Field(None, description="Why it is waiting, or has failed.")
    pages: int = Field(0, description="In the present or the last harvest.")
    contributions: list[str] = Field([], description="What those pages became; the last 1,000.")
    deleted_record: str | None = Field(
        None, description="What the repository says that it tells of deletions: `no`, `transient` or `persistent`."
    )


class Progress(Harvest):
    """With what only the harvester needs."""

    stamp: str = ""
    """Changed by every save, so that a worker can tell that an administrator has been here meanwhile."""
    began: str | None = None
    """The repository's time when this harvest began: the next `since`."""
    chosen_prefix: str | None = None
    token: str | None = None
    recent_pages: list[str] = []
    attempts: int = 0
    restarts: int = 0
    full: bool = False
    """This harvest asks for everything, so that what does not come has been deleted."""
    force: bool = False
    parts: list[str] = []
    """Every contribution of a full harvest."""

    @property
    def key(self) -> str:
        return f"{self.library}/{self.name}"

    def schedule_next(self, state: Literal["idle", "failed"]) -> None:
        """End this run in a state, and set the time of the next."""
        self.state, self.attempts, self.restarts = state, 0, 0
        self.due = in_seconds(self.every_hours * 3600) if self.every_hours else None


def in_seconds(seconds: float) -> datetime:
    """Return the time so many seconds from now."""
    return datetime.now(UTC) + timedelta(seconds=seconds)


def save(work: UnitOfWork, harvest: Progress) -> None:
    """Store a harvest under a new stamp, by which a worker sees that it has changed."""
    harvest.stamp = secrets.token_hex(8)
    work.put(HARVESTS, harvest.key, harvest.model_dump(mode="json"))


async def find(reader: Reader, library: str, name: str) -> Progress:
    """Read a harvest, or raise `NotFoundError`."""
    found = await reader.get(HARVESTS, f"{library}/{name}")
    if found is None:
        raise NotFoundError(
            tr("{library} has no harvest {name}. An administrator adds one with `mustanad harvest set`.").filled(
                library=library, name=name
            )
        )
    return Progress.model_validate(found)


async def all_harvests(reader: Reader, library: str | None = None) -> list[Progress]:
    """Read the harvests of one library, or of all."""
    span = prefix(f"{library}/") if library else EVERYTHING
    return [Progress.model_validate(found) async for page in reader.pages(HARVESTS, span) for _, found in page]


async def count_failed(reader: Reader) -> int:
    """Count the harvests whose last run failed."""
    return sum(harvest.state == "failed" for harvest in await all_harvests(reader))


async def register(runtime: Runtime, library: str, name: str, repository: Repository) -> Progress:
    """Add a repository to be harvested, or change it.

    Another address, prefix or set starts from the beginning. Another interval alone keeps the place.
    """
    async with runtime.unit_of_work(library_scope(library)) as work:
        old = await work.get(HARVESTS, f"{library}/{name}")
        new = repository.model_dump()
        if old and all(old[part] == new[part] for part in ("url", "prefix", "set")):
            harvest = Progress.model_validate(old | new)
            if harvest.state in ("idle", "failed"):
                harvest.schedule_next(harvest.state)
        else:
            harvest = Progress(library=library, name=name, due=in_seconds(0) if repository.every_hours else None, **new)
        save(work, harvest)
    return harvest


async def request_harvest(runtime: Runtime, library: str, name: str, *, full: bool, force: bool = False) -> Progress:
    """Harvest now. One that is under way goes on as it is, and a wait that the repository asked for is kept."""
    async with runtime.unit_of_work(library_scope(library)) as work:
        harvest = await find(work, library, name)
        under_way = harvest.state in ("running", "waiting")
        if full:
            harvest.since = harvest.began = harvest.token = None
            harvest.full, harvest.force = True, force
        if not under_way:
            harvest.state, harvest.due, harvest.failure = "running", in_seconds(0), None
            harvest.pages, harvest.contributions = 0, []
        if full or not under_way:
            save(work, harvest)
    return harvest


async def remove(runtime: Runtime, library: str, name: str) -> None:
    """Stop harvesting a repository."""
    async with runtime.unit_of_work(library_scope(library)) as work:
        work.delete(HARVESTS, (await find(work, library, name)).key)
