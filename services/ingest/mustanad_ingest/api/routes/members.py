"""Libraries and tokens."""

from fastapi import APIRouter
from pydantic import BaseModel, Field

from mustanad_contracts.access import Role
from mustanad_i18n import tr
from mustanad_ingest.api.dependencies import Ingest
from mustanad_ingest.domain.contribution import ContributionView, without_file
from mustanad_ingest.harvest.harvests import HARVESTS, all_harvests
from mustanad_ingest.storage import contributions, libraries, tokens
from mustanad_ingest.storage.libraries import LIBRARIES, Library, LibraryCode, LibraryName
from mustanad_ingest.storage.tokens import IssuedToken, TokenDetails, TokenRequest
from mustanad_runtime.web.dependencies import Admin, Contributor, require_library
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1", tags=["libraries and tokens"])


class LibraryChanges(BaseModel):
    name: LibraryName | None = None
    trusted: bool | None = None
    publishes_private: bool | None = Field(None, description="The one thing that the library's own token may change.")


class Registration(BaseModel):
    name: LibraryName
    code: LibraryCode
    trusted: bool = Field(False, description="Its authority records act on other libraries' headings without review.")


class Libraries(BaseModel):
    results: list[Library]


class Tokens(BaseModel):
    results: list[TokenDetails]


class Identity(BaseModel):
    holder: str
    role: Role
    library: str | None


@router.get("/libraries")
async def list_libraries(ingest: Ingest) -> Libraries:
    """The member libraries."""
    store = ingest.runtime.store
    found = [library async for page in store.pages(LIBRARIES) for _, library in page]
    return Libraries(results=await libraries.with_tallies(store, found))


@router.post("/libraries", status_code=201)
async def register_library(_: Admin, ingest: Ingest, registration: Registration) -> Library:
    """Register a member library."""
    return await libraries.register(ingest.runtime, registration.code, registration.name, trusted=registration.trusted)


@router.get("/libraries/{code}")
async def get_library(ingest: Ingest, code: str) -> Library:
    """One library."""
    store = ingest.runtime.store
    return (await libraries.with_tallies(store, [await libraries.find_library(store, code)]))[0]


@router.patch("/libraries/{code}")
async def rename_library(caller: Contributor, ingest: Ingest, code: str, changes: LibraryChanges) -> Library:
    """Change a library's name, the trust in it, or whether it publishes its private fields. Its code never changes."""
    given = changes.model_dump(exclude_none=True)
    if given.keys() != {"publishes_private"} and not caller.has_role("admin"):
        raise ProblemError(
            403, tr("This needs the role admin; the token has the role {role}.").filled(role=caller.role)
        )
    if not given:
        raise ProblemError(422, tr("Give `name`, `trusted` or `publishes_private`."))
    require_library(caller, code)
    return await libraries.change(ingest.runtime, code, given)


@router.delete("/libraries/{code}", status_code=202)
async def remove_library(caller: Admin, ingest: Ingest, code: str) -> ContributionView:
    """Withdraw all its records, and end its harvests. It stays registered, and the contribution can be reverted."""
    code = (await libraries.find_library(ingest.runtime.store, code))["code"]
    removal = without_file(code, caller.holder, action="remove")
    async with ingest.runtime.unit_of_work(libraries.library_scope(code)) as work:
        contributions.enqueue(work, removal)
        for harvest in await all_harvests(work, code):
            work.delete(HARVESTS, harvest.key)
    ingest.wake()
    return removal


@router.get("/tokens")
async def list_tokens(_: Admin, ingest: Ingest) -> Tokens:
    """The tokens that have been issued, without their secrets."""
    return Tokens(results=[TokenDetails(**one.model_dump()) for one in await tokens.all_tokens(ingest.runtime.store)])


@router.post("/tokens", status_code=201)
async def issue_token(_: Admin, ingest: Ingest, request: TokenRequest) -> IssuedToken:
    """Issue a token."""
    return await tokens.issue(ingest.runtime, request)


@router.delete("/tokens/{id}", status_code=204)
async def revoke_token(_: Admin, ingest: Ingest, id: str) -> None:
    """Revoke a token. The other services refuse it as soon as they have the event."""
    await tokens.revoke(ingest.runtime, id)


@router.get("/whoami")
async def who_am_i(caller: Contributor) -> Identity:
    """What the token that is sent may do."""
    return Identity(holder=caller.holder, role=caller.role, library=caller.library)
