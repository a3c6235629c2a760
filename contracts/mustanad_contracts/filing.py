"""Filed entries, and the generations of their keys."""

from typing import Any, Literal

from pydantic import Field

from mustanad_contracts.event import Contract, Event, Topic

RowKind = Literal["heading", "see", "see-also", "note", "entry", "call-number"]
Words = tuple[str, str, str]
"""In English, Arabic and Persian."""


class FiledWork(Contract):
    """What a row shows of its record, in one script."""

    title: str
    main_entry: str = ""
    year: str = ""


class FiledRow(Contract):
    """One line of a browse list."""

    kind: RowKind = Field(description="An authorised heading; a reference or note; a record's entry; its call number.")
    heading: str
    places: dict[str, str] = Field(
        description="Its place, in hex, in each block that has it: nli-fa, nli-fa-words, ar, latin, other, dewey, lcc."
    )
    type: str | None = Field(None, description="person, corporate, meeting, uniform_title, series, title or subject.")
    use: str | None = Field(None, description="Of a record's entry: main, added or subject.")
    number: str | None = Field(None, description="Within a series.")
    work: int | None = Field(None, description="An index into the event's works.")
    target: str | None = Field(None, description="The heading that a reference leads to, or the text of a note.")
    authority: str | None = Field(None, description="The id of the heading, or of the target of a reference.")
    phrase: Words | None = Field(None, description="What introduces the target, where it is not the usual phrase.")
    rule: str | None = Field(
        None, description="The filing rule that asks for this reference. Many sources may send it; it is shown once."
    )


class EntriesFiled(Event):
    """All the rows of one authority or one bibliographic record. None, once it is withdrawn, merged or deleted."""

    topic = Topic("entries.v1", producer="sortkey", key="LIBRARY/b/001 for a record, or the id of an authority")
    event_type = "mustanad.entries.filed.v1"

    source: str
    generation: int = Field(ge=1, description="Places may be compared only with those of the same generation.")
    carried: bool = Field(False, description="The source is older than this generation, and so is counted in it.")
    rows: tuple[FiledRow, ...] = ()
    works: tuple[FiledWork, ...] = ()

    @property
    def key(self) -> str:
        return self.source


class GenerationBegun(Event):
    """The rules or word lists changed, and every source will be filed again. `version` is the generation.

    A reader keeps to its old generation until it has `carried` sources of this one.
    """

    topic = Topic("generations.v1", producer="sortkey", key="always `current`")
    event_type = "mustanad.generation.begun.v1"

    rules_version: str = Field(description="The edition of the rules and the digest of the word lists.")
    profile: dict[str, Any] = Field(description="The filing profile, with which a reader finds the place of a text.")
    carried: int = Field(ge=0, description="How many sources there were when it began.")

    @property
    def key(self) -> str:
        return "current"
