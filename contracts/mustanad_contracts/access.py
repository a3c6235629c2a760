"""Member libraries and bearer tokens. Each service keeps a copy of the tokens, so it needs no other to check one."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from mustanad_contracts.event import Event, Topic

Role = Literal["contributor", "editor", "admin"]


class LibraryChanged(Event):
    """A library joined, or its name or standing changed."""

    topic = Topic("libraries.v1", producer="ingest", key="the library's code")
    event_type = "mustanad.library.changed.v1"

    code: str
    name: str
    trusted: bool = Field(True, description="Its authority records act on other libraries' headings without review.")
    publishes_private: bool = Field(False, description="Anyone may read its local, private and staff fields.")

    @property
    def key(self) -> str:
        return self.code


class TokenChanged(Event):
    """A token was issued or revoked. The token itself is in no event and no store."""

    topic = Topic("tokens.v1", producer="ingest", key="the token's digest")
    event_type = "mustanad.token.changed.v1"

    id: str
    digest: str = Field(description="SHA-256 of the token, in hex.")
    role: Role
    library: str | None = None
    holder: str = Field(description="Who holds it; the history of changes shows this.")
    issued: datetime
    revoked: bool = False
    expires: datetime | None = None

    @property
    def key(self) -> str:
        return self.digest
