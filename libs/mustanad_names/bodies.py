"""Corporate and meeting names, matched by their match keys."""

from dataclasses import dataclass

from mustanad_marc.headings import NameType
from mustanad_marc.keys import match_key
from mustanad_marc.record import Field
from mustanad_names.values import Comparison, Name, Spellings, verdict_for


@dataclass(frozen=True)
class Body:
    keys: frozenset[str]


def parse_query(text: str, type: NameType) -> Name:
    return Name(type, (Field("110" if type == "corporate" else "111", "2 ", (("a", text),)),))


def parse(name: Name) -> Body:
    return Body(frozenset(map(match_key, name.forms + name.variants)))


def index_keys(body: Body) -> set[str]:
    return set(body.keys)


probe_keys = index_keys


def compare(a: Body, b: Body, spellings: Spellings | None = None) -> Comparison:
    score = 0.95 if a.keys & b.keys else 0.0
    return Comparison(score, verdict_for(score))


def series_key(body: Body) -> str | None:
    return None


def series_form(field: Field) -> Field | None:
    return None
