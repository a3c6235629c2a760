"""Wikidata's JSON dump: the people, organisations and meetings that have an Arabic or Persian label."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from mustanad_cataloguing import coding
from mustanad_cataloguing.reference import ReferenceEntity
from mustanad_formats.reference.entities import identifier, life_dates, make_entity, own_identifier, plain_form
from mustanad_text.wordlists import read_word_list

#: Most lines lack this, and need not be parsed.
HAS_LANGUAGE = re.compile(rb'"(?:ar|fa)"\s*:')
_LABELS = ("ar", "fa", "en", "mul", "fr")
_ALIASES = ("ar", "fa", "en", "mul")
_CODES = {"P244": "DLC", "P214": "VIAF", "P213": "ISNI", "P227": "DE-588", "P496": "ORCID", "P6782": "ROR"}
_TIME = re.compile(r"([+-])0*([1-9]\d{0,3})-")
_YEAR_PRECISION = 9
_CIRCUMSTANCES = "P1480"
_BIRTH, _DEATH, _INCEPTION, _DISSOLUTION, _INSTANCE_OF = "P569", "P570", "P571", "P576", "P31"

Json = Mapping[str, Any]


@cache
def _tags() -> dict[str, str]:
    listed = read_word_list("mustanad_formats", "wikidata-classes.txt")
    return {entry.split()[0]: tag for tag, entries in listed for entry in entries}


def read_item(item: Json) -> ReferenceEntity | None:
    """Read one item. Anything but a person, body or meeting with an Arabic or Persian label gives None."""
    labels, aliases, claims = (item.get(key) or {} for key in ("labels", "aliases", "claims"))
    if item.get("type") == "property" or not ("ar" in labels or "fa" in labels):
        return None
    classes = [value.get("id") or f"Q{value['numeric-id']}" for value, _ in _values(claims, _INSTANCE_OF)]
    tag = next((_tags()[sign] for sign in (*classes, *claims) if sign in _tags()), None)
    if tag is None:
        return None
    preferred = [plain_form(tag, labels[language]["value"]) for language in _LABELS if language in labels]
    founded, ended = (next(iter(_years(claims, one)), None) for one in (_INCEPTION, _DISSOLUTION))
    return make_entity(
        own_identifier(f"(wikidata){item['id']}", "wikidata"),
        preferred,
        (plain_form(tag, alias["value"]) for language in _ALIASES for alias in aliases.get(language, ())),
        identifiers=(
            identifier(f"({code}){value}") for key, code in _CODES.items() for value, _ in _values(claims, key)
        ),
        dates=life_dates(_year_text(claims, _BIRTH), _year_text(claims, _DEATH)) if tag == "100" else "",
        attributes=coding.dates_field(preferred[0], founded, ended, False) if tag == "110" else (),
    )


def _values(claims: Json, property: str) -> Iterator[tuple[Any, Json]]:
    """The value and qualifiers of each statement of the best rank. A deprecated one is known to be wrong."""
    statements = [one for one in claims.get(property, ()) if one.get("rank") != "deprecated"]
    for statement in [one for one in statements if one.get("rank") == "preferred"] or statements:
        if statement["mainsnak"].get("snaktype", "value") == "value" and "datavalue" in statement["mainsnak"]:
            yield statement["mainsnak"]["datavalue"]["value"], statement.get("qualifiers") or {}


def _years(claims: Json, property: str) -> list[int]:
    """A decade or a century is written as a year too, and only its precision tells."""
    times = (value for value, _ in _values(claims, property) if int(value.get("precision", 0)) >= _YEAR_PRECISION)
    return sorted({int(found[1] + found[2]) for value in times if (found := _TIME.match(value["time"]))})


def _year_text(claims: Json, property: str) -> str:
    years = _years(claims, property)
    if not years or years[-1] - years[0] > 1:
        return ""
    about = any(_CIRCUMSTANCES in qualifiers for _, qualifiers in _values(claims, property))
    return "approximately " * about + " or ".join(str(abs(year)) for year in years) + " B.C." * (years[0] < 0)
