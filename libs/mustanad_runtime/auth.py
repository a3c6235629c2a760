"""Who is calling: bearer tokens, checked against a service's own copy of their digests."""

import asyncio
import hmac
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime

from mustanad_contracts.access import Role, TokenChanged
from mustanad_contracts.event import Event, newest
from mustanad_runtime.data_folder import DataFolder, token_digest
from mustanad_runtime.errors import UnavailableError
from mustanad_runtime.messaging.consumer import Consumer
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store.unit_of_work import UnitOfWork

TOKENS = "_tokens"
_RANK: dict[Role, int] = {"contributor": 1, "editor": 2, "admin": 3}
_CATCH_UP_SECONDS = 2


@dataclass(frozen=True, slots=True)
class Caller:
    holder: str
    role: Role
    library: str | None = None

    def has_role(self, role: Role) -> bool:
        """Tell whether the caller has this role or a higher one.

        An administrator may do what an editor may, and an editor what a contributor may.
        """
        return _RANK[self.role] >= _RANK[role]

    def acts_for(self, library: str) -> bool:
        """Tell whether the caller may act for a library.

        Only a library's own tokens, and administrators, touch its contributions. A code is known in any case.
        """
        return self.role == "admin" or (self.library is not None and self.library.casefold() == library.casefold())


async def store_tokens(work: UnitOfWork, events: list[Event]) -> None:
    """Store the newest state of each token among these events."""
    tokens = newest(events, TokenChanged)
    known = await work.get_many(TOKENS, tokens)
    for digest, token in tokens.items():
        if token.version > known.get(digest, {}).get("version", 0):
            work.put(TOKENS, digest, token.model_dump(mode="json"))


TOKEN_CONSUMER = Consumer("tokens", (TokenChanged,), store_tokens, scope=TOKENS)


async def authenticate(runtime: Runtime, token: str) -> Caller | None:
    """Return the holder of a token, or None if it is unknown, expired or revoked."""
    digest, settings = token_digest(token), runtime.settings
    if settings.admin_token and hmac.compare_digest(digest, token_digest(settings.admin_token.get_secret_value())):
        return Caller("administrator", "admin")
    if DataFolder(settings.data).admits(digest):
        return Caller("operator", "admin")
    known = await runtime.store.get(TOKENS, digest)
    if known is None and (copier := runtime.consumers.get(TOKEN_CONSUMER.name)):
        # A token issued a moment ago may still be on its way here.
        with suppress(TimeoutError, UnavailableError):
            async with asyncio.timeout(_CATCH_UP_SECONDS):
                while (await copier.status()).lag:
                    await asyncio.sleep(0.05)
        known = await runtime.store.get(TOKENS, digest)
    if known is None or known["revoked"]:
        return None
    if known.get("expires") and datetime.fromisoformat(known["expires"]) <= datetime.now(UTC):
        return None
    return Caller(known["holder"], known["role"], known["library"])
