"""Reading of an event only the part that a consumer needs, and keeping the message for what is stored as it came."""

from typing import Any, ClassVar, Generic, Self, TypeVar

import msgspec
from pydantic import ConfigDict

from mustanad_contracts.event import Event


class Part(msgspec.Struct, kw_only=True):
    """Some members of an event, under the names and types that its contract gives them."""

    version: int

    @property
    def key(self) -> str:
        """The message key."""
        raise NotImplementedError


P = TypeVar("P", bound=Part)


class PartlyRead(Event, Generic[P]):
    """An event as its message, and the part of it that has been decoded."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    contract: ClassVar[type[Event]]
    part_type: ClassVar[type[Part]]

    part: P
    message: bytes

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if hasattr(cls, "contract"):
            cls.topic, cls.event_type = cls.contract.topic, cls.contract.event_type

    @property
    def key(self) -> str:
        return self.part.key

    @classmethod
    def model_validate_json(cls, json_data: str | bytes | bytearray, **_: Any) -> Self:
        """Decode a message. The contract judges one that is not in the usual form."""
        try:
            part = msgspec.json.decode(json_data, type=cls.part_type)
        except ValueError:
            json_data = cls.contract.model_validate_json(json_data).model_dump_json()
            part = msgspec.json.decode(json_data, type=cls.part_type)
        return cls.model_validate({"version": part.version, "part": part, "message": json_data})
