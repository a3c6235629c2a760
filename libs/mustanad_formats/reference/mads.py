"""The Library of Congress's name authorities in MADS/RDF, as RDF/XML or JSON-LD. Each is turned back into MARC."""

import re
from collections.abc import Iterator, Mapping
from typing import Any
from xml.etree.ElementTree import Element

from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_formats.reference.entities import identifier
from mustanad_formats.reference.lc import read_authority
from mustanad_marc.record import Field, Record

ELEMENT = rb"(?:madsrdf:[A-Z]\w+|rdf:Description)"
#: A bulk file has one of these on each line.
DOCUMENT = rb"rdf:RDF"
_ENDINGS = {"PersonalName": "00", "FamilyName": "00", "CorporateName": "10", "ConferenceName": "11"}
_CODES = {"DateNameElement": "d", "TermsOfAddressNameElement": "c"}
_RELATED = (
    "see",
    "hasReciprocalAuthority",
    "hasRelatedAuthority",
    "hasEarlierEstablishedForm",
    "hasLaterEstablishedForm",
)
_OUTSIDE = ("identifiesRWO", "hasExactExternalAuthority")
_LEADER = "00000nz  a2200000n  4500"
_MAX_DEPTH = 4

Node = dict[str, list[Any]]
"""A resource: its values by the local name of each property, with `id` and `type`. A value is text or a node."""


def _local(name: str) -> str:
    return re.split("[}#/:]", name)[-1]


def read_element(element: Element) -> ReferenceEntity | None:
    """Read one resource of RDF/XML."""
    return _entity(_from_xml(element, 0))


def read_graph(document: Mapping[str, Any]) -> ReferenceEntity | None:
    """Read one line of the JSON-LD dump, which is the graph of one authority and its neighbours."""
    nodes = {node["@id"]: node for node in document["@graph"] if "@id" in node}
    context = document.get("@context")
    about = _local((context.get("about") if isinstance(context, dict) else None) or document.get("@id") or "")
    own = [node for id, node in nodes.items() if "/authorities/" in id and _local(id) == about]
    own += [node for node in nodes.values() if any(_local(key) == "adminMetadata" for key in node)]
    return _entity(_Graph(nodes).node(own[0], 0)) if own else None


def _from_xml(element: Element, depth: int) -> Node:
    node: Node = {"id": [value for name, value in element.items() if _local(name) == "about"]}
    node["type"] = [_local(element.tag)]
    for property in element if depth < _MAX_DEPTH else ():
        values = node.setdefault(_local(property.tag), [])
        if uri := next((value for name, value in property.items() if _local(name) == "resource"), None):
            values.append(_local(uri) if values is node["type"] else {"id": [uri]})
        else:
            values += [_from_xml(child, depth + 1) for child in property] or [property.text or ""]
    return node


class _Graph:
    """The nodes of one JSON-LD document. Each is built once for a depth, however many others point to it."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self._given = given
        self._built: dict[tuple[str, int], Node] = {}

    def node(self, given: Mapping[str, Any], depth: int) -> Node:
        node: Node = {"id": [given.get("@id", "")], "type": list(map(_local, _listed(given.get("@type", []))))}
        for name, values in given.items() if depth < _MAX_DEPTH else ():
            if not name.startswith("@") and _local(name) not in node:
                node[_local(name)] = [self._value(value, depth + 1) for value in _listed(values)]
        return node

    def _value(self, value: Any, depth: int) -> Node | str:
        if not isinstance(value, dict) or "@value" in value:
            literal = value["@value"] if isinstance(value, dict) else value
            return "" if literal is None else str(literal)
        if (id := value.get("@id", "")) not in self._given:
            return self.node(value, depth)
        if (id, depth) not in self._built:
            self._built[id, depth] = self.node(self._given[id], depth)
        return self._built[id, depth]


def _listed(value: Any) -> list[Any]:
    value = value.get("@list", value) if isinstance(value, dict) else value
    return value if isinstance(value, list) else [value]


def _texts(node: Node, *properties: str) -> Iterator[str]:
    return (value for name in properties for value in node.get(name, ()) if isinstance(value, str))


def _nodes(node: Node, *properties: str) -> Iterator[Node]:
    return (value for name in properties for value in node.get(name, ()) if isinstance(value, dict))


def _entity(node: Node) -> ReferenceEntity | None:
    id, heading = identifier(next(_texts(node, "id"), "")), _field(node, "1")
    if not id or not id.startswith("lccn:") or not heading or "DeprecatedAuthority" in node["type"]:
        return None
    outside = [uri for one in _nodes(node, *_OUTSIDE) for uri in _texts(one, "id") if "id.loc.gov" not in uri]
    fields = [
        Field("010", "  ", (("a", id.partition(":")[2]),)),
        *(Field("024", "7 ", (("a", uri), ("2", "uri"))) for uri in outside if "/viaf/sourceID/" not in uri),
        heading,
        *filter(None, (_field(variant, "4") for variant in _nodes(node, "hasVariant"))),
        # An earlier form of the same name is given as a related one, and only its type tells.
        *filter(
            None, (_field(one, "4" if "Variant" in one.get("type", ()) else "5") for one in _nodes(node, *_RELATED))
        ),
        *(Field("667", "  ", (("a", note),)) for note in _texts(node, "editorialNote")),
    ]
    for source in _nodes(node, "hasSource"):
        if "notfound" not in _texts(source, "citationStatus", "citation-status"):
            fields += (
                Field("670", "  ", (("a", text),)) for text in _texts(source, "citationSource", "citation-source")
            )
    for entity in _nodes(node, "identifiesRWO"):
        years = [
            (code, year) for code, name in (("f", "birthDate"), ("g", "deathDate")) for year in _dates(entity, name)
        ]
        fields += [Field("046", "  ", tuple(years))] if years else []
    collections = (uri for one in _nodes(node, "isMemberOfMADSCollection") for uri in _texts(one, "id"))
    several = any("Undifferentiated" in uri for uri in collections)
    return read_authority(Record(_LEADER, (("008", "|" * 9 + "a" + "|" * 22 + "b" * several),), tuple(fields)))


def _dates(entity: Node, property: str) -> list[str]:
    """A date is text, or a node whose label is such as `(edtf) 1889-11-14`."""
    texts = [*_texts(entity, property), *(text for one in _nodes(entity, property) for text in _texts(one, "label"))]
    return [text.rpartition(")")[2].strip() for text in texts[:1]]


def _field(node: Node, block: str) -> Field | None:
    """The MARC key gives the field as it was catalogued. Older dumps have only its elements."""
    ending = next((_ENDINGS[kind] for kind in node.get("type", ()) if kind in _ENDINGS), None)
    if ending is None:
        return None
    for key in _texts(node, "marcKey"):
        head, *parts = key.split("$")
        return Field(block + ending, head[3:5].ljust(2)[:2], tuple((part[0], part[1:]) for part in parts if part))
    subfields: list[tuple[str, str]] = []
    for element in _nodes(node, "elementList"):
        code = next((_CODES[kind] for kind in element.get("type", ()) if kind in _CODES), None)
        for text in _texts(element, "elementValue"):
            unit = "q" if ending == "00" else "b" if ending == "10" else "e"
            subfields.append((code or (unit if subfields else "a"), text))
    subfields = subfields or [("a", label) for label in _texts(node, "authoritativeLabel", "variantLabel")][:1]
    if not subfields:
        return None
    inverted = re.search(r"[,،]\s*[^\W\d]", subfields[0][1])
    first = "2" if ending != "00" else "3" if "FamilyName" in node["type"] else "1" if inverted else "0"
    return Field(block + ending, first + " ", tuple(subfields))
