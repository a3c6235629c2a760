"""The explain operation: a ZeeRex record of what the server offers."""

from urllib.parse import urlsplit

from mustanad_search.api.sru.indexes import CONTEXT_SETS, INDEXES, Index
from mustanad_search.api.sru.request import SruRequest
from mustanad_search.api.sru.search_retrieve import MARCXML, MOST_RECORDS, SCHEMAS, USUAL_RECORDS
from mustanad_search.api.xml import leaf, parent

_ZEEREX = "http://explain.z3950.org/dtd/2.0/"


def _named(element: str, name: str, identifier: str, content: str = "") -> str:
    """The name and the identifier are constants of ours, which need no escaping."""
    return f'<{element} name="{name}" identifier="{identifier}">{content}</{element}>'


def _index(index: Index) -> str:
    name = parent("map", leaf("name", index.name, set=index.context))
    scan = str(index.kind == "words").lower()
    return parent("index", leaf("title", index.title), name, search="true", scan=scan, sort="false")


def explain(request: SruRequest, base: str) -> list[str]:
    address = urlsplit(base)
    try:
        port = address.port
    except ValueError:
        port = None
    server = parent(
        "serverInfo",
        leaf("host", address.hostname or ""),
        leaf("port", str(port or (443 if address.scheme == "https" else 80))),
        leaf("database", f"{address.path}/sru".lstrip("/")),
        protocol="SRU",
        version=request.version,
        transport=address.scheme,
        method="GET POST SOAP",
    )
    description = "The authority file of an Arabic and Persian union catalogue."
    database = parent("databaseInfo", leaf("title", "Mustanad", lang="en"), leaf("description", description, lang="en"))
    sets = (_named("set", name, uri) for name, uri in CONTEXT_SETS.items())
    schemas = (_named("schema", one.name, one.identifier, leaf("title", one.title)) for one in SCHEMAS)
    config = parent(
        "configInfo",
        leaf("default", str(USUAL_RECORDS), type="numberOfRecords"),
        leaf("default", MARCXML.name, type="retrieveSchema"),
        leaf("setting", str(MOST_RECORDS), type="maximumRecords"),
        *(leaf("supports", relation, type="relation") for relation in ("=", "==", "exact", "all", "any", "adj")),
        leaf("supports", "*", type="maskingCharacter"),
    )
    indexes = parent("indexInfo", *sets, *map(_index, INDEXES))
    record = parent("explain", server, database, indexes, parent("schemaInfo", *schemas), config, xmlns=_ZEEREX)
    return [request.record(_ZEEREX, record)]
