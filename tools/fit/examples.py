"""The pairs that the model is fitted on: each name with the candidates that a catalogue would offer it."""

import random
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from mustanad_marc.record import Field
from mustanad_names import Profile, persons, profile
from mustanad_names.persons.evidence import Evidence
from mustanad_names.persons.judging import best_fit
from mustanad_names.persons.model import Model
from mustanad_text.date_comparison import compare_dates
from mustanad_text.dates import split_dates

from .catalogue import Catalogue
from .citations import Citations
from .sets import FITTED, Entity, name_set, person, surely_different, union_entities

#: A fitted pair has one form on each side, so that no model is needed to choose among forms.
_NO_MODEL = Model({"base": 0.0, "trees": [], "context": {}})
_ABSENT = 0.25
_MAX_QUERIES = 6


class Example(NamedTuple):
    evidence: Evidence
    same: bool
    weight: float


def as_person(p: Profile) -> persons.Person:
    assert isinstance(p.parsed, persons.Person)
    return p.parsed


def evidence_of(a: Profile, b: Profile) -> Evidence:
    x, y = as_person(a), as_person(b)
    return best_fit(x, y, compare_dates(x.dates, y.dates), _NO_MODEL, None).evidence


def undated(form: Field) -> Field:
    kept = ((code, split_dates(value)[0]) for code, value in form.subfields if code != "d")
    return form._replace(subfields=tuple(kept))


def in_direct_order(form: Field) -> Field:
    surname, *forenames = re.split("[,،]", form.first("a") or "")
    return form._replace(
        subfields=tuple((c, " ".join([*forenames, surname]) if c == "a" else v) for c, v in form.subfields)
    )


def trial(
    entities: Sequence[Entity],
    forms: Callable[[Entity], list[Field]],
    weight: float,
    chance: random.Random,
    different: Callable[[Entity, Entity], bool] = lambda a, b: True,
    sought: Callable[[Entity], bool] = lambda entity: True,
) -> Iterator[Example]:
    """File the first form of most entities, and look up the other forms of those that are `sought`."""
    written = {entity: forms(entity) for entity in entities}
    by_id = {entity.id: entity for entity in entities}
    catalogue = Catalogue()
    for entity, (first, *_) in written.items():
        if chance.random() > _ABSENT:
            catalogue.add(entity.id, profile(person(first)))
    for entity, (_, *others) in written.items():
        for form in [] if entity.held_out or not sought(entity) else others[:_MAX_QUERIES]:
            query = profile(person(form))
            for other, candidate in ((by_id[one], p) for one, p in catalogue.candidates(query).items()):
                if other is entity or (not other.held_out and different(entity, other)):
                    found = evidence_of(query, candidate)
                    # The sets have some people under two ids. Such a pair is no example of two people.
                    if other is entity or not found.dated_within:
                        yield Example(found, other is entity, weight)


def _shuffled(forms: Iterable[Field], chance: random.Random, undate: float, turn: float = 0.0) -> list[Field]:
    forms = [undated(form) if chance.random() < undate else form for form in forms]
    forms = [in_direct_order(form) if chance.random() < turn else form for form in forms]
    chance.shuffle(forms)
    return forms


def examples() -> Iterator[Example]:
    chance = random.Random(1)
    for stem in FITTED:
        entities = name_set(stem)
        # The small sets are the varied ones.
        weight = 0.6 if stem == "digital-scriptorium" else 1.0
        yield from trial(entities, lambda e: e.forms[:1] + _shuffled(e.forms[1:], chance, 0), weight, chance)
        yield from trial(entities, lambda e: _shuffled(e.forms, chance, 0.3), weight / 2, chance)
        yield from trial(entities, lambda e: _shuffled(e.forms, chance, 0.7), weight / 2, chance)
    everyone = list(dict.fromkeys(union_entities().values()))
    # Dates say who is who among these, so that with the dates taken off they show what a name alone is worth.
    known = [entity for entity in everyone if entity.dates]
    yield from trial(known, lambda e: _shuffled(e.forms, chance, 0.2), 1.0, chance, surely_different)
    yield from trial(known, lambda e: _shuffled(e.forms, chance, 0.8, 0.3), 1.0, chance, surely_different)
    # Manuscript and text collections cite a scholar by the whole name or by the shuhra, and no fitted set does much.
    scholars = [entity for entity in known if _is_scholar(entity)][::2]
    yield from trial(scholars, Citations(scholars, chance).of, 0.5, chance, surely_different)
    scholars = list(filter(_is_scholar, name_set("digital-scriptorium")))
    yield from trial(scholars, Citations(scholars, chance).of, 0.5, chance)
    yield from trial(everyone, lambda e: _shuffled(e.forms, chance, 0), 1.0, chance, _apart_as_catalogued)


def _is_scholar(entity: Entity) -> bool:
    form = as_person(profile(person(entity.forms[0]))).forms[0]
    return form.inverted and len(form.lineage) > 1 and form.lineage[1].son


def _apart_as_catalogued(a: Entity, b: Entity) -> bool:
    """Two romanised headings are two people, unless one only says more than the other: of those nothing is known."""
    if surely_different(a, b):
        return True
    found = evidence_of(profile(person(a.forms[0])), profile(person(b.forms[0])))
    return bool(found.short_parts_left) and not found.years
