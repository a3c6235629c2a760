"""The one filter through which members' records and authority records leave the catalogue."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from mustanad_cataloguing import public_record
from mustanad_cataloguing.privacy import without_private
from mustanad_marc.record import Field, Record
from mustanad_runtime import agency
from mustanad_runtime.auth import Caller


@dataclass(frozen=True, slots=True)
class Audience:
    caller: Caller | None = None
    publishing: Collection[str] = ()
    """The libraries that have chosen to publish their private fields."""
    notes_are_public: bool = False
    """Whether a reader without a token gets an authority's 670 and the cataloguers' 667."""

    @property
    def gets_notes(self) -> bool:
        return self.notes_are_public or self.caller is not None

    def sees_private(self, library: str) -> bool:
        """Tell whether this audience may see a library's private fields."""
        return library in self.publishing or (self.caller is not None and self.caller.acts_for(library))

    def bibliographic(self, record: Record, library: str) -> Record:
        """Return a library's bibliographic record as this audience may see it."""
        return agency.outgoing(record if self.sees_private(library) else without_private(record))

    def authority(self, record: Record, owners: Mapping[str, Collection[Field]]) -> Record:
        """Return an authority record as this audience may see it.

        `owners` has the private fields that came from each library.
        """
        return agency.outgoing(self.visible(record, owners))

    def visible(self, record: Record, owners: Mapping[str, Collection[Field]]) -> Record:
        """Do as `authority` does, but keep the agency code under which the record is stored."""
        if not self.gets_notes:
            return public_record(without_private(record))

        def shown(field: Field) -> bool:
            if libraries := [library for library, fields in owners.items() if field in fields]:
                return any(map(self.sees_private, libraries))
            return field.tag == "667" or (self.caller is not None and self.caller.has_role("editor"))

        return without_private(record, shown)


#: For the answers that are cached, and so are the same for everyone.
PUBLIC = Audience()
