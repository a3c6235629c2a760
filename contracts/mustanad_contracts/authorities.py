"""Authorities."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from mustanad_contracts.event import Contract, Event, Topic
from mustanad_marc import record as marc
from mustanad_marc.headings import HeadingType

AuthorityStatus = Literal["provisional", "established", "merged", "deleted"]
LIVE: tuple[AuthorityStatus, ...] = ("provisional", "established")


class Form(Contract):
    """One way in which the name is written."""

    text: str
    field: marc.Field
    script: str = Field(description="ISO 15924, such as Arab or Latn.")
    role: Literal["authorised", "parallel", "variant"] = Field(
        description="The 1XX; the preferred form in another script; or any other form."
    )
    libraries: dict[str, int] = Field({}, description="How many headings each library has in this form.")


class Relation(Contract):
    """Another entity that this authority refers to."""

    relation: str = Field(description="What the other is to this one, such as predecessor, broader or series.")
    heading: str
    authority: str | None = Field(None, description="Its id, where it has an authority.")


class Rewriting(Contract):
    """What the texts alone do not show about rewriting a linked heading. Each form is a clean 1XX."""

    vouched: tuple[marc.Field, ...] = Field(
        (), description="Forms unlike the heading, which an authority record or a cataloguer gives to this entity."
    )
    reviewed: tuple[marc.Field, ...] = Field(
        (),
        description="Forms that a cataloguer had in view in choosing the heading, though it loses something of them.",
    )
    unsettled: tuple[marc.Field, ...] = Field(
        (),
        description="Forms that disagree with the heading in a spelling or a year, where nothing shows which is right.",
    )
    established: tuple[marc.Field, ...] = Field((), description="The forms that a member or a cataloguer established.")
    own: dict[str, tuple[marc.Field, ...]] = Field(
        {}, description="For each library that established another heading than this: the forms that its headings take."
    )


class AuthorityChanged(Event):
    """An authority was made, changed, merged into another or deleted. Its links travel apart, so it stays small."""

    topic = Topic("authorities.v1", producer="authority", key="the authority's id")
    event_type = "mustanad.authority.changed.v1"

    id: str
    revision: int = Field(description="Rises only when the MARC record or the status changes. It is the ETag.")
    type: HeadingType
    status: AuthorityStatus
    heading: str
    record: marc.Record = Field(description="The MARC 21 authority record; marked deleted unless the status is live.")
    forms: tuple[Form, ...] = Field((), description="The authorised form first.")
    libraries: dict[str, int] = Field({}, description="How many of each library's records have a heading linked here.")
    sources: tuple[str, ...] = Field((), description="The members' authority records behind it, as LIBRARY/001.")
    identifiers: tuple[str, ...] = Field((), description="Outside identifiers, as scheme:number.")
    relations: tuple[Relation, ...] = ()
    start_year: int | None = Field(None, description="Of birth, founding or meeting; Gregorian.")
    end_year: int | None = None
    replaced_by: tuple[str, ...] = Field(
        (), description="One id if merged, which may be merged in turn; any if deleted."
    )
    absorbed: tuple[str, ...] = Field((), description="Ids merged into this one; links to them are on their way here.")
    rewriting: Rewriting | None = None
    private: dict[str, tuple[marc.Field, ...]] = Field(
        {}, description="The fields of `record` that are not for the public, under each library that sent them."
    )
    created: datetime
    updated: datetime = Field(description="When the revision was made.")

    @property
    def key(self) -> str:
        return self.id

    @property
    def live(self) -> bool:
        return self.status in LIVE
