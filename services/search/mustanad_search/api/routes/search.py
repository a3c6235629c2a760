"""Search, suggest, query expansion and known-label look-up."""

import base64
import zlib
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel, ConfigDict, Field

from mustanad_i18n import tr
from mustanad_marc.headings import HeadingType, trim
from mustanad_runtime.web.dependencies import public_url
from mustanad_runtime.web.problems import ProblemError
from mustanad_search.api.caching import SHORT_CACHE, cacheable
from mustanad_search.api.dependencies import Indexes, Models
from mustanad_search.fulltext import searcher
from mustanad_search.fulltext.documents import FormRole
from mustanad_search.fulltext.ranking import Hit, Tier
from mustanad_search.fulltext.searcher import MAX_OFFSET, Filters
from mustanad_search.storage.authorities import authority_uri
from mustanad_search.storage.libraries import registered_codes

router = APIRouter(prefix="/v1", tags=["search"])

Text = Annotated[str, Query(description="Plain words: no character has a special meaning.", examples=["طه حسين"])]
Loose = Annotated[
    bool, Query(description="If false, no other spelling, script or typing error, and every word must be found.")
]
_MAX_VALUES = 50


class Matched(BaseModel):
    """The form that answered the query."""

    text: str
    script: str
    role: FormRole
    highlights: list[tuple[int, int]] = Field(description="Start and end of each word found, in Unicode code points.")


class SearchHit(BaseModel):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "id": "m7",
                    "type": "person",
                    "heading": "حسين، طه، 1889-1973",
                    "headings": {"Arab": "حسين، طه، 1889-1973", "Latn": "Ḥusayn, Ṭāhā, 1889-1973"},
                    "status": "provisional",
                    "uri": "https://authorities.example/v1/authorities/m7",
                    "uses": 6,
                    "libraries": ["HARBOUR", "NILE"],
                    "start_year": 1889,
                    "end_year": 1973,
                    "match": "heading",
                    "matched": {
                        "text": "Ḥusayn, Ṭāhā, 1889-1973",
                        "script": "Latn",
                        "role": "parallel",
                        "highlights": [[0, 6], [8, 12]],
                    },
                }
            ]
        }
    )

    id: str
    type: HeadingType
    heading: str
    headings: dict[str, str] = Field(description="The preferred form in each script.")
    status: str
    uri: str
    uses: int = Field(description="How many records are linked to it.")
    libraries: list[str]
    start_year: int | None
    end_year: int | None
    match: Tier = Field(description="Best first: identifier, heading, variant, words, loose, partial.")
    matched: Matched


class SearchResults(BaseModel):
    total: int
    results: list[SearchHit]
    next: str | None = Field(description="The cursor of the next page.")
    facets: dict[str, dict[str, int]] | None = Field(
        description="How many of all the hits have each value, the commonest first.",
        examples=[{"type": {"person": 3}, "script": {"Arab": 3, "Latn": 2}, "century": {"20": 2, "19": 1}}],
    )


class Suggestions(BaseModel):
    results: list[SearchHit]


class Expansion(BaseModel):
    authorities: list[str] = Field(description="The authorities that the query names.", examples=[["m7"]])
    forms: list[str] = Field(
        description="Their forms without dates and qualifiers, each once.", examples=[["حسين، طه", "Ḥusayn, Ṭāhā"]]
    )


def _repeatable(description: str | None = None, most: int = _MAX_VALUES) -> Any:
    """It has no `default_factory`, whose signature pydantic would inspect anew at each request."""
    return Query(max_length=most, description=description)


async def _filters(
    models: Models,
    type: Annotated[tuple[HeadingType, ...], _repeatable()] = (),
    script: Annotated[tuple[str, ...], _repeatable("ISO 15924, such as Arab: it has such a form.")] = (),
    library: Annotated[tuple[str, ...], _repeatable("The library has a linked record.")] = (),
    century: Annotated[tuple[int, ...], _repeatable("Gregorian: 20 is 1901 to 2000.")] = (),
    status: Annotated[tuple[Literal["provisional", "established"], ...], _repeatable(most=2)] = (),
) -> Filters:
    """A filter that is repeated takes any of its values."""
    scripts, codes = [code.title() for code in script], await registered_codes(models.store, library)
    return {"type": list(type), "script": scripts, "library": codes, "century": list(century), "status": list(status)}


Filtering = Annotated[Filters, Depends(_filters)]


def _shown(hit: Hit, base: str) -> SearchHit:
    entry, form = hit.entry, hit.form
    headings: dict[str, str] = {}
    for preferred in entry.forms:
        if preferred.role != "variant":
            headings.setdefault(preferred.script, preferred.text)
    return SearchHit(
        id=entry.id,
        type=entry.type,
        heading=entry.heading,
        headings=headings,
        status=entry.status,
        uri=authority_uri(base, entry.id),
        uses=entry.uses,
        libraries=entry.libraries,
        start_year=entry.start_year,
        end_year=entry.end_year,
        match=hit.tier,
        matched=Matched(text=form.text, script=form.script, role=form.role, highlights=hit.highlights),
    )


def _read_cursor(cursor: str, seal: str) -> tuple[int, str]:
    """The position reached, and the id of the last hit shown."""
    try:
        sealed, position, id = base64.urlsafe_b64decode(cursor + "==").decode().split(" ", 2)
        if sealed == seal and 0 <= int(position) <= MAX_OFFSET:
            return int(position), id
    except ValueError:
        pass
    raise ProblemError(400, tr("The cursor is not one that this query gave. Send the same query and filters with it."))


@router.get("/search", response_model=SearchResults)
async def search(
    request: Request,
    indexes: Indexes,
    filters: Filtering,
    q: Text = "",
    limit: Annotated[int, Query(ge=1, le=100)] = 20,
    cursor: str | None = None,
    facets: bool = True,
    loose: Loose = True,
) -> Response:
    """Find authorities by a name in any spelling, script and word order, or by an identifier.

    With no query, all that pass the filters, the most used first.
    """
    seal = format(zlib.crc32(ascii((q, filters, loose)).encode()), "x")
    start, last = _read_cursor(cursor, seal) if cursor else (0, "")
    async with indexes.snapshot() as snapshot:
        found = searcher.search(snapshot, q, filters, loose=loose)
        start = found.position_after(last, start) if cursor else 0
        hits = found.page(start, limit)
        counts = found.facets() if facets else None
    end, following, base = start + len(hits), None, public_url(request)
    if hits and end < min(found.total, MAX_OFFSET):
        following = base64.urlsafe_b64encode(f"{seal} {end} {hits[-1].entry.id}".encode()).decode().rstrip("=")
    shown = [_shown(hit, base) for hit in hits]
    return cacheable(request, SearchResults(total=found.total, results=shown, next=following, facets=counts))


@router.get("/suggest", response_model=Suggestions)
async def suggest(
    request: Request, indexes: Indexes, filters: Filtering, q: Text = "", limit: Annotated[int, Query(ge=1, le=40)] = 10
) -> Response:
    """Authorities for a name that is being typed. The last word is a beginning, unless a space follows it."""
    async with indexes.snapshot() as snapshot:
        hits = searcher.suggest(snapshot, q, filters, limit)
    base = public_url(request)
    return cacheable(request, Suggestions(results=[_shown(hit, base) for hit in hits]))


@router.get("/expand", response_model=Expansion)
async def expand(request: Request, indexes: Indexes, filters: Filtering, q: Text) -> Response:
    """All the forms of a name, for a front-end to search its own index with.

    Empty unless the query is a whole name: a surname alone would bring in the forms of everyone who bears it.
    """
    async with indexes.snapshot() as snapshot:
        entries = searcher.find_by_whole_name(snapshot, q, filters)
    forms = dict.fromkeys(trim(form.text[: form.name_ends]) for entry in entries for form in entry.forms)
    return cacheable(request, Expansion(authorities=[entry.id for entry in entries], forms=list(forms)))


@router.get(
    "/label",
    status_code=302,
    response_class=RedirectResponse,
    responses={300: {"description": "Several have it.", "model": Suggestions}},
)
async def label(
    request: Request,
    indexes: Indexes,
    filters: Filtering,
    q: Annotated[str, Query(description="A whole heading or variant.", examples=["Ḥusayn, Ṭāhā, 1889-1973"])],
) -> Response:
    """Redirect to the authority that has this whole heading, whatever its case, diacritics and punctuation."""
    async with indexes.snapshot() as snapshot:
        hits = searcher.find_by_heading(snapshot, q, filters)
    base = public_url(request)
    if not hits:
        raise ProblemError(
            404, tr("No authority has this whole heading. /v1/search finds a part of one."), headers=SHORT_CACHE
        )
    if len(hits) == 1:
        return RedirectResponse(authority_uri(base, hits[0].entry.id), 302, SHORT_CACHE)
    choices = Suggestions(results=[_shown(hit, base) for hit in hits])
    return Response(choices.model_dump_json(), 300, SHORT_CACHE, "application/json")
