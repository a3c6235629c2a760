"""The searchRetrieve operation."""

from typing import NamedTuple

from mustanad_contracts.authorities import AuthorityChanged
from mustanad_formats import marcxml_fragment
from mustanad_runtime.audience import PUBLIC
from mustanad_runtime.store import Reader
from mustanad_search.api.sru import cql
from mustanad_search.api.sru.cql_to_query import CqlSearch
from mustanad_search.api.sru.diagnostics import DiagnosticError, Fault
from mustanad_search.api.sru.request import SruRequest
from mustanad_search.api.xml import element, text_element
from mustanad_search.fulltext import searcher
from mustanad_search.fulltext.index_manager import IndexManager
from mustanad_search.storage.authorities import authority_uri, resolve
from mustanad_search.storage.libraries import library_names

DEFAULT_RECORDS, MAX_RECORDS = 10, 100
_DIAGNOSTIC_SCHEMA = "info:srw/schema/1/diagnostics-v1.1"


class Schema(NamedTuple):
    name: str
    identifier: str
    title: str
    aliases: tuple[str, ...]


MARCXML = Schema(
    "marcxml",
    "info:srw/schema/1/marcxml-v1.1",
    "MARC 21 authority record in MARCXML",
    ("marc21", "usmarc", "marc21-xml", "http://www.loc.gov/marc21/slim"),
)
SCHEMAS = (MARCXML, Schema("dc", "info:srw/schema/1/dc-v1.1", "Dublin Core", ("srw_dc",)))


def _schema(asked: str) -> Schema:
    for schema in SCHEMAS:
        if asked.lower() in (schema.name, schema.identifier, *schema.aliases):
            return schema
    raise DiagnosticError(Fault.UNKNOWN_SCHEMA_FOR_RETRIEVAL, asked)


def _data(authority: AuthorityChanged, schema: Schema, base: str) -> str:
    if schema is MARCXML:
        return marcxml_fragment(PUBLIC.authority(authority.record, authority.private))
    return element(
        "srw_dc:dc",
        *(text_element("dc:title", form.text) for form in authority.forms if form.role != "variant"),
        text_element("dc:type", authority.type),
        text_element("dc:identifier", authority_uri(base, authority.id)),
        **{"xmlns:srw_dc": "info:srw/schema/1/dc-schema", "xmlns:dc": "http://purl.org/dc/elements/1.1/"},
    )


async def search_retrieve(request: SruRequest, store: Reader, indexes: IndexManager, base: str) -> list[str]:
    """Answer a searchRetrieve request."""
    query, schema = request.required("query"), _schema(request.given.get("recordSchema", MARCXML.name))
    start = request.number("startRecord", 1, 1)
    limit = min(request.number("maximumRecords", DEFAULT_RECORDS, 0), MAX_RECORDS)
    node = None if request.given.get("queryType") == "searchTerms" else cql.parse(query)
    codes = {code.casefold(): code for code in await library_names(store)} if "library" in query.lower() else {}
    async with indexes.snapshot() as snapshot:
        found = CqlSearch(snapshot, codes).run(node) if node else searcher.search(snapshot, query, {})
        ids = [hit.entry.id for hit in found.page(start - 1, limit)]
    reachable = min(found.total, searcher.MAX_OFFSET)
    parts = [text_element("zs:numberOfRecords", str(found.total))]
    if limit and start > max(reachable, 1):
        return [*parts, request.diagnostics(DiagnosticError(Fault.FIRST_RECORD_POSITION_OUT_OF_RANGE, str(start)))]
    # The index and the store follow the topic apart, so for a moment one may be ahead.
    authorities = await resolve(store, ids)
    records = [
        request.record(schema.identifier, _data(authorities[id], schema, base), position)
        if id in authorities
        else request.record(
            _DIAGNOSTIC_SCHEMA, request.diagnostic(DiagnosticError(Fault.RECORD_TEMPORARILY_UNAVAILABLE, id)), position
        )
        for position, id in enumerate(ids, start)
    ]
    if records:
        parts.append(element("zs:records", *records))
    if records and start + len(records) <= reachable:
        parts.append(text_element("zs:nextRecordPosition", str(start + len(records))))
    return parts
