"""The types and properties that clients can name, and the manifest that tells them where everything is."""

from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from mustanad_i18n import tr
from mustanad_marc.findings import Language, Phrase
from mustanad_marc.headings import HeadingType
from mustanad_text.folding import fold

TYPES: dict[HeadingType, Phrase] = {
    "person": tr("Person"),
    "corporate": tr("Corporate body"),
    "meeting": tr("Meeting"),
    "title": tr("Title"),
    "subject": tr("Subject"),
    "place": tr("Place"),
    "genre": tr("Genre or form"),
}
PROPERTIES = {
    "dates": tr("Dates"),
    "birth": tr("Year of birth or beginning"),
    "death": tr("Year of death or end"),
    "title": tr("Title of a work"),
    "coauthor": tr("Co-author"),
    "identifier": tr("Outside identifier"),
    "heading": tr("Authorised heading"),
    "arabic": tr("Heading in Arabic script"),
    "latin": tr("Heading in Latin script"),
    "variant": tr("Variant form"),
    "type": tr("Type"),
    "status": tr("Status"),
    "uri": tr("URI"),
    "related": tr("Related authority"),
    "library": tr("Holding library"),
    "records": tr("Number of records"),
    **{scheme.lower(): Phrase(scheme, scheme, scheme) for scheme in ("VIAF", "LCCN", "ISNI", "Wikidata")},
}
#: Evidence for a match, which no authority holds as a value to give.
ONLY_FOR_MATCHING = frozenset({"coauthor"})
PREVIEW_WIDTH, PREVIEW_HEIGHT = 420, 220


def entry(table: Mapping[Any, Phrase], id: str, language: Language) -> dict[str, str]:
    """Return the id and name of a type or property, as the protocol lists it."""
    return {"id": id, "name": table[id].say(language) if id in table else id}


def suggested(table: Mapping[Any, Phrase], typed: str, language: Language) -> list[dict[str, str]]:
    """The entries with what was typed in their id, or in their name in any of the three languages."""
    wanted = fold(typed).strip()
    found = [id for id, names in table.items() if any(wanted in fold(text) for text in (id, *names))]
    return [entry(table, id, language) for id in sorted(found, key=lambda id: not id.startswith(wanted))]


def manifest(base_url: str, language: Language) -> dict[str, Any]:
    """Build the service manifest, which tells a client the address of each feature."""
    service = f"{base_url}/reconcile"
    preview = f"{service}/preview?id={{{{id}}}}" + ("" if language == "en" else f"&lang={language}")
    suggest = {kind: {"service_url": service, "service_path": f"/suggest/{kind}"} for kind in ("property", "type")}
    suggest["entity"] = {
        "service_url": service,
        "service_path": "/suggest/entity",
        "flyout_service_url": service,
        "flyout_service_path": "/flyout?id=${id}",
    }
    limit = {"name": "limit", "label": "Limit", "type": "number", "default": 0}
    return {
        "versions": ["0.2"],
        "name": "Mustanad",
        "serviceVersion": version("mustanad"),
        "identifierSpace": f"{base_url}/v1/authorities/",
        "schemaSpace": f"{service}/properties#",
        "documentation": f"{base_url}/docs",
        "defaultTypes": [entry(TYPES, id, language) for id in TYPES],
        "view": {"url": f"{base_url}/v1/authorities/{{{{id}}}}"},
        "preview": {"url": preview, "width": PREVIEW_WIDTH, "height": PREVIEW_HEIGHT},
        "suggest": suggest,
        "extend": {
            "propose_properties": {"service_url": service, "service_path": "/properties"},
            "property_settings": [limit | {"help_text": "The most values for each row; 0 for all."}],
        },
    }
