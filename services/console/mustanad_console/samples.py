"""Recent readings of the services' progress, for the charts. In memory only: Prometheus keeps the long view."""

import asyncio
import logging
import time
from collections import deque
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Any

import httpx
from fastapi import FastAPI

from mustanad_console.api import Api, ApiError, Json

log = logging.getLogger(__name__)

SERVICES = ("ingest", "authority", "sortkey", "search")

_EVERY_SECONDS = 30
_LEAST_SECONDS_APART = 4
_MAX_SAMPLES = 720
_PATIENCE_SECONDS = 5


@dataclass(frozen=True, slots=True)
class Reading:
    """The answers as they are now. None stands for a service that does not answer."""

    services: dict[str, Json]
    statistics: Json


@dataclass(frozen=True, slots=True)
class Sample:
    time: float
    lag: dict[str, int]
    backlog: dict[str, int]
    """Proposals waiting, by library; under "" for the whole catalogue."""
    link_rate: dict[str, float]


def link_rates(statistics: Json) -> dict[str, float]:
    """The part of the links that reach an authority which is established, or which another library uses too."""
    counts = {code: (one["shared_links"], one["links"]) for code, one in statistics["libraries"].items()}
    counts[""] = (sum(shared for shared, _ in counts.values()), sum(links for _, links in counts.values()))
    return {code: shared / links for code, (shared, links) in counts.items() if links}


class Sampler:
    def __init__(self, client: httpx.AsyncClient) -> None:
        self._api = Api(client)
        self.samples: deque[Sample] = deque(maxlen=_MAX_SAMPLES)

    async def read(self) -> Reading:
        """Ask every service for its progress."""
        routes = ["/v1/statistics", *(f"/v1/services/{name}" for name in SERVICES)]
        statistics, *statuses = await asyncio.gather(*map(self._ask, routes))
        reading = Reading(dict(zip(SERVICES, statuses, strict=True)), statistics)
        if not self.samples or time.time() - self.samples[-1].time >= _LEAST_SECONDS_APART:
            self.samples.append(_sample(reading))
        return reading

    async def _ask(self, route: str) -> Json:
        try:
            return await asyncio.wait_for(self._api.get(route), _PATIENCE_SECONDS)
        except (ApiError, TimeoutError):
            return None

    async def run(self) -> None:
        """Take samples until cancelled."""
        while True:
            await asyncio.sleep(_EVERY_SECONDS if self.samples else 2)
            try:
                await self.read()
            except Exception:
                log.exception("cannot sample the services")
                await asyncio.sleep(_EVERY_SECONDS)


def _sample(reading: Reading) -> Sample:
    lag = {name: status["lag"] for name, status in reading.services.items() if status}
    if (statistics := reading.statistics) is None:
        return Sample(time.time(), lag, {}, {})
    backlog = {code: one["proposals"] for code, one in statistics["libraries"].items()}
    return Sample(time.time(), lag, backlog | {"": statistics["proposals"]}, link_rates(statistics))


def keep_sampling(app: FastAPI, client: httpx.AsyncClient) -> None:
    """Sample for as long as the application runs."""
    sampler = app.state.sampler = Sampler(client)
    services_running = app.router.lifespan_context

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[Any]:
        async with services_running(app) as state:
            task = asyncio.create_task(sampler.run())
            try:
                yield state
            finally:
                task.cancel()
                await asyncio.wait([task])

    app.router.lifespan_context = lifespan
