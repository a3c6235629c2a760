"""What routes ask for: the objects that their service provides, and the caller."""

from collections.abc import Awaitable, Callable
from typing import Annotated, Any

from fastapi import Depends, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from fastapi.security.utils import get_authorization_scheme_param

from mustanad_contracts.access import Role
from mustanad_i18n import tr
from mustanad_runtime.auth import Caller, authenticate
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.web.problems import ProblemError

_CHALLENGE = {"WWW-Authenticate": "Bearer"}
_BEARER = HTTPBearer(auto_error=False, description="A token from `mustanad token issue`.")


def runtimes(request: Request) -> dict[str, Runtime]:
    """The services that run in this process."""
    found: dict[str, Runtime] = request.app.state.runtimes
    return found


def provided(kind: type) -> Any:
    """Give a route an object that was passed to `Runtime.provide`: `Annotated[Kind, provided(Kind)]`."""

    async def find(request: Request) -> object:
        return next(runtime.provided[kind] for runtime in runtimes(request).values() if kind in runtime.provided)

    return Depends(find)


def public_url(request: Request) -> str:
    """The address of the catalogue as readers know it, with no final slash."""
    return str(request.app.state.settings.public_url or request.base_url).rstrip("/")


async def _holder(request: Request, token: str) -> Caller:
    caller = await authenticate(next(iter(runtimes(request).values())), token)
    if caller is None:
        raise ProblemError(401, tr("The token is unknown, has expired or has been revoked."), headers=_CHALLENGE)
    return caller


async def optional_caller(request: Request) -> Caller | None:
    """Return the caller, or None if there is no token.

    No token is needed. A wrong one is refused, lest its holder take what the public sees for the whole.
    """
    scheme, token = get_authorization_scheme_param(request.headers.get("Authorization"))
    return await _holder(request, token) if scheme.lower() == "bearer" else None


def _with_role(role: Role) -> Callable[..., Awaitable[Caller]]:
    async def check(
        request: Request, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]
    ) -> Caller:
        if given is None:
            raise ProblemError(
                401, tr("This needs a token, sent as `Authorization: Bearer TOKEN`."), headers=_CHALLENGE
            )
        caller = await _holder(request, given.credentials)
        if not caller.has_role(role):
            raise ProblemError(
                403,
                tr("This needs the role {role}; the token has the role {other}.").filled(role=role, other=caller.role),
            )
        return caller

    return check


OptionalCaller = Annotated[Caller | None, Depends(optional_caller)]
Contributor = Annotated[Caller, Depends(_with_role("contributor"))]
Editor = Annotated[Caller, Depends(_with_role("editor"))]
Admin = Annotated[Caller, Depends(_with_role("admin"))]


def require_library(caller: Caller, library: str) -> None:
    """Answer 403 unless the caller acts for this library."""
    if not caller.acts_for(library):
        raise ProblemError(403, tr("The token does not act for the library {library}.").filled(library=library))
