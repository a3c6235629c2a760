"""Choosing a representation of an authority by the Accept header (RFC 9110)."""

from typing import Literal

Format = Literal["json", "marcxml", "turtle", "jsonld", "rdfxml", "ntriples"]

#: In the order that settles a tie. The first media type of a format is the one that is sent.
MEDIA_TYPES: dict[Format, tuple[str, ...]] = {
    "json": ("application/json",),
    "marcxml": ("application/marcxml+xml", "application/xml", "text/xml"),
    "turtle": ("text/turtle", "application/x-turtle"),
    "jsonld": ("application/ld+json",),
    "rdfxml": ("application/rdf+xml",),
    "ntriples": ("application/n-triples",),
}


def _qualities(accept: str) -> dict[str, float]:
    qualities: dict[str, float] = {}
    for item in accept.lower().split(",")[:50]:
        kind, *parameters = (part.strip() for part in item.split(";"))
        stated = next((parameter[2:] for parameter in parameters if parameter.startswith("q=")), "1")
        qualities[kind] = float(stated) if stated.isascii() and stated.replace(".", "", 1).isdecimal() else 1.0
    return qualities


def negotiate(accept: str) -> Format | None:
    """Choose the format that an Accept header prefers, or None if none is acceptable. A browser gets JSON."""
    qualities = _qualities(accept.strip() or "*/*")
    if qualities.get("text/html", 0) >= max(qualities.values()) > 0:
        return "json"

    def wish(format: Format) -> tuple[float, bool]:
        kinds = MEDIA_TYPES[format]
        if named := [qualities[kind] for kind in kinds if kind in qualities]:
            return max(named), True
        return qualities.get(kinds[0].split("/")[0] + "/*", qualities.get("*/*", 0.0)), False

    best = max(MEDIA_TYPES, key=wish)
    return best if wish(best)[0] > 0 else None
