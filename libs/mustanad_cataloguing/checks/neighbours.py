"""One record's view of the rest of the file."""

from collections.abc import Iterable

from mustanad_cataloguing.authority import fixed, is_live, leads_headings, main_heading, record_thesaurus
from mustanad_cataloguing.lookup import Lookup, heading_key, id_key, record_id
from mustanad_cataloguing.relating import link_key
from mustanad_cataloguing.scripts import equivalents
from mustanad_marc.headings import SUBDIVISION_CODES, display_text
from mustanad_marc.identifiers import own_id
from mustanad_marc.record import Field, Record


def heading_of(record: Record) -> Field:
    """The 1XX of a record that was found through a look-up, and so has one."""
    return main_heading(record) or Field("100", "  ", ())


def named(record: Record) -> str:
    """Return a record's heading and number, for a message."""
    number = record.control("001")
    return display_text(heading_of(record)) + (f" [{number}]" if number else "")


def file_of(record: Record) -> tuple[str, str | None]:
    """Return the file that a record belongs to, and its thesaurus.

    Names, each subject thesaurus, genre terms and subdivisions are separate files (MA-135).
    """
    heading = heading_of(record)
    if heading.tag >= "180":
        return (heading.tag, record_thesaurus(record))
    place = heading.tag == "151" and fixed(record, 14) == "a"
    if (heading.tag <= "130" or place) and not heading.values(SUBDIVISION_CODES):
        return ("names", None)
    return ("genres" if heading.tag == "155" else "subjects", record_thesaurus(record))


def may_be_traced(record: Record) -> bool:
    """Tell whether a 5XX may lead to this record."""
    return leads_headings(record) or heading_of(record).tag >= "180"


def _same_kind(one: Field, other: Field) -> bool:
    """A jurisdiction is established as a 151 and cited as an X10."""
    return one.tag[1:] == other.tag[1:] or {one.tag[1:], other.tag[1:]} == {"10", "51"}


class Neighbours:
    def __init__(self, record: Record, lookup: Lookup) -> None:
        self.record = record
        self.heading = heading_of(record)
        self._lookup = lookup

    def is_own(self, other: Record) -> bool:
        """Tell whether another record is this very one, or its version before an edit."""
        numbers = [(record.control("001"), record.control("003")) for record in (self.record, other)]
        return other is self.record or (numbers[0][0] is not None and numbers[0] == numbers[1])

    def under(self, key: str) -> list[Record]:
        """Return the other live records that are filed under a key."""
        return [other for other in self._lookup.get(key) or () if is_live(other) and not self.is_own(other)]

    def in_same_file(self, records: Iterable[Record]) -> list[Record]:
        """Keep those of the records that are in this one's file."""
        return [other for other in records if file_of(other) == file_of(self.record)]

    def established(self, field: Field) -> list[Record]:
        """The other records that establish this heading: by its $0 if that resolves, else by its text (MA-157)."""
        if (cited := own_id(field)) and (by_id := self.under(id_key(cited))):
            return by_id
        key = link_key(field)
        return [
            other
            for other in self.under(heading_key(field))
            if may_be_traced(other) and any(_same_kind(f, field) and link_key(f) == key for f in equivalents(other))
        ]

    def names_me(self, tracing: Field) -> bool:
        """Tell whether a tracing names this record, by its id or by its text."""
        cited = own_id(tracing)
        if cited and cited == record_id(self.record):
            return True
        key = link_key(tracing)
        return any(_same_kind(own, tracing) and link_key(own) == key for own in equivalents(self.record))
