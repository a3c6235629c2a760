"""The background work of harvesting. Pages become contributions in the commit that moves the harvest past them."""

import logging
from collections.abc import AsyncIterator
from functools import partial

from mustanad_ingest.domain.contribution import Contribution, without_file
from mustanad_ingest.harvest import harvests
from mustanad_ingest.harvest.addresses import AddressGuard
from mustanad_ingest.harvest.harvests import HARVESTS, Progress, in_seconds
from mustanad_ingest.harvest.http import fetch
from mustanad_ingest.harvest.pull import pull
from mustanad_ingest.pipeline.workers import WorkerPool
from mustanad_ingest.storage import contributions, uploads
from mustanad_ingest.storage.libraries import library_scope, saved_settings
from mustanad_runtime.store.unit_of_work import UnitOfWork

log = logging.getLogger(__name__)

_WORKERS = 2
_CONTRIBUTIONS_LISTED = 1000


class Harvester:
    def __init__(self, jobs: WorkerPool) -> None:
        self.runtime, self.guard = jobs.runtime, AddressGuard(jobs.settings.harvest_networks)
        self._jobs = jobs
        # A command that opens the data folder for some other purpose must not set off the scheduled harvests.
        self._on_schedule = self.runtime.is_served
        self._asked: set[str] = set()
        self._loops = [self.runtime.repeat(f"harvest-{n}", self._step, every=1) for n in range(_WORKERS)]
        self.runtime.faults["failed_harvests"] = partial(harvests.count_failed, self.runtime.store)

    async def run_now(self, library: str, name: str, *, full: bool, force: bool) -> Progress:
        """Ask for a harvest, and wake the loop that runs it."""
        harvest = await harvests.request_harvest(self.runtime, library, name, full=full, force=force)
        self._asked.add(harvest.key)
        self._loops[0].wake()
        return harvest

    async def _step(self) -> bool:
        if not self._on_schedule and not self._asked:
            return False
        # The one that has waited longest goes first, so a long harvest does not hold up the others.
        due = [
            (own.due, own.key)
            for own in await harvests.all_harvests(self.runtime.store)
            if own.due and self._is_due(own)
        ]
        for _, key in sorted(due):
            async with self.runtime.store.try_lock(f"harvest:{key}") as is_free:
                found = await self.runtime.store.get(HARVESTS, key) if is_free else None
                if found and self._is_due(harvest := Progress.model_validate(found)):
                    await self._advance(harvest)
                    return True
        return False

    def _is_due(self, harvest: Progress) -> bool:
        return bool(harvest.due and harvest.due <= in_seconds(0)) and (self._on_schedule or harvest.key in self._asked)

    async def _advance(self, harvest: Progress) -> None:
        runtime, library = self.runtime, harvest.library
        pages = await pull(harvest, partial(fetch, guard=self.guard))
        if harvest.state == "running":
            harvest.due = in_seconds(0)
        contribution = None
        if pages:
            filename = f"OAI-PMH {harvest.name}, to page {harvest.pages}"
            settings = await saved_settings(runtime.store, library)
            contribution = await contributions.store_file(
                runtime, library, filename, "harvest", _joined(pages), settings
            )
            contribution.harvest = harvest.name
        async with runtime.unit_of_work(library_scope(library)) as work:
            current = (await work.get(HARVESTS, harvest.key) or {}).get("stamp") == harvest.stamp
            if current and contribution:
                _enqueue(work, harvest, contribution)
            if current and harvest.full and harvest.state == "idle":
                await _withdraw_the_rest(work, harvest)
            if current:
                harvests.save(work, harvest)
        if contribution and not current:
            await uploads.discard(runtime, contribution.id)
        self._jobs.wake()
        if harvest.state == "failed":
            log.warning("the harvest has failed", extra={"harvest": harvest.key, "reason": harvest.failure})


def _enqueue(work: UnitOfWork, harvest: Progress, contribution: Contribution) -> None:
    contributions.enqueue(work, contribution)
    harvest.contributions = [*harvest.contributions, contribution.id][-_CONTRIBUTIONS_LISTED:]
    harvest.parts += [contribution.id] * harvest.full


async def _withdraw_the_rest(work: UnitOfWork, harvest: Progress) -> None:
    """A set, or one harvest of several, is not all that the library has."""
    is_part = bool(harvest.set) or len(await harvests.all_harvests(work, harvest.library)) > 1
    if parts := harvest.parts:
        closing = without_file(harvest.library, "harvest", replace_all=True, force=harvest.force)
        closing.together_with, closing.harvest, closing.only_harvested = list(parts), harvest.name, is_part
        _enqueue(work, harvest, closing)
    harvest.full, harvest.force, harvest.parts = False, False, []


async def _joined(pages: list[bytes]) -> AsyncIterator[bytes]:
    for page in pages:
        yield page
