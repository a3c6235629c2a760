"""Who is signed in. The cookie holds the visitor's own token, so the console keeps no sessions and needs no key.

The name and role beside the token only choose what a page offers: each service checks the token for itself.
"""

import base64
import hashlib
import hmac
import json
import re
from dataclasses import astuple, dataclass
from typing import Self
from urllib.parse import urlsplit

from starlette.requests import Request
from starlette.responses import Response

ROLES = ("contributor", "editor", "admin")
TOKEN = re.compile(r"[ -~]{1,500}")

SESSION_COOKIE = "mustanad-session"
VISITOR_COOKIE = "mustanad-visitor"
LANGUAGE_COOKIE = "mustanad-language"


@dataclass(frozen=True, slots=True)
class Session:
    token: str
    holder: str
    role: str
    library: str | None

    def has_role(self, role: str) -> bool:
        """Tell whether the visitor has this role or a higher one."""
        return ROLES.index(self.role) >= ROLES.index(role)

    def to_cookie(self) -> str:
        """Encode the session for its cookie."""
        return base64.urlsafe_b64encode(json.dumps(astuple(self), ensure_ascii=False).encode()).decode().rstrip("=")

    @classmethod
    def from_cookie(cls, value: str) -> Self | None:
        """Decode a cookie, or return None if it is damaged."""
        try:
            token, holder, role, library = json.loads(base64.urlsafe_b64decode(value + "=="))
            f"{holder}{library}".encode()
            if TOKEN.fullmatch(token) and role in ROLES:
                return cls(token, str(holder), role, str(library) if library else None)
        except (ValueError, TypeError, RecursionError):
            pass
        return None


class Cookies:
    """Over HTTPS the cookies are `Secure`, and their `__Host-` prefix keeps a neighbouring host from planting one."""

    def __init__(self, request: Request) -> None:
        public = request.app.state.settings.public_url or ""
        self.secure = request.url.scheme == "https" or public.startswith("https:")
        self._prefix = "__Host-" if self.secure else ""
        self._received = request.cookies
        self._changes: dict[str, tuple[str, int | None]] = {}

    def get(self, name: str) -> str:
        """Return a cookie's value, or an empty string."""
        return self._received.get(self._prefix + name, "")

    def set(self, name: str, value: str, seconds: int | None = None) -> None:
        """Set a cookie. Without `seconds` it lasts until the browser closes."""
        self._changes[self._prefix + name] = (value, seconds)

    def delete(self, name: str) -> None:
        """Delete a cookie."""
        self.set(name, "", 0)

    def write(self, response: Response) -> None:
        """Put the changed cookies into a response."""
        for name, (value, seconds) in self._changes.items():
            response.set_cookie(name, value, max_age=seconds, secure=self.secure, httponly=True, samesite="lax")


def form_token(secret: str) -> str:
    """What a form must send back. Only a page that was made for the holder of the cookie can know it."""
    return hmac.new(secret.encode(errors="replace"), b"mustanad form", hashlib.sha256).hexdigest()


def comes_from_elsewhere(request: Request) -> bool:
    """Whether the browser says that another site made this request."""
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("origin")
    own = {request.headers.get("host"), urlsplit(request.app.state.settings.public_url or "").netloc or None}
    return origin is not None and origin.partition("://")[2] not in own


def local_address(address: str, default: str = "/") -> str:
    """An address to return to, if it is one of this site's."""
    return address if re.fullmatch(r"/(?![/\\])[!-~]*", address) else default
