"""What the rest of a record says of a name in it: titles, co-authors and the year of publication."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from mustanad_marc.headings import NAME_TYPES, Heading
from mustanad_marc.identifiers import OWN_CODE, heading_identifiers
from mustanad_marc.record import Field, Record
from mustanad_names.words import phrase_key

#: A context keeps this many titles, and as many co-authors: the first in sort order, so that merging has no order.
MOST_KEYS = 24
_TITLE_WORDS = 4
_SHORTEST_KEY = 4
_YEAR = re.compile(r"1[4-9]\d\d|20\d\d")
_TITLE_TAGS = ("240", "245")
_NAMESAKE = "="


@dataclass(frozen=True, slots=True)
class Context:
    titles: frozenset[str] = frozenset()
    """Keys, the same in either script, of the titles that the name stands with."""
    associates: frozenset[str] = frozenset()
    """Keys of the other names in those records; and after `=`, the identifiers of namesakes in them."""
    first_year: int | None = None
    """The earliest publication, Gregorian."""

    def to_data(self) -> dict[str, Any]:
        return {"titles": sorted(self.titles), "associates": sorted(self.associates), "first_year": self.first_year}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        return cls(frozenset(data.get("titles", ())), frozenset(data.get("associates", ())), data.get("first_year"))


_NO_CONTEXT = Context()


def title_key(title: str) -> str:
    """Empty for a title too short to tell one book from another."""
    key = phrase_key(title, _TITLE_WORDS)
    return key if len(key) >= _SHORTEST_KEY else ""


def name_key(field: Field) -> str:
    return phrase_key(field.first("a") or "", _TITLE_WORDS)


def record_context(record: Record, headings: Sequence[Heading]) -> list[Context]:
    """One context for each heading of a bibliographic record."""
    if not any(heading.type in NAME_TYPES for heading in headings):
        return [_NO_CONTEXT] * len(headings)
    titles = {title_key(field.first("a") or "") for field in record.tagged(*_TITLE_TAGS, "880") if _is_title(field)}
    year = _publication_year(record)
    names = [set(map(name_key, heading.forms)) if heading.type in NAME_TYPES else set() for heading in headings]
    everyone = set[str]().union(*names)
    contexts = []
    for heading, own in zip(headings, names, strict=True):
        if heading.type in NAME_TYPES:
            namesakes = _namesakes(heading, own, headings, names)
            works = {title_key(title) for form in heading.forms for title in form.values("t")}
            contexts.append(Context(_bounded(titles | works), _bounded((everyone - own) | namesakes), year))
        else:
            contexts.append(_NO_CONTEXT)
    return contexts


def _numbers(heading: Heading) -> set[str]:
    whole = any(form.values("tkvxyz") for form in heading.forms)
    return set() if whole else {found for form in heading.forms for found in heading_identifiers(form, "")}


def _namesakes(heading: Heading, own: set[str], headings: Sequence[Heading], names: Sequence[set[str]]) -> set[str]:
    """The identifiers of other headings in the record that have this name, and another number of the same scheme."""
    alike = [other for other, keys in zip(headings, names, strict=True) if other is not heading and keys & own]
    ours = _numbers(heading) if alike else set()
    schemes = {number.partition(":")[0] for number in ours} - {OWN_CODE.lower()}
    others = (
        theirs for other in alike if other.tag[0] != "6" != heading.tag[0] and not (theirs := _numbers(other)) & ours
    )
    return {_NAMESAKE + number for theirs in others for number in theirs if number.partition(":")[0] in schemes}


def stands_beside(context: Context, identifiers: Iterable[str]) -> bool:
    """Whether a record has this name and also a namesake with one of these identifiers."""
    numbers = tuple(key.removeprefix(_NAMESAKE) for key in context.associates if key.startswith(_NAMESAKE))
    return any(identifier.endswith(numbers) for identifier in identifiers)


def merge_contexts(contexts: Iterable[Context]) -> Context:
    """Bounded, commutative, associative and idempotent."""
    titles: set[str] = set()
    associates: set[str] = set()
    years = []
    for context in contexts:
        titles |= context.titles
        associates |= context.associates
        if context.first_year is not None:
            years.append(context.first_year)
    return Context(_bounded(titles), _bounded(associates), min(years, default=None))


def _bounded(keys: set[str]) -> frozenset[str]:
    keys = keys - {""}
    return frozenset(keys if len(keys) <= MOST_KEYS else sorted(keys)[:MOST_KEYS])


def _is_title(field: Field) -> bool:
    return field.tag in _TITLE_TAGS or (field.tag == "880" and (field.first("6") or "").startswith(_TITLE_TAGS))


def _publication_year(record: Record) -> int | None:
    """008/07-10. Libraries of the region put Hijri years there too, and those are passed over."""
    found = _YEAR.fullmatch((record.control("008") or "")[7:11])
    return int(found[0]) if found and int(found[0]) > 1500 else None
