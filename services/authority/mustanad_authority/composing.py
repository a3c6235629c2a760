"""An authority's record and forms, from its names. Pure functions."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import mustanad_cataloguing as rules
from mustanad_authority.model import Authority, Name, add_count
from mustanad_cataloguing.upkeep import with_evaluation
from mustanad_marc.headings import display_text, heading_script
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record, fields_from_data
from mustanad_names import Lifespan
from mustanad_text.scripts import ARABIC

_MOST_FORMS = 300
_MOST_SOURCES = 100
#: Identifiers of these schemes are shown and exported; a member's local numbers only serve matching.
_PUBLIC_SCHEMES = ("lccn:", "viaf:", "isni:", "orcid:", "wikidata:", "gnd:", "fast:", "ror:", "uri:")


@dataclass(slots=True)
class Draft:
    """An authority before the references from other records are added."""

    record: Record
    heading: Field
    forms: list[dict[str, Any]]
    sources: list[str]
    identifiers: list[str]
    years: Lifespan


def compose(
    authority: Authority, members: Sequence[Name], years: Lifespan, now: datetime, policy: rules.Policy
) -> Draft:
    names = [name for name in members if name.active]
    records = [(name, Record.from_data(name.record)) for name in names if name.record][:_MOST_SOURCES]
    edited = records.pop(0) if records and records[0][0].origin == "cataloguer" else None
    identifiers = sorted({one for name in names for one in name.identifiers if one.startswith(_PUBLIC_SCHEMES)})
    works = sorted({tuple(work) for name in names for work in name.works})
    record = rules.compose_authority(
        authority.id,
        created=datetime.fromisoformat(authority.state["created"]) if authority.state else now,
        updated=now,
        forms=_forms_seen(names),
        contributed=[rules.Contributed(name.library, record) for name, record in records],
        edited=edited and edited[1],
        works=[rules.Citation(title, date, found, library, number) for library, number, title, date, found in works],
        identifiers=identifiers,
        former_ids=authority.absorbed,
        start=years.start,
        end=years.end,
        established=any(name.established for name in names),
        policy=policy,
    )
    if edited and (unwanted := set(fields_from_data(edited[0].removed)) - set(edited[1].fields)):
        kept = tuple(field for field in record.fields if field not in unwanted)
        record = with_evaluation(replace(record, fields=kept), reviewed=True)
    heading = rules.main_heading(record)
    assert heading is not None
    sources = sorted(name.source for name, _ in records if name.library != OWN_CODE)
    return Draft(record, heading, _all_forms(record, heading, names), sources, identifiers, years)


def _forms_seen(names: Sequence[Name]) -> list[rules.Form]:
    """An 880 that seems to name someone else stays out of the record. It can still be searched for."""
    spellings = [(name, spelling) for name in names for spelling in name.spellings.values()]
    # Arabic and Persian share a script, so a form's language is worth stating only where both are about.
    bilingual = any("per" in spelling["languages"] for _, spelling in spellings) or any(
        rules.cataloguing_language(Record.from_data(name.record)) == "per" for name in names if name.record
    )
    forms = []
    for name, spelling in spellings:
        fields, libraries = fields_from_data(spelling["forms"]), spelling["libraries"]
        if name.doubted:
            fields = tuple(field for field in fields if conflict_key(field) not in name.doubted)
        language = next((code for code in ("ara", "per") if bilingual and code in spelling["languages"]), None)
        for field in fields:
            partners = tuple(other for other in fields if other is not field)
            own = language if language and heading_script(field) == ARABIC else None
            forms.append(rules.Form(field, sum(libraries.values()), tuple(libraries), partners, own))
    return forms


def _all_forms(record: Record, heading: Field, names: Sequence[Name]) -> list[dict[str, Any]]:
    """The record's forms, and then any that members write which differ from those only in marks or punctuation."""
    libraries: dict[str, dict[str, int]] = defaultdict(dict)
    seen = {}
    for name in names:
        for spelling in name.spellings.values():
            for field in fields_from_data(spelling["forms"]):
                text = display_text(field)
                seen[text] = field
                for library, count in spelling["libraries"].items():
                    add_count(libraries[text], library, count)
    others = rules.variants(record)
    parallel = list(rules.authorised_forms(record).values())[1:] if others else []
    roles = [(heading, "authorised"), *((f, "parallel") for f in parallel), *((f, "variant") for f in others)]
    forms: dict[str, dict[str, Any]] = {}
    for field, role in [*roles, *((seen[text], "variant") for text in sorted(seen))]:
        text = display_text(field)
        if text not in forms and (text or role == "authorised") and len(forms) < _MOST_FORMS:
            forms[text] = {
                "text": text,
                "field": field.to_data(),
                "script": heading_script(field),
                "role": role,
                "libraries": dict(sorted(libraries[text].items())),
            }
    return list(forms.values())
