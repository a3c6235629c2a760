"""An authority's last `AuthorityChanged` event, as it is stored. The contract describes each member.

These are typed dictionaries and not the pydantic models, so that fetching an authority validates nothing.
"""

from typing import Any, Literal, NotRequired, TypedDict

from mustanad_contracts.authorities import AuthorityStatus
from mustanad_marc.headings import HeadingType
from mustanad_marc.record import FieldData

RecordData = dict[str, Any]
"""A MARC record, as `Record.to_data` gives it and `Record.from_data` reads it."""
FormRole = Literal["authorised", "parallel", "variant"]


class FormState(TypedDict):
    """One way in which the name is written."""

    text: str
    field: FieldData
    script: str
    role: FormRole
    libraries: dict[str, int]


class RelationState(TypedDict):
    """Another entity that the authority refers to."""

    relation: str
    heading: str
    authority: str | None


class RewritingState(TypedDict, total=False):
    """What the texts alone do not show about rewriting a linked heading. An empty list is left out."""

    vouched: list[FieldData]
    reviewed: list[FieldData]
    unsettled: list[FieldData]
    established: list[FieldData]
    own: dict[str, list[FieldData]]


class RevisionState(TypedDict):
    """The members that change only with the MARC record or the status."""

    id: str
    created: str
    updated: str
    revision: int
    status: AuthorityStatus
    record: RecordData


class AuthorityState(RevisionState):
    """The whole event. Format 1 has no `rewriting` and no `private`."""

    version: int
    type: HeadingType
    heading: str
    forms: list[FormState]
    libraries: dict[str, int]
    sources: list[str]
    identifiers: list[str]
    relations: list[RelationState]
    start_year: int | None
    end_year: int | None
    replaced_by: list[str]
    absorbed: list[str]
    rewriting: NotRequired[RewritingState | None]
    private: NotRequired[dict[str, list[FieldData]]]
