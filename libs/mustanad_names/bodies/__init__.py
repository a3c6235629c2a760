"""Corporate and meeting names, matched level by level across languages, scripts and forms of entry."""

from mustanad_names.bodies.keys import index_keys, probe_keys, series_key
from mustanad_names.bodies.matching import Body, compare, names_a_session, parse, parse_query
from mustanad_names.bodies.sessions import series_form

__all__ = [
    "Body",
    "compare",
    "index_keys",
    "names_a_session",
    "parse",
    "parse_query",
    "probe_keys",
    "series_form",
    "series_key",
]
