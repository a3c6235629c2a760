"""The explain operation: a ZeeRex record of what the server offers."""

from urllib.parse import urlsplit

from mustanad_search.api.sru.indexes import CONTEXT_SETS, INDEXES, Index
from mustanad_search.api.sru.request import SruRequest
from mustanad_search.api.sru.search_retrieve import DEFAULT_RECORDS, MARCXML, MAX_RECORDS, SCHEMAS
from mustanad_search.api.xml import element, text_element

_ZEEREX = "http://explain.z3950.org/dtd/2.0/"


def _named(element: str, name: str, identifier: str, content: str = "") -> str:
    """The name and the identifier are constants of ours, which need no escaping."""
    return f'<{element} name="{name}" identifier="{identifier}">{content}</{element}>'


def _index(index: Index) -> str:
    name = element("map", text_element("name", index.name, set=index.context))
    scan = str(index.kind == "words").lower()
    return element("index", text_element("title", index.title), name, search="true", scan=scan, sort="false")


def explain(request: SruRequest, base: str) -> list[str]:
    """Answer an explain request."""
    address = urlsplit(base)
    try:
        port = address.port
    except ValueError:
        port = None
    server = element(
        "serverInfo",
        text_element("host", address.hostname or ""),
        text_element("port", str(port or (443 if address.scheme == "https" else 80))),
        text_element("database", f"{address.path}/sru".lstrip("/")),
        protocol="SRU",
        version=request.version,
        transport=address.scheme,
        method="GET POST SOAP",
    )
    description = "The authority file of an Arabic and Persian union catalogue."
    database = element(
        "databaseInfo",
        text_element("title", "Mustanad", lang="en"),
        text_element("description", description, lang="en"),
    )
    sets = (_named("set", name, uri) for name, uri in CONTEXT_SETS.items())
    schemas = (_named("schema", one.name, one.identifier, text_element("title", one.title)) for one in SCHEMAS)
    config = element(
        "configInfo",
        text_element("default", str(DEFAULT_RECORDS), type="numberOfRecords"),
        text_element("default", MARCXML.name, type="retrieveSchema"),
        text_element("setting", str(MAX_RECORDS), type="maximumRecords"),
        *(
            text_element("supports", relation, type="relation")
            for relation in ("=", "==", "exact", "all", "any", "adj")
        ),
        text_element("supports", "*", type="maskingCharacter"),
    )
    indexes = element("indexInfo", *sets, *map(_index, INDEXES))
    record = element("explain", server, database, indexes, element("schemaInfo", *schemas), config, xmlns=_ZEEREX)
    return [request.record(_ZEEREX, record)]
