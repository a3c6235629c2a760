"""Pairs of modern names, and the hard cases that no set holds: relatives, and a famous name inside a modern one."""

import random
import zlib
from collections.abc import Iterator

from mustanad_marc.record import Field
from mustanad_names import parse_query, profile

from .examples import Example, as_person, evidence_of, trial
from .sets import MODERN, Entity, name_set, person, union_entities

FOLDS = 4
_WEIGHTS = dict(zip(MODERN, (1.0, 1.0, 0.5), strict=True))
_INVERTED_SHARE = 0.2
_RELATIVES = 400
_MADE_UP_WEIGHT = 0.5


def fold_of(entity: Entity) -> int:
    return zlib.crc32(f"fold {entity.id}".encode()) % FOLDS


def _field(text: str) -> Field:
    return parse_query(text, "person").forms[0]


def _parts(form: Field) -> list[str]:
    return [str(part) for part in as_person(profile(person(form))).forms[0].parts]


def _heading(parts: list[str]) -> Field:
    return _field(f"{parts[-1]}, {' '.join(parts[:-1])}")


def _as_headings(entity: Entity) -> list[Field]:
    """Surname first, where its forms have as many parts, so that the last is the same in each."""
    parts = list(map(_parts, entity.forms))
    return (
        list(map(_heading, parts)) if len({len(own) for own in parts} | {max(2, len(parts[0]))}) == 1 else entity.forms
    )


def modern_examples(fold: int) -> Iterator[Example]:
    chance = random.Random(fold)
    for stem, weight in _WEIGHTS.items():
        entities = name_set(stem)
        inverted = {entity for entity in entities if chance.random() < _INVERTED_SHARE}
        written = {entity: _as_headings(entity) if entity in inverted else entity.forms for entity in entities}
        yield from trial(entities, written.__getitem__, weight, chance, sought=lambda entity: fold_of(entity) == fold)
    for one, other in _relatives(fold, chance):
        yield Example(evidence_of(profile(person(one)), profile(person(other))), False, _MADE_UP_WEIGHT)


def _relatives(fold: int, chance: random.Random) -> Iterator[tuple[Field, Field]]:
    """A person with a child and with a sibling; and a classical author with someone who bears the name today."""
    people = [entity for entity in name_set(MODERN[0]) if fold_of(entity) == fold and not entity.held_out]
    pairs = [list(map(_parts, entity.forms[:2])) for entity in chance.sample(people, _RELATIVES)]
    names = [(arabic, latin) for arabic, latin in pairs if len(arabic) == len(latin) > 1]
    known = [entity for entity in dict.fromkeys(union_entities().values()) if entity.dates and not entity.held_out]
    famous = [form for entity in known for form in entity.forms if len(_parts(form)) == 1]
    for name in names:
        script = chance.randrange(2)
        own, other = name[script], name[chance.randrange(2)]
        given = chance.choice(names)[script][0]
        write = chance.choice((_heading, lambda parts: _field(" ".join(parts))))
        if given != own[0]:
            yield write(other), write([given, *own])
            yield write(other), write([given, *own[1:]])
        author = chance.choice(famous)
        (word,) = _parts(author)
        yield author, write([name[word < "\u0600"][0], word])
