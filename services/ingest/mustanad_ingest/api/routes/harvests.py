"""Registering OAI-PMH repositories, and following their harvests."""

from typing import Annotated

from fastapi import APIRouter, Path, Query
from pydantic import BaseModel

from mustanad_ingest.harvest import harvests
from mustanad_ingest.harvest.addresses import parse_address
from mustanad_ingest.harvest.errors import HarvestError
from mustanad_ingest.harvest.harvester import Harvester
from mustanad_ingest.harvest.harvests import Harvest, Repository
from mustanad_ingest.storage.libraries import find_library
from mustanad_runtime.auth import Caller
from mustanad_runtime.web.dependencies import Admin, Contributor, provided, require_library
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1/harvests", tags=["harvests"])

Harvesting = Annotated[Harvester, provided(Harvester)]
Name = Annotated[
    str,
    Path(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.-]{0,31}$", description="A library may have several.", examples=["main"]),
]


class Harvests(BaseModel):
    results: list[Harvest]


async def _own_library(caller: Caller, harvester: Harvester, library: str) -> str:
    code: str = (await find_library(harvester.runtime.store, library))["code"]
    require_library(caller, code)
    return code


@router.get("")
async def list_harvests(caller: Contributor, harvester: Harvesting) -> Harvests:
    """The harvests of the token's library; for an administrator, all. An address may hold a key, so none is public."""
    found = await harvests.all_harvests(harvester.runtime.store)
    return Harvests(results=[harvest for harvest in found if caller.acts_for(harvest.library)])


@router.put("/{library}/{name}")
async def register_harvest(
    caller: Admin, harvester: Harvesting, library: str, name: Name, repository: Repository
) -> Harvest:
    """Register a repository, or change it. A server harvests a new one at once, unless `every_hours` is 0."""
    code = await _own_library(caller, harvester, library)
    try:
        await harvester.guard.addresses(parse_address(repository.url))
    except HarvestError as error:
        raise ProblemError(422, str(error)) from None
    return await harvests.register(harvester.runtime, code, name, repository)


@router.get("/{library}/{name}")
async def get_harvest(caller: Contributor, harvester: Harvesting, library: str, name: Name) -> Harvest:
    """How far it has got, and why it is waiting or has failed."""
    return await harvests.find(harvester.runtime.store, await _own_library(caller, harvester, library), name)


@router.post("/{library}/{name}/run", status_code=202)
async def run_harvest(
    caller: Contributor,
    harvester: Harvesting,
    library: str,
    name: Name,
    full: Annotated[bool, Query(description="Ask for every record, and withdraw those that do not come.")] = False,
    force: Annotated[bool, Query(description="With `full`: even if that is over a fifth of them.")] = False,
) -> Harvest:
    """Harvest now."""
    return await harvester.run_now(await _own_library(caller, harvester, library), name, full=full, force=force)


@router.delete("/{library}/{name}", status_code=204)
async def remove_harvest(caller: Admin, harvester: Harvesting, library: str, name: Name) -> None:
    """Stop harvesting. The records that it brought stay."""
    await harvests.remove(harvester.runtime, await _own_library(caller, harvester, library), name)
