"""An authority as JSON shows it."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from mustanad_contracts.authorities import AuthorityChanged, Form
from mustanad_marc.headings import HeadingType
from mustanad_runtime.store import Reader
from mustanad_search.storage.authorities import authority_uri, resolve_documents
from mustanad_search.storage.libraries import names_of
from mustanad_search.storage.records import LinkedWork, works_of
from mustanad_search.views.labels import identifier_uri, language_tags
from mustanad_search.views.references import RelatedEntity, related_entities
from mustanad_text.calendars import Calendar, convert_year

FIRST_WORKS = 10
_FIRST_HIJRI_YEAR = 623
_CALENDARS: tuple[Calendar, ...] = ("gregorian", "hijri", "solar")


class FormOfName(BaseModel):
    text: str = Field(examples=["Ḥusayn, Ṭāhā, 1889-1973"])
    script: str = Field(description="ISO 15924.", examples=["Latn"])
    language: str = Field(description="BCP 47, as far as the record and the letters tell.", examples=["ar-Latn"])
    role: Literal["authorised", "parallel", "variant"]
    libraries: dict[str, int] = Field(description="Each library's headings in this form.", examples=[{"HARBOUR": 2}])


class Holding(BaseModel):
    code: str = Field(examples=["NILE"])
    name: str
    works: int


class Identifier(BaseModel):
    value: str = Field(examples=["viaf:89770781"])
    uri: str | None = Field(examples=["http://viaf.org/viaf/89770781"])


class Years(BaseModel):
    """The first and the last year of this calendar that each Gregorian year touches."""

    start: tuple[int, int] | None
    end: tuple[int, int] | None


class Authority(BaseModel):
    id: str = Field(examples=["m7"])
    uri: str
    type: HeadingType
    status: Literal["provisional", "established"]
    revision: int
    heading: str = Field(examples=["حسين، طه، 1889-1973"])
    forms: list[FormOfName] = Field(description="The authorised form first.")
    start_year: int | None = Field(description="Of birth, founding or meeting; Gregorian.", examples=[1889])
    end_year: int | None = Field(examples=[1973])
    dates: dict[Calendar, Years]
    identifiers: list[Identifier]
    sources: list[str] = Field(description="The members' authority records behind it, as LIBRARY/001.")
    former_ids: list[str] = Field(description="Ids that were merged into this one.")
    relations: list[RelatedEntity]
    uses: int = Field(description="How many records are linked to it.")
    libraries: list[Holding] = Field(description="Those with the most works first.")
    works: list[LinkedWork] = Field(description=f"The first {FIRST_WORKS}.")
    more_works: str | None = Field(description="The cursor of the rest, for /works.")
    created: datetime
    updated: datetime


class Replacement(BaseModel):
    id: str
    heading: str | None
    uri: str


def forms_of(authority: AuthorityChanged) -> list[FormOfName]:
    """List an authority's forms with their language tags."""

    def shown(form: Form, tag: str) -> FormOfName:
        return FormOfName(text=form.text, script=form.script, language=tag, role=form.role, libraries=form.libraries)

    return list(map(shown, authority.forms, language_tags(authority)))


def _in_calendar(year: int | None, calendar: Calendar) -> tuple[int, int] | None:
    if not year or (calendar != "gregorian" and year < _FIRST_HIJRI_YEAR):
        return None
    return convert_year(year, "gregorian", calendar)


async def describe(reader: Reader, authority: AuthorityChanged, base: str) -> Authority:
    """Build the JSON view of a live authority."""
    works, following = await works_of(reader, [authority.id, *authority.absorbed], limit=FIRST_WORKS)
    names = await names_of(reader, list(authority.libraries))
    held = sorted(authority.libraries.items(), key=lambda pair: (-pair[1], pair[0]))
    start, end = authority.start_year, authority.end_year
    return Authority(
        id=authority.id,
        uri=authority_uri(base, authority.id),
        type=authority.type,
        status="established" if authority.status == "established" else "provisional",
        revision=authority.revision,
        heading=authority.heading,
        forms=forms_of(authority),
        start_year=start,
        end_year=end,
        dates={one: Years(start=_in_calendar(start, one), end=_in_calendar(end, one)) for one in _CALENDARS},
        identifiers=[Identifier(value=value, uri=identifier_uri(value)) for value in authority.identifiers],
        sources=list(authority.sources),
        former_ids=list(authority.absorbed),
        relations=await related_entities(reader, authority, "en"),
        uses=sum(authority.libraries.values()),
        libraries=[Holding(code=code, name=names[code], works=count) for code, count in held],
        works=works,
        more_works=following,
        created=authority.created,
        updated=authority.updated,
    )


async def replacements(reader: Reader, authority: AuthorityChanged, base: str) -> list[Replacement]:
    """What stands for a deleted authority now, through any merges and deletions since."""
    found: dict[str, Replacement] = {}
    seen, waiting = {authority.id}, list(authority.replaced_by)
    while waiting := [id for id in waiting if id not in seen]:
        seen.update(waiting)
        documents, asked, waiting = await resolve_documents(reader, waiting), waiting, []
        for id in asked:
            document = documents.get(id, {"id": id, "heading": None, "status": None})
            if document["status"] == "deleted":
                waiting += document["replaced_by"]
            else:
                now = document["id"]
                found[now] = Replacement(id=now, heading=document["heading"], uri=authority_uri(base, now))
    return list(found.values())
