"""A body's history and hierarchy, or a term's broader and narrower terms, as a graph."""

from collections.abc import Iterator
from typing import Literal

from pydantic import BaseModel, Field

import mustanad_cataloguing as rules
from mustanad_contracts.authorities import LIVE
from mustanad_marc.findings import Language
from mustanad_runtime.store import Document, Reader
from mustanad_search.storage.authorities import resolve_documents
from mustanad_search.views.references import relation_label

Kind = Literal["history", "hierarchy", "other"]
Direction = Literal["earlier", "later", "above", "below", "aside"]

_ABOVE = {*rules.ABOVE, "series"}
_BELOW = {"hierarchical_subordinate", "narrower_term", "session"}
_KINDS: dict[Direction, Kind] = {
    "earlier": "history", "later": "history", "above": "hierarchy", "below": "hierarchy", "aside": "other",
}  # fmt: skip
#: Where the walk goes on from an entity, by how it was reached. It never turns aside to the units of a parent.
_ONWARD: dict[Direction, set[Direction]] = {
    "earlier": {"earlier", "later"}, "later": {"earlier", "later"}, "above": {"above"}, "below": {"below"},
    "aside": set(),
}  # fmt: skip


class Node(BaseModel):
    key: str = Field(description="What the edges call it: its id, or its heading after a `#`.", examples=["m12"])
    id: str | None = Field(description="None for a heading that has no live authority.")
    heading: str = Field(examples=["جامعة القاهرة"])
    type: str | None = None
    start_year: int | None = None
    end_year: int | None = None
    uses: int = 0
    distance: int = Field(description="Steps from the root.")


class Edge(BaseModel):
    """From the earlier to the later, and from the higher to the lower."""

    source: str
    target: str
    kind: Kind
    relation: str = Field(description="What the target is to the source.", examples=["successor"])
    label: str


class Graph(BaseModel):
    root: str
    nodes: list[Node]
    edges: list[Edge]
    truncated: bool = Field(description="There is more beyond the depth or the limit.")


def _way(relation: str) -> Direction:
    if relation in rules.EARLIER | rules.LATER:
        return "earlier" if relation in rules.EARLIER else "later"
    return "above" if relation in _ABOVE else "below" if relation in _BELOW else "aside"


def _node(document: Document, distance: int) -> Node:
    shown = {name: document[name] for name in ("id", "heading", "type", "start_year", "end_year")}
    return Node(key=document["id"], uses=sum(document["libraries"].values()), distance=distance, **shown)


def _edge(own: str, other: str, relation: str, language: Language) -> Edge:
    way = _way(relation)
    if way in ("earlier", "above"):
        own, other = other, own
        relation = "session" if relation == "series" else rules.relations()[relation].reciprocal
    return Edge(source=own, target=other, kind=_KINDS[way], relation=relation, label=relation_label(relation, language))


def _steps(frontier: list[tuple[Document, set[Direction]]]) -> Iterator[tuple[str, Document]]:
    """Units and sessions come last, since they may be too many to show."""
    steps = [(own["id"], one) for own, ways in frontier for one in own["relations"] if _way(one["relation"]) in ways]
    yield from sorted(steps, key=lambda step: _way(step[1]["relation"]) == "below")


async def build_graph(
    reader: Reader, root: Document, kinds: set[Kind], language: Language, depth: int, limit: int
) -> Graph:
    """Walk an authority's relations breadth first, up to a depth and a number of nodes."""
    nodes = {root["id"]: _node(root, 0)}
    edges: dict[tuple[str, str, Kind], Edge] = {}
    frontier = [(root, {way for way, kind in _KINDS.items() if kind in kinds})]
    distance, truncated = 0, False
    while frontier:
        distance += 1
        steps, frontier = list(_steps(frontier)), []
        truncated |= len(steps) > 4 * limit
        del steps[4 * limit :]
        others = await resolve_documents(reader, {one["authority"] for _, one in steps if one["authority"]})
        for own, relation in steps:
            other = others.get(relation["authority"])
            other = other if other and other["status"] in LIVE else None
            key = other["id"] if other else "#" + relation["heading"]
            if key not in nodes:
                if distance > depth or len(nodes) >= limit:
                    truncated = True
                    continue
                if other:
                    nodes[key] = _node(other, distance)
                    frontier.append((other, _ONWARD[_way(relation["relation"])]))
                else:
                    nodes[key] = Node(key=key, id=None, heading=relation["heading"], distance=distance)
            if key != own:
                edge = _edge(own, key, relation["relation"], language)
                edges.setdefault((edge.source, edge.target, edge.kind), edge)
    return Graph(root=root["id"], nodes=list(nodes.values()), edges=list(edges.values()), truncated=truncated)
