"""What the rest of a record says of a name in it: titles, co-authors and the year of publication."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Self

from mustanad_marc.headings import NAME_TYPES, Heading
from mustanad_marc.identifiers import OWN_CODE, heading_identifiers
from mustanad_marc.publication import publication_year
from mustanad_marc.record import Field, Record
from mustanad_names.words import phrase_key
from mustanad_text.folding import fold, words
from mustanad_text.wordlists import read_word_list

#: A context keeps this many titles, and as many co-authors: the first in sort order, so that merging has no order.
MOST_KEYS = 24
_TITLE_WORDS = 4
_SHORTEST_KEY = 4
_TITLE_TAGS = ("240", "245")
_NAMESAKE = "="
_LONGEST_TEXT = 60


@dataclass(frozen=True, slots=True)
class Context:
    titles: frozenset[str] = frozenset()
    """Keys, the same in either script, of the titles that the name stands with."""
    associates: frozenset[str] = frozenset()
    """Keys of the other names in those records; and after `=`, the identifiers of namesakes in them."""
    first_year: int | None = None
    """The earliest publication, Gregorian."""
    texts: frozenset[tuple[str, str]] = frozenset()
    """The keys of the titles and co-authors, each with one of its written forms, for a reason to quote."""
    editor: bool = False
    """A record says that this person edited or translated the book."""

    def to_data(self) -> dict[str, Any]:
        """Return the context as JSON."""
        data: dict[str, Any] = {"titles": sorted(self.titles), "associates": sorted(self.associates)}
        data["first_year"] = self.first_year
        if self.texts:
            data["texts"] = list(map(list, sorted(self.texts)))
        if self.editor:
            data["editor"] = self.editor
        return data

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        """Read a context from the form that `to_data` gives."""
        titles, associates = frozenset(data.get("titles", ())), frozenset(data.get("associates", ()))
        texts = frozenset((key, text) for key, text in data.get("texts", ()))
        return cls(titles, associates, data.get("first_year"), texts, data.get("editor", False))


_NO_CONTEXT = Context()


def title_key(title: str) -> str:
    """Return a title's key, the same in both scripts.

    It is empty for a title too short to tell one book from another.
    """
    key = phrase_key(title, _TITLE_WORDS)
    return key if len(key) >= _SHORTEST_KEY else ""


def name_key(field: Field) -> str:
    """Return a co-author's key, the same in both scripts."""
    return phrase_key(field.first("a") or "", _TITLE_WORDS)


def record_context(record: Record, headings: Sequence[Heading]) -> list[Context]:
    """One context for each heading of a bibliographic record."""
    contexts = [_NO_CONTEXT] * len(headings)
    places = [place for place, heading in enumerate(headings) if heading.type in NAME_TYPES]
    if not places:
        return contexts
    proper = [field.first("a") or "" for field in record.tagged(*_TITLE_TAGS, "880") if _is_title(field)]
    titles = {(title_key(title), _quoted(title)) for title in proper}
    year = _publication_year(record)
    named = [headings[place] for place in places]
    names = [set(map(name_key, heading.forms)) for heading in named]
    everyone = set[str]().union(*names)
    has_namesakes = len(everyone) < sum(map(len, names))
    people = {(name_key(form), _quoted(form.first("a") or "")) for heading in named for form in heading.forms}
    for place, heading, own in zip(places, named, names, strict=True):
        associates = everyone - own
        if has_namesakes:
            associates |= _namesakes(heading, own, named, names)
        own_works = [work for form in heading.forms if form.has("t") for work in form.values("t")]
        works = titles | {(title_key(work), _quoted(work)) for work in own_works} if own_works else titles
        contexts[place] = _context({key for key, _ in works}, associates, year, works | people, _is_editor(heading))
    return contexts


def _context(
    titles: set[str], associates: set[str], year: int | None, texts: set[tuple[str, str]], editor: bool
) -> Context:
    """Of the texts of a key the last in sort order is kept, which is the one in Arabic script."""
    kept_titles, kept_associates = _bounded(titles), _bounded(associates)
    kept = {key: text for key, text in sorted(texts) if key in kept_titles or key in kept_associates}
    return Context(kept_titles, kept_associates, year, frozenset(kept.items()), editor)


def _quoted(text: str) -> str:
    text = text.strip(" /:;=,.،؛\u200e\u200f")
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT].rpartition(" ")[0] + "…"


@cache
def _editing_roles() -> frozenset[str]:
    return frozenset(fold(word) for _, listed in read_word_list("mustanad_names", "roles.txt") for word in listed)


def _is_editor(heading: Heading) -> bool:
    roles = [role for form in heading.forms for code, role in form.subfields if code in "e4"]
    return heading.type == "person" and any(map(_is_editing_role, roles))


@lru_cache(maxsize=1000)
def _is_editing_role(role: str) -> bool:
    return not _editing_roles().isdisjoint(words(fold(role)))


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
    """Merge contexts into one of bounded size. Neither their order nor a repeat changes the result."""
    titles: set[str] = set()
    associates: set[str] = set()
    texts: set[tuple[str, str]] = set()
    years, editor = [], False
    for context in contexts:
        titles |= context.titles
        associates |= context.associates
        texts |= context.texts
        editor |= context.editor
        if context.first_year is not None:
            years.append(context.first_year)
    return _context(titles, associates, min(years, default=None), texts, editor)


def _bounded(keys: set[str]) -> frozenset[str]:
    keys = keys - {""}
    return frozenset(keys if len(keys) <= MOST_KEYS else sorted(keys)[:MOST_KEYS])


def _is_title(field: Field) -> bool:
    return field.tag in _TITLE_TAGS or (field.tag == "880" and (field.first("6") or "").startswith(_TITLE_TAGS))


def _publication_year(record: Record) -> int | None:
    """Only a Gregorian year. Libraries of the region give Hijri years too, and those are passed over."""
    year = publication_year(record)
    return year if year and 1500 < year < 2100 else None
