"""What is filed: a heading, and what places it among entries that begin alike."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, get_args

EntryType = Literal["person", "corporate", "meeting", "uniform_title", "series", "title", "subject"]
EntryUse = Literal["main", "added", "subject", "reference", "explanatory"]


class FilingError(ValueError):
    """An entry, a profile or the name of a rule set that cannot be used. The message names the cause."""


class Entry(NamedTuple):
    text: str
    """The heading or call number. `--` starts a subject subdivision; text between U+0098 and U+009C is skipped."""
    type: EntryType = "title"
    use: EntryUse | None = None
    main_entry: str | None = None
    uniform_title: str | None = None
    title: str | None = None
    year: int | str | None = None
    edition: int | str | None = None
    number: int | str | None = None
    """The number within a series."""
    language: str | None = None
    """A MARC language code. Under the Persian rules, `ara` has numerals and signs read in Arabic."""
    file_as: str | None = None
    """A cataloguer's filing form. It stands in for `text`, letter for letter: no article or word list applies."""


_CHOICES = {"type": get_args(EntryType), "use": get_args(EntryUse)}
_NUMERIC = ("year", "edition", "number")


def read_entry(data: Mapping[str, Any]) -> Entry:
    """An entry from a JSON object. Members that are not an entry's, such as an id, are passed over."""
    values = {name: data[name] for name in Entry._fields if data.get(name) is not None}
    if "text" not in values:
        raise FilingError('an entry needs a "text"')
    for name, value in values.items():
        if name in _NUMERIC and isinstance(value, float) and value.is_integer():
            value = values[name] = int(value)  # as a spreadsheet or a data frame exports it
        if not isinstance(value, str) and not (name in _NUMERIC and type(value) is int):
            kind = "a whole number or text" if name in _NUMERIC else "text"
            raise FilingError(f'"{name}" must be {kind}, not {str(value)[:40]}')
        if name in _CHOICES and value not in _CHOICES[name]:
            raise FilingError(f'"{name}" must be one of {", ".join(_CHOICES[name])}, not "{str(value)[:40]}"')
    return Entry(**values)
