"""Running counts for operators. Each change takes away what the old state counted for, and adds the new."""

from collections.abc import Iterable

from pydantic import BaseModel, Field

from mustanad_authority.domain.state import AuthorityState
from mustanad_authority.storage.collections import META
from mustanad_authority.storage.session import Session
from mustanad_contracts.authorities import LIVE
from mustanad_runtime.store import Document

TALLY = "tally"


class LibraryFigures(BaseModel):
    links: int = Field(0, description="Pairs of one of its records and an authority.")
    shared_links: int = Field(0, description="Those whose authority is established, or used by another library too.")
    authorities: int = 0
    proposals: int = 0


class Statistics(BaseModel):
    statuses: dict[str, int] = Field({}, description="Authorities by status.")
    types: dict[str, int] = Field({}, description="Live authorities by type.")
    proposals: int = Field(0, description="Waiting for review.")
    libraries: dict[str, LibraryFigures] = {}


async def statistics(session: Session) -> Statistics:
    """Read the running counts."""
    return Statistics.model_validate(await session.work.get(META, TALLY) or {})


async def library_code(session: Session, code: str) -> str:
    """A library's code as it was registered, from any case."""
    return next((known for known in (await statistics(session)).libraries if known.casefold() == code.casefold()), code)


def _add(counts: Document, name: str, amount: int) -> None:
    counts[name] = counts.get(name, 0) + amount


def _library(tally: Document, code: str) -> Document:
    found: Document = tally.setdefault("libraries", {}).setdefault(code, {})
    return found


def count_authority(tally: Document, old: AuthorityState | None, new: AuthorityState) -> None:
    """Update the counts for an authority that goes from one state to another."""
    for state, sign in ((old, -1), (new, 1)):
        if state:
            _add(tally.setdefault("statuses", {}), state["status"], sign)
        if state and state["status"] in LIVE:
            _add(tally.setdefault("types", {}), state["type"], sign)
            shared = state["status"] == "established" or len(state["libraries"]) > 1
            for code, records in state["libraries"].items():
                figures = _library(tally, code)
                _add(figures, "authorities", sign)
                _add(figures, "links", sign * records)
                _add(figures, "shared_links", sign * records * shared)


def count_proposal(tally: Document, libraries: Iterable[str], sign: int) -> None:
    """Count a proposal in, with a `sign` of 1, or out, with -1."""
    _add(tally, "proposals", sign)
    for code in libraries:
        _add(_library(tally, code), "proposals", sign)
