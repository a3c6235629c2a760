"""Libraries and tokens."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel

from mustanad_contracts.access import Role
from mustanad_ingest import libraries, tokens
from mustanad_ingest.jobs import Jobs
from mustanad_ingest.libraries import LIBRARIES, Library, LibraryCode, LibraryName
from mustanad_ingest.tokens import IssuedToken, TokenDetails, TokenRequest
from mustanad_runtime.web.dependencies import Admin, Contributor, provided

router = APIRouter(prefix="/v1", tags=["libraries and tokens"])

Ingest = Annotated[Jobs, provided(Jobs)]


class Renaming(BaseModel):
    name: LibraryName


class Registration(Renaming):
    code: LibraryCode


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
    return await libraries.register(ingest.runtime, registration.code, registration.name)


@router.get("/libraries/{code}")
async def get_library(ingest: Ingest, code: str) -> Library:
    """One library."""
    store = ingest.runtime.store
    return (await libraries.with_tallies(store, [await libraries.find_library(store, code)]))[0]


@router.patch("/libraries/{code}")
async def rename_library(_: Admin, ingest: Ingest, code: str, renaming: Renaming) -> Library:
    """Change a library's name. Its code never changes."""
    return await libraries.rename(ingest.runtime, code, renaming.name)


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
