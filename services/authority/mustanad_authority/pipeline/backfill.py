"""Background passes over the whole file: after a change of policy or of the matching rules, and as it grows."""

from collections.abc import Callable, Iterable
from functools import partial

from mustanad_authority.domain import extraction
from mustanad_authority.domain.model import Name
from mustanad_authority.pipeline.authority_file import AuthorityFile
from mustanad_authority.storage import candidate_index, census
from mustanad_authority.storage.collections import META, NAMES
from mustanad_authority.storage.libraries import store_libraries, trust_by_library
from mustanad_authority.storage.session import Session
from mustanad_contracts.access import LibraryChanged
from mustanad_contracts.event import Event
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.record import Record
from mustanad_names import INDEX_VERSION
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.store import EVERYTHING, prefix
from mustanad_runtime.store.unit_of_work import UnitOfWork

RECOMPARE = "recompare"
REFERENCES = "references"
RESCORE = "rescore"
TRUST = "trust"
_PASSES = "passes"
_PER_STEP = 500
LOOP = "upkeep"


async def start(file: AuthorityFile) -> None:
    """Start the background loop, and begin a pass if the matching rules have changed since the file was indexed."""
    runtime = file.runtime
    if (await runtime.store.get(META, "index") or {}).get("version") != INDEX_VERSION:
        async with file.write_session() as session:
            (await session.meta("index"))["version"] = INDEX_VERSION
            if await session.work.scan(NAMES, limit=1):
                begin_pass(session.work, NAMES)
                begin_pass(session.work, RECOMPARE)
    loop = runtime.repeat(LOOP, partial(_step, file), every=5)
    runtime.consume(Consumer("libraries", (LibraryChanged,), partial(_on_libraries, loop.wake)))
    runtime.backlogs.append(lambda: runtime.store.count(_PASSES))


def begin_pass(work: UnitOfWork, kind: str) -> None:
    """Begin a pass over the file.

    `NAMES` indexes every name again, `RECOMPARE` compares them again, `RESCORE` does so only for the pairs that have an
    edge, `TRUST` applies each library's trust to its records, `REFERENCES` seeks every name in the reference files, and
    `AUTHORITIES` composes every authority.
    """
    work.put(_PASSES, kind, {"after": None})


async def _step(file: AuthorityFile) -> bool:
    """Passes are taken in the order of their keys, so that all names are indexed again before any is compared."""
    if not await file.runtime.store.scan(_PASSES, limit=1):
        return await _rescore_if_doubled(file)
    async with file.write_session() as session:
        for kind, progress in await session.work.scan(_PASSES, limit=1):
            collection = NAMES if kind in (RECOMPARE, REFERENCES, RESCORE, TRUST) else kind
            span = prefix("r") if kind == TRUST else EVERYTHING
            rows = await session.work.scan(collection, span.after(progress["after"]), limit=_PER_STEP)
            ids = [id for id, _ in rows]
            if kind == NAMES:
                await candidate_index.index_names(session, await session.names.fetch(ids))
                await census.update_busy_names(session, await session.names.fetch(ids))
            elif kind == TRUST:
                await _apply_trust(session, await session.names.fetch(ids))
            elif kind == REFERENCES:
                session.pending.to_match.update(ids)
            elif kind == RESCORE:
                session.pending.changed_contexts.update(id for id, name in rows if name.get("edges"))
            elif kind == RECOMPARE:
                _extract_again(session, await session.names.fetch(ids))
            else:
                session.pending.to_recompose.update(ids)
            if len(ids) < _PER_STEP:
                session.work.delete(_PASSES, kind)
            else:
                session.work.put(_PASSES, kind, {"after": ids[-1]})
    return True


async def _rescore_if_doubled(file: AuthorityFile) -> bool:
    """A larger catalogue has more namesakes. A pair with no edge is too unlike for their number to matter."""
    if doubled := await census.has_doubled(file.runtime.store):
        async with file.write_session() as session:
            await census.save_size(session)
            begin_pass(session.work, RESCORE)
    return doubled


async def _on_libraries(wake: Callable[[], object], work: UnitOfWork, events: list[Event]) -> None:
    if await store_libraries(work, events) and await work.scan(NAMES, prefix("r"), limit=1):
        begin_pass(work, TRUST)
        work.on_commit(wake)


async def _apply_trust(session: Session, records: Iterable[Name]) -> None:
    trust = await trust_by_library(session.work)
    for name in records:
        if name.trusted != trust.get(name.library, name.trusted):
            name.trusted = not name.trusted
            session.names.save(name.id)
            session.pending.changed_names.add(name.id)


def _extract_again(session: Session, names: Iterable[Name]) -> None:
    for name in names:
        if name.record:
            extraction.set_record(name, Record.from_data(name.record))
        elif not name.followed and any(one.startswith(OWN_CODE.lower() + ":") for one in name.identifiers):
            name.followed = [id for id, decision in name.decisions.items() if decision == "same"][:2]
        session.names.save(name.id)
        if name.active:
            session.pending.changed_names.add(name.id)
