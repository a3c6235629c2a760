"""The obsolete 440 of a bibliographic record, as a series statement and its added entry (MA-116, MA-159)."""

import re
from dataclasses import replace
from itertools import chain

from mustanad_cataloguing.upkeep import with_fields
from mustanad_cataloguing.vocabulary import Words, bare_words
from mustanad_marc.headings import Heading, trim
from mustanad_marc.keys import conflict_key
from mustanad_marc.linkage import next_link_number, pair_fields
from mustanad_marc.record import Field, Record, Subfield
from mustanad_text.folding import fold, words

_QUALIFIER = re.compile(r"\([^()]*\)")


def series_headings(record: Record) -> list[Heading]:
    """The 440s and their 880s as series headings, whose forms have the tag 830."""
    places = [index for index, field in enumerate(record.fields) if field.tag == "440"]
    partners = pair_fields(record).partners if places else {}
    headings = []
    for occurrence, index in enumerate(places, 1):
        if record.fields[index].first("a"):
            indexes = (index, *partners.get(index, ()))
            forms = tuple(record.fields[place].with_tag("830") for place in indexes)
            headings.append(Heading("440", occurrence, "title", "series", forms, indexes))
    return headings


def with_traced_series(record: Record, unchecked: bool = False) -> tuple[Record, dict[int, int]]:
    """The record with a 490 in the place of each 440; and for each 440, by occurrence, the occurrence of its 830.

    New fields follow the others of their tag, so no other field's occurrence changes. A 440 that a 490 already states
    stays as it is, and one that an 830 already traces gets no other. `unchecked` looks only for its very text.
    """
    headings = [one for one in series_headings(record) if unchecked or not _is_stated(one.forms[0], record)]
    if not headings:
        return record, {}
    fields, number, entries = list(record.fields), next_link_number(record), record.tagged("830")
    added, moved = [], {}
    for heading in headings:
        index, *alternates = heading.indexes
        field = record.fields[index]
        entry = _entry(field, "830", f"880-{number:02}" if alternates else None)
        same = (n for n, other in enumerate(entries) if _access_point(other) == _access_point(entry))
        qualified = (n for n, other in enumerate(record.tagged("830")) if not unchecked and _traces(other, entry))
        if (place := next(chain(same, qualified), None)) is None:
            place = len(entries)
            entries.append(entry)
            added.append(entry)
            for other in (record.fields[alternate] for alternate in alternates):
                script = "".join((other.first("6") or "").partition("/")[1:])
                added.append(_entry(other, "880", f"830-{number:02}{script}"))
            number += bool(alternates)
        moved[heading.occurrence] = place + 1
        fields[index] = _statement(field, "490")
        for alternate in alternates:
            fields[alternate] = _statement(record.fields[alternate], "880")
    return with_fields(replace(record, fields=tuple(fields)), added), moved


def _access_point(entry: Field) -> tuple[str, ...]:
    return (conflict_key(entry), *map(trim, entry.values("v")))


def _title_and_number(field: Field) -> tuple[Words, list[str]]:
    """Without the article, a qualifier, or the word before the number."""
    title = " ".join(_QUALIFIER.sub("", value) for value in field.values("anp"))
    numbers = [word for value in field.values("v") for word in words(fold(value)) if word.isdecimal()]
    return bare_words(title), numbers


def _traces(entry: Field, statement: Field) -> bool:
    return "(" not in (statement.first("a") or "") and _title_and_number(entry) == _title_and_number(statement)


def _is_stated(series: Field, record: Record) -> bool:
    return _title_and_number(series) in map(_title_and_number, record.tagged("490"))


def _entry(field: Field, tag: str, link: str | None) -> Field:
    count = field.indicators[1:] if field.indicators[1:].isdigit() else "0"
    parts = tuple(subfield for subfield in field.subfields if subfield[0] != "6")
    return Field(tag, " " + count, (("6", link), *parts) if link else parts)


def _statement(field: Field, tag: str) -> Field:
    """The words as they were transcribed. A 490 has no $n or $p, and no control numbers."""
    parts: list[Subfield] = []
    for code, value in field.subfields:
        if code in "np" and parts and parts[-1][0] == "a":
            parts[-1] = ("a", f"{parts[-1][1].rstrip()} {value}")
        elif code == "6":
            parts.append((code, "490" + value[3:] if value.startswith("440") else value))
        elif code not in "w01":
            parts.append(("a" if code in "np" else code, value))
    return Field(tag, "1 ", tuple(parts))
