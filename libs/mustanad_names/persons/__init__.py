"""Personal names, matched by the consonants of their words."""

from dataclasses import dataclass

from mustanad_marc.record import Field
from mustanad_names.values import Comparison, Lifespan, Name, Spellings, verdict_for
from mustanad_names.words import phrase_key, split_words


@dataclass(frozen=True)
class Person:
    keys: frozenset[str]


def parse_query(text: str) -> Name:
    return Name("person", (Field("100", "1 ", (("a", text),)),))


def parse(name: Name) -> Person:
    texts = (" ".join(form.values("abcdnq")) for form in name.forms + name.variants)
    return Person(frozenset(" ".join(sorted(phrase_key(w, 1) for w in split_words(t))).strip() for t in texts))


def index_keys(person: Person) -> set[str]:
    return set(person.keys)


probe_keys = index_keys


def compare(a: Person, b: Person, spellings: Spellings | None = None) -> Comparison:
    score = 0.95 if a.keys & b.keys else 0.0
    return Comparison(score, verdict_for(score))


def learn_spellings(person: Person) -> set[tuple[str, str]]:
    return set()


spelling_words = index_keys


def life_dates(person: Person) -> Lifespan | None:
    return None
