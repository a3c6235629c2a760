"""A body's graph laid out for drawing: its names in order of time, and its hierarchy as a tree."""

from dataclasses import dataclass, field

from mustanad_console.api import Json


@dataclass
class Branch:
    node: Json
    branches: list["Branch"] = field(default_factory=list)


def _edges(graph: Json, kind: str) -> list[Json]:
    return [edge for edge in graph["edges"] if edge["kind"] == kind]


def succession(graph: Json) -> list[list[Json]]:
    """Generations of names, the earliest first. Bodies that merged, or came of a split, share a generation."""
    edges = _edges(graph, "history")
    waiting = {node["key"]: node for node in graph["nodes"] if any(node["key"] in _ends(edge) for edge in edges)}
    generations = []
    while waiting:
        later = {edge["target"] for edge in edges if edge["source"] in waiting}
        # A body that took its old name again makes a cycle, which is opened at the oldest.
        first = [key for key in waiting if key not in later] or [
            min(waiting, key=lambda key: waiting[key]["start_year"] or 9999)
        ]
        generations.append([waiting.pop(key) for key in first])
    return generations


def _ends(edge: Json) -> tuple[str, str]:
    return edge["source"], edge["target"]


def hierarchy(graph: Json) -> list[Branch]:
    """A tree for each topmost body. A unit with two parents is under both, and its own units under the first."""
    nodes = {node["key"]: node for node in graph["nodes"]}
    units: dict[str, list[str]] = {}
    for higher, lower in map(_ends, _edges(graph, "hierarchy")):
        units.setdefault(higher, []).append(lower)
    opened: set[str] = set()

    def grow(key: str) -> Branch:
        below = [] if key in opened else units.get(key, [])
        opened.add(key)
        return Branch(nodes[key], [grow(unit) for unit in below])

    subordinate = {unit for below in units.values() for unit in below}
    return [grow(key) for key in sorted(units, key=lambda key: key in subordinate) if key not in opened]
