"""/sru, by GET, by a posted form, and by SOAP, which yaz-client uses unless it is told otherwise."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from lxml import etree

from mustanad_runtime.errors import RequestError, UnavailableError
from mustanad_runtime.web.dependencies import public_url
from mustanad_runtime.web.problems import ProblemError
from mustanad_search.api.caching import SHORT_CACHE
from mustanad_search.api.dependencies import Indexes, Models
from mustanad_search.api.sru.diagnostics import DiagnosticError, Fault
from mustanad_search.api.sru.explain import explain
from mustanad_search.api.sru.request import SruRequest
from mustanad_search.api.sru.scan import scan
from mustanad_search.api.sru.search_retrieve import search_retrieve
from mustanad_search.api.xml import element, text_element
from mustanad_search.browse.browser import Browser

_DESCRIBED = {
    "version": "1.2",
    "operation": "searchRetrieve",
    "query": 'bath.personalName = "Taha Husayn"',
    "startRecord": "1",
    "maximumRecords": "10",
    "recordSchema": "marcxml",
    "scanClause": "bath.name = حسين",
    "responsePosition": "1",
    "maximumTerms": "20",
}
_PARAMETERS = [
    {"name": name, "in": "query", "schema": {"type": "string"}, "example": value} for name, value in _DESCRIBED.items()
]
_XML: dict[int | str, dict[str, Any]] = {200: {"content": {"text/xml": {}, "application/sru+xml": {}}}}
_MAX_BYTES = 64 * 1024
_SOAP = "http://schemas.xmlsoap.org/soap/envelope/"

router = APIRouter(prefix="/sru", tags=["protocols"], default_response_class=Response, responses=_XML)


async def _answer(given: Mapping[str, str], models: Models, indexes: Indexes, base: str, *, soap: bool) -> Response:
    """A fault is a diagnostic in an HTTP 200, since clients read it from nothing else."""
    request, headers = SruRequest(given), SHORT_CACHE
    try:
        try:
            request.check()
            if request.operation == "searchRetrieve":
                parts = await search_retrieve(request, models.store, indexes, base)
            elif request.operation == "scan":
                parts = await scan(request, Browser(models.runtime), indexes)
            else:
                parts = explain(request, base)
        except (RequestError, UnavailableError) as error:
            details = str(error) if isinstance(error, RequestError) else ""
            raise DiagnosticError(Fault.SYSTEM_TEMPORARILY_UNAVAILABLE, details) from error
    except DiagnosticError as error:
        parts, headers = [text_element("zs:numberOfRecords", "0")] * (request.operation == "searchRetrieve"), {}
        if request.operation not in ("searchRetrieve", "scan"):  # An explain response must have its record.
            parts = explain(request, base)
        parts.append(request.diagnostics(error))
    body = request.response(*parts)
    if soap:
        body = element("soap:Envelope", element("soap:Body", body), **{"xmlns:soap": _SOAP})
    media_type = "application/sru+xml; charset=utf-8" if request.modern and not soap else "text/xml"
    return Response('<?xml version="1.0" encoding="UTF-8"?>\n' + body, headers=headers, media_type=media_type)


def _from_soap(body: bytes) -> dict[str, str]:
    try:
        envelope = etree.fromstring(body, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError as error:
        raise ProblemError(400, f"The body is not XML: {error.msg}") from error
    asked = envelope.find(f"{{{_SOAP}}}Body/*")
    if asked is None:
        raise ProblemError(400, "The body is not a SOAP 1.1 envelope with an SRU request in it.")
    given = {etree.QName(child).localname: child.text or "" for child in asked.iterchildren("*")}
    name = etree.QName(asked)
    version = {"version": "2.0"} if "oasis-open" in (name.namespace or "") else {}
    return version | given | {"operation": name.localname.removesuffix("Request")}


@router.get("", openapi_extra={"parameters": _PARAMETERS})
async def sru(request: Request, models: Models, indexes: Indexes) -> Response:
    """SRU 1.1, 1.2 and 2.0: explain, searchRetrieve with CQL, and scan in filing order."""
    return await _answer(request.query_params, models, indexes, public_url(request), soap=False)


@router.post("")
async def sru_by_post(request: Request, models: Models, indexes: Indexes) -> Response:
    """The same, with the parameters in a form or in a SOAP envelope. It changes nothing."""
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > _MAX_BYTES:
            raise ProblemError(413, f"An SRU request may have {_MAX_BYTES} bytes at most.")
    soap = "xml" in request.headers.get("content-type", "")
    given = _from_soap(body) if soap else dict(parse_qsl(body.decode(errors="replace"), keep_blank_values=True))
    return await _answer({**request.query_params, **given}, models, indexes, public_url(request), soap=soap)
