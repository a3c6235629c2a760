"""The six verbs, and the route."""

import time
from collections.abc import Sequence
from typing import Any
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response

from mustanad_runtime.audience import Audience
from mustanad_runtime.web.dependencies import public_url
from mustanad_runtime.web.problems import ProblemError
from mustanad_search.api.dependencies import CurrentAudience, Exporter, Exports
from mustanad_search.api.oai.arguments import OaiError, check_arguments, echoed, known_prefix, read_harvest
from mustanad_search.api.oai.items import AUTHORITY_SET, RECORD_SETS, Item, find_item, list_items, records_of, set_of
from mustanad_search.api.oai.markup import datestamp, schema_location
from mustanad_search.api.oai.metadata import ESTABLISHED_ONLY, LINKS_ONLY, SCHEMAS, metadata
from mustanad_search.api.xml import element, text_element
from mustanad_search.exports.editions import ExportOptions
from mustanad_search.exports.journal import AUTHORITY_JOURNAL, RECORD_JOURNAL, between, stamp_of
from mustanad_search.storage.libraries import library_names

router = APIRouter(tags=["OAI-PMH"])

_OAI = "http://www.openarchives.org/OAI/2.0/"
_MAX_BODY_BYTES = 16_384
_XML: dict[int | str, dict[str, Any]] = {200: {"content": {"text/xml": {}}}}
_EXAMPLES = {
    "verb": "ListRecords",
    "metadataPrefix": "marcxml",
    "set": "authorities",
    "from": "2026-01-31",
    "until": "2036-01-31",
    "identifier": None,
    "resumptionToken": None,
}
# The protocol has errors of its own for wrong arguments, so the framework describes them and does not check them.
_PARAMETERS = [
    {"name": name, "in": "query", "schema": {"type": "string"}, **({"example": example} if example else {})}
    for name, example in _EXAMPLES.items()
]


@router.get("/oai", response_class=Response, responses=_XML, openapi_extra={"parameters": _PARAMETERS})
async def oai_pmh(request: Request, exports: Exports, audience: CurrentAudience) -> Response:
    """OAI-PMH 2.0. The sets are `authorities` and `records:CODE`."""
    return await _Repository(exports, public_url(request), audience).answer(request.query_params.multi_items())


@router.post("/oai", response_class=Response, responses=_XML)
async def oai_pmh_by_post(request: Request, exports: Exports, audience: CurrentAudience) -> Response:
    """OAI-PMH 2.0, with the arguments as a URL-encoded form."""
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > _MAX_BODY_BYTES:
            raise ProblemError(413, f"An OAI-PMH request has at most {_MAX_BODY_BYTES} bytes.")
    pairs = parse_qsl(body.decode(errors="replace"), keep_blank_values=True) or request.query_params.multi_items()
    return await _Repository(exports, public_url(request), audience).answer(pairs)


class _Repository:
    def __init__(self, exports: Exporter, base_url: str, audience: Audience) -> None:
        self._audience = audience
        self._store, self._settings, self._base_url = exports.runtime.store, exports.settings, base_url
        self._scheme = f"oai:{exports.settings.oai_domain}:"
        self._now = time.time_ns() // 1000

    async def answer(self, pairs: Sequence[tuple[str, str]]) -> Response:
        verbs = {
            "Identify": self._identify,
            "ListMetadataFormats": self._list_formats,
            "ListSets": self._list_sets,
            "GetRecord": self._get_record,
            "ListIdentifiers": self._list,
            "ListRecords": self._list,
        }
        arguments: dict[str, str] = {}
        try:
            arguments = check_arguments(pairs)
            content = element(arguments["verb"], *await verbs[arguments["verb"]](arguments))
        except OaiError as error:
            arguments = {} if error.code == "badArgument" else arguments
            content = text_element("error", str(error), code=error.code)
        head = (
            text_element("responseDate", datestamp(self._now)),
            text_element("request", f"{self._base_url}/oai", **echoed(arguments)),
        )
        root = element("OAI-PMH", *head, content, xmlns=_OAI, **schema_location(_OAI, f"{_OAI}OAI-PMH.xsd"))
        return Response(f'<?xml version="1.0" encoding="UTF-8"?>\n{root}\n', media_type="text/xml")

    async def _identify(self, _: dict[str, str]) -> list[str]:
        firsts = await self._store.scan(AUTHORITY_JOURNAL, limit=1)
        for code in await library_names(self._store):
            firsts += await self._store.scan(RECORD_JOURNAL, between(0, library=code), limit=1)
        scheme = element(
            "oai-identifier",
            text_element("scheme", "oai"),
            text_element("repositoryIdentifier", self._settings.oai_domain),
            text_element("delimiter", ":"),
            text_element("sampleIdentifier", f"{self._scheme}authority/m1"),
            xmlns=f"{_OAI}oai-identifier",
            **schema_location(f"{_OAI}oai-identifier", f"{_OAI}oai-identifier.xsd"),
        )
        return [
            text_element("repositoryName", self._settings.oai_name),
            text_element("baseURL", f"{self._base_url}/oai"),
            text_element("protocolVersion", "2.0"),
            text_element("adminEmail", self._settings.oai_email),
            text_element("earliestDatestamp", datestamp(min((stamp_of(key) for key, _ in firsts), default=0))),
            text_element("deletedRecord", "persistent"),
            text_element("granularity", "YYYY-MM-DDThh:mm:ssZ"),
            element("description", scheme),
        ]

    async def _list_formats(self, arguments: dict[str, str]) -> list[str]:
        if "identifier" in arguments:
            await self._item(arguments["identifier"])
        return [
            element(
                "metadataFormat",
                text_element("metadataPrefix", prefix),
                text_element("schema", schema.location),
                text_element("metadataNamespace", schema.namespace),
            )
            for prefix, schema in SCHEMAS.items()
        ]

    async def _list_sets(self, arguments: dict[str, str]) -> list[str]:
        if "resumptionToken" in arguments:
            raise OaiError("badResumptionToken", "The sets come in one response, with no token.")
        names = {AUTHORITY_SET: "Authority records", RECORD_SETS: "Corrected records of all libraries"}
        names |= {set_of(code): name for code, name in (await library_names(self._store)).items()}
        return [
            element("set", text_element("setSpec", spec), text_element("setName", name)) for spec, name in names.items()
        ]

    async def _get_record(self, arguments: dict[str, str]) -> list[str]:
        prefix = known_prefix(arguments["metadataPrefix"])
        return await self._records([await self._item(arguments["identifier"])], prefix)

    async def _list(self, arguments: dict[str, str]) -> list[str]:
        harvest, size = read_harvest(arguments), self._settings.oai_page_size
        if not harvest.at_set:
            # The next harvest starts from this responseDate. Work in hand has earlier stamps, so it is waited for.
            async with self._store.lock("main"):
                pass
        items = await list_items(self._store, harvest, size + 1)
        if not items:
            raise OaiError("noRecordsMatch", "No item is in that set and between those dates.")
        if arguments["verb"] == "ListRecords":
            page = await self._records(items[:size], harvest.prefix)
        else:
            page = [self._header(item) for item in items[:size]]
        if len(items) > size:
            token = harvest._replace(at_set=items[size].set, at_stamp=items[size].stamp).token()
            return [*page, text_element("resumptionToken", token)]
        return [*page, text_element("resumptionToken", "")] if harvest.at_set else page

    async def _item(self, identifier: str) -> Item:
        name = identifier.removeprefix(self._scheme)
        if name == identifier or (item := await find_item(self._store, name)) is None:
            raise OaiError("idDoesNotExist", "The repository has no item with this identifier.")
        return item

    def _header(self, item: Item) -> str:
        return element(
            "header",
            text_element("identifier", self._scheme + item.name),
            text_element("datestamp", datestamp(item.stamp)),
            text_element("setSpec", item.set),
            **({"status": "deleted"} if item.deleted else {}),
        )

    async def _records(self, items: Sequence[Item], prefix: str) -> list[str]:
        options = ExportOptions(flip=prefix != LINKS_ONLY, established_only=prefix == ESTABLISHED_ONLY)
        records = await records_of(self._store, items, options, self._audience)
        written = []
        for item in items:
            record = records.get(item.key)
            content = element("metadata", metadata(record, prefix, self._base_url)) if record else ""
            written.append(element("record", self._header(item._replace(deleted=record is None)), content))
        return written
