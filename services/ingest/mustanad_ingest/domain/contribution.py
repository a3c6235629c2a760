"""A contribution: one file from one library, as a job with progress."""

import hashlib
import re
import secrets
import time
from datetime import UTC, datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from mustanad_contracts.records import RecordKind
from mustanad_i18n import Language, Phrase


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

    held_back_translations: dict[Language, str] = {}

    def hold_back(self, reason: Phrase | None) -> None:
        """Note why records were not withdrawn or put back, or with None that nothing stands in the way."""
        self.held_back = reason.en if reason else None
        self.held_back_translations = {"ar": reason.ar, "fa": reason.fa} if reason else {}

    @property
    def harvest_name(self) -> str | None:
        """Format 1 has it only in the name of the file."""
        named = re.fullmatch(r"OAI-PMH (\S+), to page \d+", self.filename) if self.sender == "harvest" else None
        return self.harvest or (named[1] if named else None)

    @property
    def place_in_library(self) -> str:
        return f"{self.library}/{self.id}"


def new_id() -> str:
    """Make a contribution's id. Ids sort by time."""
    return f"c{time.time_ns() // 1000:013x}{secrets.token_hex(2)}"


def without_file(library: str, sender: str, **details: Any) -> Contribution:
    """A contribution that only withdraws records, or puts them back."""
    empty = {"filename": "", "size": 0, "sha256": hashlib.sha256().hexdigest(), "is_read": True}
    return Contribution(id=new_id(), library=library, sender=sender, received=datetime.now(UTC), **empty | details)
