"""Building and explaining Dewey numbers. Only a sample of notation ships: a library supplies its own tables."""

from mustanad_dewey.building import Built, Part, Step, build, read_step
from mustanad_dewey.checking import check_class_numbers
from mustanad_dewey.explaining import Analysis, Reading, explain
from mustanad_dewey.numbers import DeweyError, normalise
from mustanad_dewey.shortcuts import area_from_history, dictionary_number, language_from_class, table_notation
from mustanad_dewey.tables import Scheme, Table, Tables

__all__ = [
    "Analysis",
    "Built",
    "DeweyError",
    "Part",
    "Reading",
    "Scheme",
    "Step",
    "Table",
    "Tables",
    "area_from_history",
    "build",
    "check_class_numbers",
    "dictionary_number",
    "explain",
    "language_from_class",
    "normalise",
    "read_step",
    "table_notation",
]
