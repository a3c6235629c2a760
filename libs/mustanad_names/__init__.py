"""Decides which headings name one person, body or meeting, across scripts, spellings and calendars.

Pure and deterministic. A caller files each `profile` under its `index_keys`, looks up `probe_keys`, takes a
`shortlist`, and then either `compare`s the pairs that are `worth_comparing` and `cluster`s the links, or asks `decide`
for the best authority.
"""

from mustanad_names.candidates import MAX_POSTING, shortlist
from mustanad_names.census import Census
from mustanad_names.clustering import cluster
from mustanad_names.comparing import compare, may_conflict, worth_comparing
from mustanad_names.context import Context, merge_contexts, record_context
from mustanad_names.deciding import choose, decide
from mustanad_names.profiles import (
    INDEX_VERSION,
    Profile,
    counted_keys,
    doubted_forms,
    index_keys,
    learn_spellings,
    life_dates,
    parse_query,
    probe_keys,
    profile,
    series_form,
    series_key,
    spelling_words,
)
from mustanad_names.values import Comparison, Decision, Lifespan, Name, Ranked, Reason, Spellings, Verdict

__all__ = [
    "INDEX_VERSION",
    "MAX_POSTING",
    "Census",
    "Comparison",
    "Context",
    "Decision",
    "Lifespan",
    "Name",
    "Profile",
    "Ranked",
    "Reason",
    "Spellings",
    "Verdict",
    "choose",
    "cluster",
    "compare",
    "counted_keys",
    "decide",
    "doubted_forms",
    "index_keys",
    "learn_spellings",
    "life_dates",
    "may_conflict",
    "merge_contexts",
    "parse_query",
    "probe_keys",
    "profile",
    "record_context",
    "series_form",
    "series_key",
    "shortlist",
    "spelling_words",
    "worth_comparing",
]
