"""A contribution: one file from one library, as a job with progress."""

import hashlib
import re
import secrets
import time
from collections.abc import AsyncIterable
from datetime import UTC, datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from mustanad_contracts.records import RecordKind
from mustanad_ingest import uploads
from mustanad_ingest.reading_settings import ReadingSettings
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import EVERYTHING, Reader, prefix
from mustanad_runtime.store.unit_of_work import UnitOfWork
from mustanad_runtime.web.problems import ProblemError

CONTRIBUTIONS = uploads.CONTRIBUTIONS
BY_LIBRARY = "contributions_by_library"
QUEUE = "queue"


class ContributionView(BaseModel):
    model_config = ConfigDict(title="Contribution")

    id: str
    library: str
    filename: str = Field(description="Empty, unless the token acts for the library.")
    size: int
    sha256: str
    sender: str
    received: datetime
    settings: dict[str, Any] = Field({}, description="The reading settings by which it is read.")
    finished: datetime | None = None
    state: Literal["queued", "running", "done", "failed"] = "queued"
    failure: str | None = Field(None, description="Why the file could not be read to its end. What came before stays.")
    progress: float = Field(0, description="The part of the file that has been read, from 0 to 1.")
    records: int = Field(0, description="The sum of accepted, unchanged and rejected.")
    accepted: int = 0
    unchanged: int = 0
    rejected: int = 0
    withdrawn: int = Field(0, description="Accepted records that withdraw an earlier one.")
    warnings: int = Field(0, description="Errors and warnings on the records that were not rejected.")
    headings: int = Field(0, description="The headings of the accepted records.")
    replaced: int = Field(0, description="Accepted records that take the place of a live one.")
    action: Literal["load", "revert", "remove"] = Field("load", description="Only a load has a file.")
    reverts: str | None = Field(None, description="The contribution that this one takes back.")
    reverted_by: str | None = None
    left: int = Field(0, description="Records that a revert leaves, because they have been changed since.")
    replace_all: bool = Field(False, description="Records of its kinds that it lacks are withdrawn.")
    force: bool = False
    together_with: list[str] = Field([], description="Earlier contributions that are part of the same whole.")
    cut_short: bool = Field(False, description="The file ends without closing, or in a stub.")
    held_back: str | None = Field(None, description="Why records that were to be withdrawn or put back were not.")


class Contribution(ContributionView):
    """With what only the job needs."""

    is_read: bool = False
    kinds: list[RecordKind] = []
    unreadable: int = 0
    ends_unreadable: bool = False
    withdrawing: bool = False
    harvest: str | None = None
    only_harvested: bool = False
    """With `replace_all`: only the records that `harvest` brought may be withdrawn."""

    @property
    def harvest_name(self) -> str | None:
        """Format 1 has it only in the name of the file."""
        named = re.fullmatch(r"OAI-PMH (\S+), to page \d+", self.filename) if self.sender == "harvest" else None
        return self.harvest or (named[1] if named else None)

    @property
    def place_in_library(self) -> str:
        return f"{self.library}/{self.id}"


def new_id() -> str:
    """Ids sort by time."""
    return f"c{time.time_ns() // 1000:013x}{secrets.token_hex(2)}"


async def store(
    runtime: Runtime, library: str, filename: str, sender: str, body: AsyncIterable[bytes], settings: ReadingSettings
) -> Contribution:
    """Store a file, which is not a contribution until it has been queued."""
    id = new_id()
    size, sha256 = await uploads.save(runtime, id, body)
    return Contribution(
        id=id,
        library=library,
        filename=filename,
        size=size,
        sha256=sha256,
        sender=sender,
        received=datetime.now(UTC),
        settings=settings.model_dump(exclude_none=True),
    )


def without_file(library: str, sender: str, **details: Any) -> Contribution:
    """A contribution that only withdraws records, or puts them back."""
    empty = {"filename": "", "size": 0, "sha256": hashlib.sha256().hexdigest(), "is_read": True}
    return Contribution(id=new_id(), library=library, sender=sender, received=datetime.now(UTC), **empty | details)


def enqueue(work: UnitOfWork, contribution: Contribution) -> None:
    """In the library's scope. Once that is committed, the file will be loaded whatever happens to the process."""
    save(work, contribution)
    work.put(BY_LIBRARY, contribution.place_in_library, {"id": contribution.id})
    work.put(QUEUE, contribution.place_in_library, {"id": contribution.id, "library": contribution.library})


def save(work: UnitOfWork, contribution: Contribution) -> None:
    work.put(CONTRIBUTIONS, contribution.id, contribution.model_dump(mode="json"))


async def find(reader: Reader, id: str) -> Contribution:
    found = await reader.get(CONTRIBUTIONS, id)
    if found is None:
        raise ProblemError(404, f"There is no contribution {id}.")
    return Contribution.model_validate(found)


async def newest_first(
    reader: Reader, library: str | None, unfinished: bool, cursor: str | None, limit: int
) -> tuple[list[Contribution], str | None]:
    """A page, and the cursor of the next. Unfinished ones come library by library."""
    collection = QUEUE if unfinished else BY_LIBRARY if library else CONTRIBUTIONS
    span = prefix(f"{library}/") if library else EVERYTHING
    rows = await reader.scan(collection, span.before(cursor), limit=limit + 1, reverse=True)
    ids = [row["id"] for _, row in rows[:limit]]
    found = await reader.get_many(CONTRIBUTIONS, ids)
    return [Contribution.model_validate(found[id]) for id in ids], rows[limit - 1][0] if len(rows) > limit else None
