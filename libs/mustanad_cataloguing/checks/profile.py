"""The optional profile of fields that name records do without (MA-47)."""

from collections.abc import Iterator
from functools import cache

from mustanad_cataloguing.checks.neighbours import file_of
from mustanad_cataloguing.messages import at, found
from mustanad_marc.findings import Finding
from mustanad_marc.record import Record
from mustanad_text.wordlists import read_word_list


@cache
def _unused() -> dict[str, list[str]]:
    """Tags by subfield code, and under `fields` those that are not used at all."""
    unused: dict[str, list[str]] = {}
    for label, tags in read_word_list("mustanad_cataloguing", "name-profile.txt"):
        unused.setdefault(label, []).extend(tags)
    return unused


def check_name_profile(record: Record) -> Iterator[Finding]:
    """Report the fields that the profile leaves out of name records."""
    if file_of(record)[0] != "names":
        return
    for index, field in enumerate(record.fields):
        for label, tags in _unused().items():
            if field.tag in tags and (label == "fields" or field.first(label)):
                part = field.tag if label == "fields" else f"{field.tag} ${label}"
                yield at(record, index, found("MA-47.unused", value=part))
