"""Issuing and revoking bearer tokens."""

import secrets
from datetime import UTC, datetime

from pydantic import AwareDatetime, BaseModel, Field

from mustanad_contracts.access import Role, TokenChanged
from mustanad_i18n import tr
from mustanad_ingest.storage.libraries import find_library
from mustanad_runtime.auth import TOKENS
from mustanad_runtime.data_folder import token_digest
from mustanad_runtime.errors import InvalidError, NotFoundError
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import Reader
from mustanad_runtime.store.unit_of_work import UnitOfWork


class TokenRequest(BaseModel):
    role: Role = "contributor"
    library: str | None = Field(None, description="The library that it acts for. A contributor's token needs one.")
    holder: str | None = Field(None, max_length=200, description="Who holds it. Default: the library or the role.")
    expires: AwareDatetime | None = Field(None, description="When it stops working. Default: never.")


class TokenDetails(BaseModel):
    id: str
    role: Role
    library: str | None
    holder: str
    issued: datetime
    revoked: bool
    expires: datetime | None = None


class IssuedToken(TokenDetails):
    token: str = Field(description="Shown this once.")


async def issue(runtime: Runtime, request: TokenRequest) -> IssuedToken:
    """Issue a token. Only its digest is stored."""
    if request.role == "contributor" and not request.library:
        raise InvalidError(tr("A contributor's token needs a library."))
    if request.expires and request.expires <= datetime.now(UTC):
        raise InvalidError(tr("The expiry is in the past."))
    library = (await find_library(runtime.store, request.library))["code"] if request.library else None
    secret = "mst_" + secrets.token_urlsafe(32)
    token = TokenChanged(
        version=1,
        id=secrets.token_hex(6),
        digest=token_digest(secret),
        role=request.role,
        library=library,
        holder=request.holder or library or request.role,
        issued=datetime.now(UTC),
        expires=request.expires,
    )
    async with runtime.unit_of_work(TOKENS) as work:
        _save(work, token)
    await runtime.wait_for_outbox()
    return IssuedToken(**token.model_dump(), token=secret)


async def revoke(runtime: Runtime, id: str) -> None:
    """Revoke a token by its id."""
    async with runtime.unit_of_work(TOKENS) as work:
        token = next((token for token in await all_tokens(work) if token.id == id), None)
        if token is None:
            raise NotFoundError(
                tr("There is no token with the id {id}. `mustanad token list` shows the ids.").filled(id=id[:12])
            )
        if not token.revoked:
            _save(work, token.model_copy(update={"version": token.version + 1, "revoked": True}))
    await runtime.wait_for_outbox()


async def all_tokens(reader: Reader) -> list[TokenChanged]:
    """Read every token, the oldest first."""
    tokens = [TokenChanged.model_validate(token) async for page in reader.pages(TOKENS) for _, token in page]
    return sorted(tokens, key=lambda token: token.issued)


def _save(work: UnitOfWork, token: TokenChanged) -> None:
    work.put(TOKENS, token.digest, token.model_dump(mode="json"))
    work.emit(token)
