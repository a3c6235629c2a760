"""The types and properties that clients can name, and the manifest that tells them where everything is."""

from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from mustanad_marc.findings import Language, Phrase
from mustanad_marc.headings import HeadingType
from mustanad_text.folding import fold

TYPES: dict[HeadingType, Phrase] = {
    "person": Phrase("Person", "شخص", "شخص"),
    "corporate": Phrase("Corporate body", "هيئة", "تنالگان"),
    "meeting": Phrase("Meeting", "ملتقى", "همایش"),
    "title": Phrase("Title", "عنوان", "عنوان"),
    "subject": Phrase("Subject", "موضوع", "موضوع"),
    "place": Phrase("Place", "مكان", "مکان"),
    "genre": Phrase("Genre or form", "نوع أو شكل", "گونه یا شکل"),
}
PROPERTIES = {
    "dates": Phrase("Dates", "التواريخ", "تاریخ‌ها"),
    "birth": Phrase("Year of birth or beginning", "سنة الميلاد أو البداية", "سال تولد یا آغاز"),
    "death": Phrase("Year of death or end", "سنة الوفاة أو النهاية", "سال درگذشت یا پایان"),
    "title": Phrase("Title of a work", "عنوان عمل", "عنوان اثر"),
    "coauthor": Phrase("Co-author", "مؤلف مشارك", "پدیدآور همکار"),
    "identifier": Phrase("Outside identifier", "معرّف خارجي", "شناسهٔ بیرونی"),
    "heading": Phrase("Authorised heading", "الرأس المعتمد", "سرعنوان مستند"),
    "arabic": Phrase("Heading in Arabic script", "الرأس بالحرف العربي", "سرعنوان به خط عربی"),
    "latin": Phrase("Heading in Latin script", "الرأس بالحرف اللاتيني", "سرعنوان به خط لاتین"),
    "variant": Phrase("Variant form", "شكل بديل", "صورت دیگر"),
    "type": Phrase("Type", "النوع", "نوع"),
    "status": Phrase("Status", "الحالة", "وضعیت"),
    "uri": Phrase("URI", "المعرّف الثابت (URI)", "نشانی پایدار (URI)"),
    "related": Phrase("Related authority", "كيان ذو صلة", "مستند مرتبط"),
    "library": Phrase("Holding library", "المكتبة المقتنية", "کتابخانهٔ دارنده"),
    "records": Phrase("Number of records", "عدد التسجيلات", "شمار پیشینه‌ها"),
    **{scheme.lower(): Phrase(scheme, scheme, scheme) for scheme in ("VIAF", "LCCN", "ISNI", "Wikidata")},
}
#: Evidence for a match, which no authority holds as a value to give.
ONLY_FOR_MATCHING = frozenset({"coauthor"})
PREVIEW_WIDTH, PREVIEW_HEIGHT = 420, 220


def entry(table: Mapping[Any, Phrase], id: str, language: Language) -> dict[str, str]:
    return {"id": id, "name": table[id].say(language) if id in table else id}


def suggested(table: Mapping[Any, Phrase], typed: str, language: Language) -> list[dict[str, str]]:
    """The entries with what was typed in their id, or in their name in any of the three languages."""
    wanted = fold(typed).strip()
    found = [id for id, names in table.items() if any(wanted in fold(text) for text in (id, *names))]
    return [entry(table, id, language) for id in sorted(found, key=lambda id: not id.startswith(wanted))]


def manifest(base_url: str, language: Language) -> dict[str, Any]:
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
