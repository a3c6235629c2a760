"""Personal names: parsed into parts, aligned across scripts, and scored by a fitted model."""

from mustanad_names.persons.keys import index_keys, probe_keys
from mustanad_names.persons.learning import learn_spellings, spelling_words
from mustanad_names.persons.namesakes import counted_keys
from mustanad_names.persons.person import Person, life_dates, parse, parse_query, stated_dates
from mustanad_names.persons.screening import may_conflict, plainly_two
from mustanad_names.persons.verdicts import compare

__all__ = [
    "Person",
    "compare",
    "counted_keys",
    "index_keys",
    "learn_spellings",
    "life_dates",
    "may_conflict",
    "parse",
    "parse_query",
    "plainly_two",
    "probe_keys",
    "spelling_words",
    "stated_dates",
]
