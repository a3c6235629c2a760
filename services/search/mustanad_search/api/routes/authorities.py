"""The stable URI of an authority, and its works, forms, references and graph."""

from datetime import UTC
from email.utils import format_datetime
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from pydantic import BaseModel, Field

from mustanad_contracts.authorities import AuthorityChanged
from mustanad_formats import write_records
from mustanad_i18n import tr
from mustanad_marc.findings import Language
from mustanad_runtime.audience import PUBLIC
from mustanad_runtime.store import Reader
from mustanad_runtime.web.dependencies import public_url
from mustanad_runtime.web.problems import ProblemError
from mustanad_search.api.caching import SHORT_CACHE, cacheable, digest
from mustanad_search.api.dependencies import Indexes, Models
from mustanad_search.api.negotiation import MEDIA_TYPES, Format, negotiate
from mustanad_search.fulltext.searcher import find_by_heading
from mustanad_search.storage.authorities import authority_uri, get_authority, resolve_documents
from mustanad_search.storage.libraries import library_code
from mustanad_search.storage.records import LinkedWork, works_of
from mustanad_search.views.graph import Graph, Kind, build_graph
from mustanad_search.views.json_view import Authority, FormOfName, describe, forms_of, replacements
from mustanad_search.views.references import Display, RelatedEntity, displays, related_entities

_ELSEWHERE: dict[int | str, dict[str, Any]] = {
    301: {"description": "It was merged: `Location` is the survivor's."},
    304: {"description": "The client's copy is current."},
}
router = APIRouter(prefix="/v1/authorities/{id}", tags=["authorities"], responses=_ELSEWHERE)

ReadersLanguage = Annotated[Language, Query(description="Of the phrases and labels.")]
_MAX_CITED = 50


class Works(BaseModel):
    total: int
    results: list[LinkedWork]
    next: str | None


class Forms(BaseModel):
    results: list[FormOfName]


class References(BaseModel):
    heading: str
    results: list[Display]
    relations: list[RelatedEntity] = Field(description="With those that only the form of a heading implies.")


async def _live(request: Request, models: Models, id: Annotated[str, Path(examples=["m7"])]) -> AuthorityChanged:
    authority, base = await get_authority(models.store, id), public_url(request)
    if authority is None:
        raise ProblemError(404, tr("There is no authority {id}.").filled(id=id))
    if authority.status == "merged" and authority.replaced_by:
        last = (await resolve_documents(models.store, [id])).get(id)
        if last is None:
            detail = tr("The authority is being merged. Try again shortly.")
            raise ProblemError(503, detail, headers={"Retry-After": "1"})
        part = request.scope["path"].rpartition(f"/v1/authorities/{id}")[2]
        query = "?" + request.url.query if request.url.query else ""
        headers = SHORT_CACHE | {"Location": authority_uri(base, last["id"]) + part + query}
        raise ProblemError(
            301,
            tr("{id} was merged into {other}.").filled(id=id, other=last["id"]),
            headers=headers,
            replaced_by=[last["id"]],
        )
    if not authority.live:
        successors = await replacements(models.store, authority, base)
        message = tr("{id} was deleted. See {successors}.") if successors else tr("{id} was deleted.")
        links = ", ".join(f'<{one.uri}>; rel="successor-version"' for one in successors)
        raise ProblemError(
            410,
            message.filled(id=id, successors=", ".join(one.id for one in successors)),
            headers=SHORT_CACHE | ({"Link": links} if links else {}),
            heading=authority.heading,
            revision=authority.revision,
            replaced_by=[one.id for one in successors],
            replacements=[one.model_dump() for one in successors],
        )
    return authority


Live = Annotated[AuthorityChanged, Depends(_live)]


async def _written(
    reader: Reader, authority: AuthorityChanged, format: Format, vocabulary: Literal["skos", "mads"] | None, base: str
) -> bytes:
    if format == "json":
        return (await describe(reader, authority, base)).model_dump_json().encode()
    if format == "marcxml":
        return b"".join(write_records([PUBLIC.authority(authority.record, authority.private)], "marcxml"))
    from mustanad_search.views.rdf import RdfDescription  # rdflib is slow to import.

    return RdfDescription(authority, await related_entities(reader, authority, "en"), base).written(format, vocabulary)


@router.head("", include_in_schema=False)
@router.get(
    "", response_model=Authority, responses={200: {"content": {kinds[0]: {} for kinds in MEDIA_TYPES.values()}}}
)
async def read_authority(
    request: Request,
    models: Models,
    authority: Live,
    format: Annotated[Format | None, Query(description="In place of an Accept header.")] = None,
    vocabulary: Annotated[Literal["skos", "mads"] | None, Query(description="For RDF. By default, both.")] = None,
) -> Response:
    """An authority, with its forms, holding libraries and first works; or as MARCXML, or as SKOS and MADS/RDF.

    A merged id redirects. A deleted one answers 410 with its `replacements`. The ETag begins with the revision.
    """
    chosen = format or negotiate(request.headers.get("accept", ""))
    if chosen is None:
        offered = ", ".join(kinds[0] for kinds in MEDIA_TYPES.values())
        raise ProblemError(
            406, tr("An authority can be had as {offered}.").filled(offered=offered), headers={"Vary": "Accept"}
        )
    body = await _written(models.store, authority, chosen, vocabulary, public_url(request))
    headers = {"Vary": "Accept"}
    if chosen == "marcxml":  # The others change with the members' records too.
        headers["Last-Modified"] = format_datetime(authority.updated.astimezone(UTC), usegmt=True)
    tag = f"{authority.revision}.{digest(body)}"
    return cacheable(request, body, MEDIA_TYPES[chosen][0], tag=tag, headers=headers)


@router.get("/works", response_model=Works)
async def read_works(
    request: Request,
    models: Models,
    authority: Live,
    library: Annotated[str | None, Query(examples=["NILE"])] = None,
    cursor: str | None = None,
    limit: Annotated[int, Query(ge=1, le=200)] = 50,
) -> Response:
    """The records that are linked to an authority, by library and 001."""
    code = await library_code(models.store, library) if library else None
    ids = [authority.id, *authority.absorbed]
    works, following = await works_of(models.store, ids, limit=limit, after=cursor, library=code)
    total = authority.libraries.get(code, 0) if code else sum(authority.libraries.values())
    return cacheable(request, Works(total=total, results=works, next=following))


@router.get("/forms", response_model=Forms)
async def read_forms(request: Request, authority: Live) -> Response:
    """Every form of the name, the authorised one first, with the libraries that use each."""
    return cacheable(request, Forms(results=forms_of(authority)))


@router.get("/references", response_model=References)
async def read_references(
    request: Request,
    models: Models,
    indexes: Indexes,
    authority: Live,
    language: ReadersLanguage = "en",
    index: Annotated[Literal["name", "subject", "series"] | None, Query(description="Only those meant for it.")] = None,
) -> Response:
    """The see and see-also displays that the record gives rise to, and the entities related to it."""
    shown = await displays(models.store, authority, language, index)
    citations = [(one, heading) for one in shown for heading in one.cited]
    for display, heading in citations[:_MAX_CITED]:
        async with indexes.snapshot() as snapshot:
            hits = find_by_heading(snapshot, heading, {})
        display.cited[heading] = hits[0].entry.id if len(hits) == 1 else None
    related = await related_entities(models.store, authority, language)
    return cacheable(request, References(heading=authority.heading, results=shown, relations=related))


@router.get("/graph", response_model=Graph)
async def read_graph(
    request: Request,
    models: Models,
    authority: Live,
    kind: Annotated[list[Kind] | None, Query(description="By default, history and hierarchy.")] = None,
    language: ReadersLanguage = "en",
    depth: Annotated[int, Query(ge=1, le=20)] = 6,
    limit: Annotated[int, Query(ge=1, le=500, description="The most nodes.")] = 100,
) -> Response:
    """All its earlier and later names, the bodies above it and the units below it."""
    kinds: set[Kind] = set(kind or ("history", "hierarchy"))
    return cacheable(request, await build_graph(models.store, authority.model_dump(), kinds, language, depth, limit))
