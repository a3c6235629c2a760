"""Which proposals each cataloguer has in hand, and how many each has decided."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from mustanad_runtime.store import Document, Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork

SCOPE = "claims"
"""Claims have a scope of their own, so that asking for work never waits for a load."""
CLAIM_LASTS = timedelta(minutes=30)
_CLAIMS = "claims"
_DECIDED = "decided"


class Claimant(NamedTuple):
    key: str
    holder: str


async def read_claims(reader: Reader, now: datetime) -> dict[Claimant, list[str]]:
    """Return the proposals that each cataloguer has in hand."""
    claims = [row async for page in reader.pages(_CLAIMS) for row in page]
    current = ((key, one) for key, one in claims if datetime.fromisoformat(one["until"]) > now)
    return {Claimant(key, one["holder"]): one["proposals"] for key, one in current}


def claim(work: UnitOfWork, who: Claimant, proposals: Iterable[str], now: datetime) -> None:
    """Put these proposals in a cataloguer's hands, in the place of any that were there."""
    until = (now + CLAIM_LASTS).isoformat()
    work.put(_CLAIMS, who.key, {"holder": who.holder, "proposals": sorted(proposals), "until": until})


async def count_decisions(work: UnitOfWork, who: str, accepted: int, rejected: int, when: str | None = None) -> None:
    """Add to a cataloguer's counts of decided proposals. An undo takes from them, and gives no time."""
    old = await work.get(_DECIDED, who) or {"accepted": 0, "rejected": 0, "last": when}
    counts = {"accepted": old["accepted"] + accepted, "rejected": old["rejected"] + rejected}
    work.put(_DECIDED, who, counts | {"last": when or old["last"]})


async def read_decisions(reader: Reader) -> dict[str, Document]:
    """Return each cataloguer's counts, and the time of the last decision."""
    return {who: counts async for page in reader.pages(_DECIDED) for who, counts in page}
