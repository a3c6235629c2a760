"""A MARC record as an immutable value. Fields and subfields keep their order, and their text is never altered."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

Subfield = tuple[str, str]
FieldData = tuple[str, str, Sequence[Subfield]]

#: Several times as fast as a named tuple's own constructor and `_replace`, and a load makes millions of fields.
_new = tuple.__new__


class Field(NamedTuple):
    """A data field. `indicators` is two characters, with a space for a blank."""

    tag: str
    indicators: str
    subfields: tuple[Subfield, ...]

    def first(self, code: str) -> str | None:
        """Return the value of the first subfield with this code, or None."""
        for own, value in self.subfields:
            if own == code:
                return value
        return None

    def values(self, codes: str) -> list[str]:
        """The values of the subfields with any of these codes, in field order."""
        return [value for code, value in self.subfields if code in codes]

    def has(self, codes: str) -> bool:
        """Tell whether the field has a subfield with any of these codes."""
        for code, _ in self.subfields:  # noqa: SIM110  (several times as fast as `any`)
            if code in codes:
                return True
        return False

    def to_data(self) -> FieldData:
        """Return the field as JSON holds it: tag, indicators and subfields."""
        return (self.tag, self.indicators, self.subfields)

    @classmethod
    def from_data(cls, data: Sequence[Any]) -> Self:
        """Read a field from the form that `to_data` gives."""
        tag, indicators, subfields = data
        return _new(cls, (tag, indicators, tuple(map(tuple, subfields))))

    def with_tag(self, tag: str) -> "Field":
        """Return a copy with another tag."""
        return self if tag == self.tag else _new(Field, (tag, self.indicators, self.subfields))

    def with_subfields(self, subfields: tuple[Subfield, ...]) -> "Field":
        """Return a copy with other subfields."""
        return _new(Field, (self.tag, self.indicators, subfields))


@dataclass(frozen=True, slots=True)
class Record:
    leader: str
    controls: tuple[tuple[str, str], ...] = ()
    fields: tuple[Field, ...] = ()

    def control(self, tag: str) -> str | None:
        """Return the value of a control field, or None."""
        for own, value in self.controls:
            if own == tag:
                return value
        return None

    def tagged(self, *tags: str) -> list[Field]:
        """Return the data fields with any of these tags, in order."""
        return [field for field in self.fields if field.tag in tags]

    def first(self, tag: str) -> Field | None:
        """Return the first data field with this tag, or None."""
        for field in self.fields:
            if field.tag == tag:
                return field
        return None

    @property
    def is_authority(self) -> bool:
        return self.leader[6:7] == "z"

    @property
    def is_deleted(self) -> bool:
        """Leader/05 `d`; in an authority record also `s` (split) and `x` (replaced)."""
        return self.leader[5:6] in (("d", "s", "x") if self.is_authority else ("d",))

    def to_data(self) -> dict[str, Any]:
        """The form that events and stores hold: `leader`, `controls` and `fields`, ready for JSON."""
        return {"leader": self.leader, "controls": self.controls, "fields": list(map(tuple, self.fields))}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        """Read a record from the form that `to_data` gives."""
        return cls(data["leader"], tuple(map(tuple, data["controls"])), fields_from_data(data["fields"]))


def fields_from_data(data: Iterable[Sequence[Any]]) -> tuple[Field, ...]:
    """Read several fields from the form that `Field.to_data` gives."""
    return tuple(map(Field.from_data, data))
