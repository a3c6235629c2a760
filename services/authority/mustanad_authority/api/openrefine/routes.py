"""The routes under /reconcile."""

from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Form, Query, Request
from fastapi.responses import HTMLResponse
from pydantic import Field, TypeAdapter, ValidationError

from mustanad_authority.api.dependencies import File, Lang
from mustanad_authority.api.openrefine import queries as openrefine_queries
from mustanad_authority.api.openrefine.candidates import find_candidates
from mustanad_authority.api.openrefine.properties import Extension, extend, preview_page, summary_html
from mustanad_authority.api.openrefine.vocabulary import (
    ONLY_FOR_MATCHING,
    PROPERTIES,
    TYPES,
    entry,
    manifest,
    suggested,
)
from mustanad_authority.domain.errors import UnknownAuthorityError
from mustanad_authority.domain.model import Authority
from mustanad_authority.storage.session import Session
from mustanad_marc.findings import Language
from mustanad_runtime.web.dependencies import public_url
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/reconcile", tags=["reconciliation"])

T = TypeVar("T")
Prefix = Annotated[str, Query(max_length=500)]
Cursor = Annotated[int, Query(ge=0, description="How many suggestions to skip.")]
Id = Annotated[str, Query(examples=["m1"])]

_BATCH: TypeAdapter[dict[str, openrefine_queries.Query]] = TypeAdapter(
    Annotated[dict[str, openrefine_queries.Query], Field(max_length=1000)]
)
_EXTENSION = TypeAdapter(Extension)
_QUERIES = '{"q0": {"query": "Taha Husayn", "type": "person", "properties": [{"pid": "death", "v": 1973}]}}'
_EXTEND = '{"ids": ["m1"], "properties": [{"id": "arabic"}, {"id": "viaf"}]}'
_NO_SCRIPTS = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}


@router.get("")
async def reconcile(
    request: Request,
    file: File,
    queries: Annotated[str | None, Query(examples=[_QUERIES])] = None,
    extend: Annotated[str | None, Query(examples=[_EXTEND])] = None,
    lang: Lang = "en",
) -> dict[str, Any]:
    """Reconciliation Service API 0.2: the manifest; or with `queries`, candidates; or with `extend`, their values."""
    return await _respond(file.read_session(), queries, extend, public_url(request), lang)


@router.post("")
async def reconcile_by_post(
    request: Request,
    file: File,
    queries: Annotated[str | None, Form(examples=[_QUERIES])] = None,
    extend: Annotated[str | None, Form(examples=[_EXTEND])] = None,
    lang: Lang = "en",
) -> dict[str, Any]:
    """The same, with `queries` or `extend` as a field of a form."""
    queries, extend = queries or request.query_params.get("queries"), extend or request.query_params.get("extend")
    if queries is None and extend is None:
        raise ProblemError(400, "Send a form with the field `queries` or `extend`, whose value is JSON.")
    return await _respond(file.read_session(), queries, extend, public_url(request), lang)


async def _respond(
    session: Session, queries: str | None, wanted: str | None, url: str, lang: Language
) -> dict[str, Any]:
    if queries is not None:
        return await find_candidates(session, _read(_BATCH, "queries", queries), lang)
    if wanted is not None:
        return await extend(session, _read(_EXTENSION, "extend", wanted), url, lang)
    return manifest(url, lang)


def _read(shape: TypeAdapter[T], name: str, text: str) -> T:
    try:
        return shape.validate_json(text)
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, (name, *fault['loc'])))}: {fault['msg']}" for fault in error.errors()[:3])
        raise ProblemError(400, "; ".join(faults)) from None


@router.get("/suggest/type")
async def suggest_types(prefix: Prefix = "", cursor: Cursor = 0, lang: Lang = "en") -> dict[str, Any]:
    """The types whose id or name holds what has been typed."""
    return {"result": suggested(TYPES, prefix, lang)[cursor:]}


@router.get("/suggest/property")
async def suggest_properties(prefix: Prefix = "", cursor: Cursor = 0, lang: Lang = "en") -> dict[str, Any]:
    """The properties whose id or name holds what has been typed."""
    return {"result": suggested(PROPERTIES, prefix, lang)[cursor:]}


@router.get("/properties")
async def propose_properties(
    type: str | None = None, limit: Annotated[int | None, Query(ge=1)] = None, lang: Lang = "en"
) -> dict[str, Any]:
    """The properties that data extension can add."""
    offered = [entry(PROPERTIES, id, lang) for id in PROPERTIES if id not in ONLY_FOR_MATCHING]
    echoed = {name: value for name, value in (("type", type), ("limit", limit)) if value is not None}
    return {**echoed, "properties": offered[:limit]}


@router.get("/preview", response_class=HTMLResponse)
async def preview(request: Request, file: File, id: Id, lang: Lang = "en") -> HTMLResponse:
    """A small page about an authority, for a client to show in a frame."""
    session = file.read_session()
    authority = await _resolved(session, id)
    summary = await summary_html(session, authority, public_url(request), lang)
    return HTMLResponse(preview_page(authority, summary, lang), headers=_NO_SCRIPTS)


@router.get("/flyout")
async def flyout(request: Request, file: File, id: Id, lang: Lang = "en") -> dict[str, str]:
    """The preview as a piece of HTML, to show beside a suggestion."""
    session = file.read_session()
    return {"id": id, "html": await summary_html(session, await _resolved(session, id), public_url(request), lang)}


async def _resolved(session: Session, id: str) -> Authority:
    if (authority := await session.resolve(id)) is None:
        raise UnknownAuthorityError(id)
    return authority
