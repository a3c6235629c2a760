"""The request of the heading builder, as the OpenAPI document describes it. `mustanad_cataloguing.parts` reads it."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from mustanad_marc.findings import Language

Year = Annotated[
    int | str, Field(description="A number, or a text that gives the era.", examples=[1996, "1425 هـ", "1383 ش"])
]
Years = Annotated[list[Year | None], Field(max_length=2, description="[year], [from, to] or [from, null].")]
Place = Annotated[list[str] | str, Field(description="A place and its larger places, the smallest first.")]


def _without_required(schema: dict[str, Any]) -> None:
    del schema["required"]


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid")


class HeadingQualifiers(_Part):
    """The additions to one name, in the order in which they are written."""

    body_type: str | None = None
    place: Place | None = None
    institution: str | None = None
    area: str | None = Field(None, description="The area that a court serves.")
    jurisdiction_type: str | None = None
    other: str | None = None
    defendant: str | None = None
    government: str | None = Field(None, description="Which of the rival governments of a territory.")
    years: Years | None = None
    active: Years | None = Field(None, description="Where `years` are unknown. A century, such as القرن 19, will do.")
    estimated: bool = Field(False, description="The years are estimated.")
    incumbent: str | None = None


class HeadingUnit(_Part):
    name: str
    qualifiers: HeadingQualifiers | None = None
    skipped: bool = Field(False, description="A level that only a variant has.")


class HeadingSession(_Part):
    """One session of a meeting or legislature. The name loses a number or year that is given here."""

    number: int | str | None = Field(None, description="In digits or as an ordinal word.")
    session: int | str | None = Field(None, description="Of a numbered legislature.")
    years: Years | None = None
    day: list[Year] | None = Field(None, min_length=3, max_length=3, description="[year, month, day], for `years`.")
    places: list[Place] = []
    online: bool = False


class ParentParts(_Part):
    type: Literal["body", "jurisdiction"]
    name: str
    qualifiers: HeadingQualifiers | None = None
    units: list[HeadingUnit] = []


class HeadingParts(_Part):
    """The parts of a heading. A request without `type` and `name` is refused."""

    # The released document requires no property of this request, and clients are generated from it.
    model_config = ConfigDict(json_schema_extra=_without_required)

    type: Literal["body", "jurisdiction", "meeting"]
    name: str
    qualifiers: HeadingQualifiers | None = None
    units: list[HeadingUnit] = []
    meeting: HeadingSession | None = None
    parent: ParentParts | None = Field(None, description="The body above one that is entered directly.")
    variants: list[str] = Field([], description="Other attested names.")
    language: Language | None = Field(None, description="Of words such as اشتهر. By default that of the name.")
