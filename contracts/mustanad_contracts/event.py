"""What every event has in common."""

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, TypeVar

from pydantic import BaseModel, ConfigDict, Field


@dataclass(frozen=True, slots=True)
class Topic:
    """A compacted topic. On the bus its name follows the catalogue's namespace: `mustanad.records.v1`."""

    name: str
    producer: str
    key: str
    """What the message key is, in words."""


class Contract(BaseModel):
    """A reader ignores the fields that it does not know, so a writer may add optional ones."""

    model_config = ConfigDict(frozen=True, extra="ignore")


class Event(Contract):
    """The whole state of one thing. Of two events with one key, only that with the higher version counts."""

    topic: ClassVar[Topic]
    event_type: ClassVar[str]
    """The CloudEvents type. It ends in the format version, which only a breaking change raises."""

    version: int = Field(ge=1, description="Rises with each event of this key, so that a stale one can be ignored.")

    @property
    @abstractmethod
    def key(self) -> str:
        """The message key."""


E = TypeVar("E", bound=Event)


def newest(events: Iterable[Event], kind: type[E]) -> dict[str, E]:
    """The events of one kind by key, keeping the highest version of each."""
    found: dict[str, E] = {}
    for event in events:
        if isinstance(event, kind) and (event.key not in found or found[event.key].version < event.version):
            found[event.key] = event
    return found
