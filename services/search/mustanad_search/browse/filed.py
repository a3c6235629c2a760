"""A source's rows, as they are read from its event. The event's message is what is stored."""

from typing import Annotated

import msgspec

from mustanad_contracts.filing import EntriesFiled, RowKind, Words
from mustanad_runtime.messaging.partly_read import Part, PartlyRead
from mustanad_runtime.store import Document


class Row(msgspec.Struct, omit_defaults=True):
    """A `FiledRow`."""

    kind: RowKind
    heading: str
    places: dict[str, str]
    type: str | None = None
    use: str | None = None
    number: str | None = None
    work: int | None = None
    target: str | None = None
    authority: str | None = None
    phrase: Words | None = None
    rule: str | None = None

    def to_document(self) -> Document:
        """Return the row as JSON, without the members that have their default."""
        document: Document = msgspec.json.decode(msgspec.json.encode(self))
        return document


class Work(msgspec.Struct):
    """A `FiledWork`."""

    title: str
    main_entry: str = ""
    year: str = ""


class Filed(Part, kw_only=True):
    """An `EntriesFiled`."""

    source: str
    generation: Annotated[int, msgspec.Meta(ge=1)]
    carried: bool = False
    rows: tuple[Row, ...] = ()
    works: tuple[Work, ...] = ()

    @property
    def key(self) -> str:
        return self.source


class RowsToStore(PartlyRead[Filed]):
    contract = EntriesFiled
    part_type = Filed


def stored_rows(source: Document) -> Filed:
    """Read the rows in a source's stored document."""
    return msgspec.json.decode(source["filed"], type=Filed)
