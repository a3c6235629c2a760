"""The indexes that a CQL query can name."""

from typing import Literal, NamedTuple

from mustanad_marc.headings import NAME_TYPES, HeadingType
from mustanad_search.api.sru.cql import Clause
from mustanad_search.api.sru.diagnostics import DiagnosticError, Fault

CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
    "local": "urn:mustanad:cql-context-set:local",
}
_PREFIXES = {"srw": "cql", "info:srw/cql-context-set/1/cql-v1.1": "cql"}
_PREFIXES |= {uri: prefix for prefix, uri in CONTEXT_SETS.items()}


class Index(NamedTuple):
    context: str
    name: str
    title: str
    kind: Literal["words", "number", "facet", "all"] = "words"
    types: tuple[HeadingType, ...] = ()


INDEXES = (
    Index("cql", "serverChoice", "Any heading"),
    Index("cql", "anywhere", "Any heading"),
    Index("cql", "keywords", "Any heading"),
    Index("cql", "allRecords", "Every authority", "all"),
    Index("bath", "name", "Name", types=NAME_TYPES),
    Index("bath", "personalName", "Personal name", types=("person",)),
    Index("bath", "corporateName", "Corporate name", types=("corporate",)),
    Index("bath", "conferenceName", "Meeting name", types=("meeting",)),
    Index("bath", "uniformTitle", "Uniform title", types=("title",)),
    Index("bath", "topicalSubject", "Topical subject", types=("subject",)),
    Index("bath", "geographicName", "Geographic name", types=("place",)),
    Index("bath", "genreForm", "Genre or form", types=("genre",)),
    Index("dc", "creator", "Name", types=NAME_TYPES),
    Index("dc", "title", "Uniform title", types=("title",)),
    Index("dc", "subject", "Any heading"),
    Index("dc", "identifier", "Id or outside identifier", "number"),
    Index("rec", "identifier", "Id or outside identifier", "number"),
    Index("rec", "id", "Id or outside identifier", "number"),
    Index("local", "type", "Type of heading", "facet"),
    Index("local", "script", "Script of any form", "facet"),
    Index("local", "library", "Holding library", "facet"),
    Index("local", "century", "Gregorian century", "facet"),
    Index("local", "status", "Provisional or established", "facet"),
)


def index_of(clause: Clause) -> Index:
    """Return the index that a clause names. With no prefix, it may be in any context set."""
    context = _PREFIXES.get(clause.context, clause.context)
    if context and context not in CONTEXT_SETS:
        raise DiagnosticError(Fault.UNSUPPORTED_CONTEXT_SET, context)
    for index in INDEXES:
        if index.name.lower() == clause.name and context in ("", index.context):
            return index
    raise DiagnosticError(Fault.UNSUPPORTED_INDEX, f"{context}.{clause.name}".removeprefix("."))
