"""Events that a service could not handle."""

from datetime import datetime

from pydantic import Field

from mustanad_contracts.event import Event, Topic


class DeadLetter(Event):
    """A message was set aside, with the reason, so that those behind it could go on; or it was replayed."""

    topic = Topic("dead-letters.v1", producer="every service", key="SERVICE/id")
    event_type = "mustanad.dead-letter.v1"

    id: str
    service: str
    consumer: str
    reason: str
    failed: datetime
    replayed: bool = False
    original_topic: str
    original_key: str
    original_headers: dict[str, str]
    original_value: str = Field(description="The message's bytes, compressed by zlib, in base64.")

    @property
    def key(self) -> str:
        return f"{self.service}/{self.id}"
