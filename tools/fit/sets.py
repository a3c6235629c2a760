"""The public sets of names and records, as entities with their written forms."""

import json
import re
import zlib
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations
from typing import Any

from mustanad_marc.headings import name_part
from mustanad_marc.record import Field, Record
from mustanad_names import Name, parse_query, persons
from mustanad_text.date_comparison import Agreement, compare_dates
from mustanad_text.dates import Dates
from tools import public_data, score

#: The sets whose licences allow figures fitted on them to ship, and those that are only measured.
FITTED = ("digital-scriptorium", "syriaca", "usaybia", "viaf")
MODERN = ("wikidata-arab", "wikidata-persian", "wikidata-foreign")
MEASURED = ("openarabicpe", "openiti")


@dataclass(eq=False)
class Entity:
    id: str
    forms: list[Field]
    """The preferred one first."""
    numbers: set[str] = field(default_factory=set)
    dates: Dates | None = None

    @property
    def held_out(self) -> bool:
        """A fifth of the entities give nothing to the fit: neither examples nor word counts."""
        return zlib.crc32(f"held out {self.id}".encode()) % 5 == 0


def person(form: Field) -> Name:
    return Name("person", (form,))


@cache
def name_set(stem: str) -> list[Entity]:
    rows = map(json.loads, (public_data.DATA / f"names/{stem}.jsonl").read_text("utf-8").splitlines())
    return [
        Entity(row["id"], [parse_query(text, "person").forms[0] for text in (row["preferred"], *row["variants"])])
        for row in rows
    ]


def as_field(tag: str, form: tuple[str, list[tuple[str, str]]]) -> Field:
    return Field(tag, form[0], tuple(form[1]))


@cache
def union_records() -> list[tuple[Record, list[dict[str, Field]]]]:
    """Each record without its data fields, and those fields by script, an 880 beside its partner."""
    return [
        (
            Record(leader, tuple(controls)),
            [{script: as_field(tag, form) for script, form in forms.items()} for tag, forms in score.by_script(fields)],
        )
        for path in sorted((public_data.DATA / "union").glob("*.xml.gz"))
        for leader, controls, fields in score.read_marcxml(path)
    ]


def plain_name(form: Field) -> str:
    return str(score.plain(score.name_text(form.subfields)))


def lc_numbers(forms: dict[str, Field]) -> set[str]:
    return set(score.LCCN.findall(" ".join(value for form in forms.values() for value in form.values("0"))))


@cache
def union_entities() -> dict[str, Entity]:
    """The people of the union records, by the plain text of each romanised heading.

    Headings are one entity if they have one LC number, or agree in a year of birth or death and in two words.
    """
    entities: dict[str, Entity] = {}
    for _, fields in union_records():
        for forms in fields:
            if "latin" in forms and forms["latin"].tag in ("100", "600", "700") and forms["latin"].first("a"):
                key = plain_name(forms["latin"])
                entity = entities.setdefault(key, Entity(key, []))
                entity.numbers |= lc_numbers(forms) if not forms["latin"].first("t") else set()
                for form in (name_part(forms[script])._replace(tag="100") for script in sorted(forms, reverse=True)):
                    if plain_name(form) not in map(plain_name, entity.forms):
                        entity.forms.append(form)
    clues = defaultdict[Any, list[Any]](list)
    words = {}
    for key, entity in entities.items():
        parsed = [persons.parse(person(form)) for form in entity.forms]
        entity.dates = next((one.dates for one in parsed if one.dates), None)
        words[key] = {part.term.keys[0] for part in parsed[0].forms[0].names}
        for clue in entity.numbers | {part.term.keys[0] for part in parsed[0].forms[0].names if part.weight}:
            clues[clue] += [key] if entity.dates or clue in entity.numbers else []
    for keys in clues.values():
        for one, other in combinations(keys, 2):
            a, b = entities[one], entities[other]
            shared = len(words[one] & words[other]) >= min(2, len(words[one]), len(words[other]))
            if a is not b and (a.numbers & b.numbers or (shared and _same_life(a, b))):
                a.forms += b.forms
                a.numbers |= b.numbers
                entities.update({key: a for key, entity in entities.items() if entity is b})
    return entities


def fitted_entities() -> list[Entity]:
    """All that may give anything to the fit."""
    entities = [entity for stem in FITTED + MODERN for entity in name_set(stem)]
    return [entity for entity in entities + list(dict.fromkeys(union_entities().values())) if not entity.held_out]


def _same_life(a: Entity, b: Entity) -> bool:
    compared = compare_dates(a.dates, b.dates)
    surnames = {re.split("[,،]", entity.forms[0].first("a") or "")[0][-3:] for entity in (a, b)}
    return compared.agreement >= Agreement.AGREE and compared.years + (len(surnames) == 1) >= 2


def surely_different(a: Entity, b: Entity) -> bool:
    numbered = bool(a.numbers and b.numbers and not a.numbers & b.numbers)
    return numbered or compare_dates(a.dates, b.dates).agreement == Agreement.CONFLICT
