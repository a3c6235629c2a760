"""What the index holds of an authority."""

import math
import zlib
from functools import cache, lru_cache
from hashlib import blake2b
from itertools import pairwise
from typing import Literal, NamedTuple

import msgspec
import orjson
from tantivy import Document, Schema, SchemaBuilder

from mustanad_contracts.authorities import LIVE, AuthorityChanged, AuthorityStatus
from mustanad_marc.headings import HeadingType
from mustanad_marc.record import Field
from mustanad_names import INDEX_VERSION
from mustanad_runtime.messaging.partly_read import Part, PartlyRead
from mustanad_search.fulltext import phonetics
from mustanad_search.fulltext.analyzer import Term, joined, name_key, terms

#: An index of another layout is rebuilt. Raise the first number with any change to the schema or to how terms are
#: made; the second rises with a change to the consonant skeletons.
LAYOUT = f"1.{INDEX_VERSION}"
#: Beginnings up to this length are terms of their own: too many words begin with each to list them at query time.
SHORT_PREFIX = 3
_MAX_FORMS = 400
_MAX_CENTURIES = 30

FormRole = Literal["authorised", "parallel", "variant"]


class _Form(msgspec.Struct):
    text: str
    field: Field
    script: str
    role: FormRole


class Indexable(Part, kw_only=True):
    """The part of `AuthorityChanged` that is indexed. Reading only this spares decoding each MARC record again."""

    id: str
    type: HeadingType
    status: AuthorityStatus
    heading: str
    forms: tuple[_Form, ...] = ()
    libraries: dict[str, int] | None = None
    identifiers: tuple[str, ...] = ()
    absorbed: tuple[str, ...] = ()
    start_year: int | None = None
    end_year: int | None = None

    @property
    def key(self) -> str:
        return self.id


class AuthorityToIndex(PartlyRead[Indexable]):
    contract = AuthorityChanged
    part_type = Indexable


class StoredForm(NamedTuple):
    text: str
    script: str
    role: FormRole
    name_ends: int
    """Where the name proper ends and the dates or qualifiers begin."""


class Entry(NamedTuple):
    """All that a hit shows, so that a search reads nothing but the index."""

    id: str
    type: HeadingType
    status: AuthorityStatus
    heading: str
    uses: int
    libraries: list[str]
    start_year: int | None
    end_year: int | None
    numbers: list[str]
    """Outside identifiers, and the ids merged into this one."""
    forms: list[StoredForm]

    def to_bytes(self) -> bytes:
        """Serialise the entry for the index."""
        return orjson.dumps([*self[:-1], [tuple(form) for form in self.forms]])

    @classmethod
    def from_bytes(cls, data: bytes) -> "Entry":
        """Read an entry from the index."""
        *plain, forms = orjson.loads(data)
        return cls._make([*plain, list(map(StoredForm._make, forms))])


@cache
def schema() -> Schema:
    """Build the tantivy schema."""
    builder = SchemaBuilder()
    builder.add_text_field("words", tokenizer_name="whitespace")
    for name in ("joined", "sounds", "starts", "names", "facets"):
        builder.add_text_field(name, tokenizer_name="whitespace", index_option="basic")
    builder.add_text_field("keys", tokenizer_name="raw", index_option="basic")
    # Counting one value for each hit is several times as fast as counting many. So the facets that have few values
    # make one `kind`, which is counted whole and then taken apart.
    for name in ("kind", "library"):
        builder.add_text_field(name, fast=True, tokenizer_name="raw", index_option="basic")
    builder.add_float_field("weight", fast=True)
    builder.add_integer_field("use", fast=True)
    for name in ("owner", "version", "digest"):
        builder.add_integer_field(name, fast=True)
    builder.add_bytes_field("entry", stored=True)
    return builder.build()


def fingerprint(data: bytes) -> int:
    """Hash bytes to a positive 63-bit number."""
    return int.from_bytes(blake2b(data, digest_size=8).digest()) >> 1 or 1


def _name_ends(form: _Form, kind: HeadingType) -> int:
    if kind == "person" and (name := form.field.first("a")):
        return len(name)
    return at if form.text.endswith(")") and (at := form.text.rfind("(")) > 0 else len(form.text)


def entry_of(event: Indexable) -> Entry | None:
    """Make an authority's index entry, or None if it is merged or deleted."""
    if event.status not in LIVE:
        return None
    forms = [StoredForm(f.text, f.script, f.role, _name_ends(f, event.type)) for f in event.forms[:_MAX_FORMS]]
    libraries = event.libraries or {}
    return Entry(
        event.id,
        event.type,
        event.status,
        event.heading,
        sum(libraries.values()),
        sorted(libraries),
        event.start_year,
        event.end_year,
        [*event.identifiers, *event.absorbed],
        forms or [StoredForm(event.heading, "Zyyy", "authorised", len(event.heading))],
    )


def centuries(start: int | None, end: int | None) -> list[int]:
    """Every Gregorian century that the years touch: 20 is 1901 to 2000, and -1 the last before the common era."""
    years = sorted(year for year in (start, end) if year)
    if not years:
        return []
    first, last = ((year + 99) // 100 if year > 0 else year // 100 for year in (years[0], years[-1]))
    touched = range(first, last + 1) if last - first <= _MAX_CENTURIES else (first, last)
    return [century for century in touched if century]


@lru_cache(maxsize=50_000)
def _starts(term: Term) -> str:
    return " ".join([term.plain[:length] for length in range(1, SHORT_PREFIX + 1)])


def _weight(entry: Entry, shortest: int) -> float:
    """Orders equal scores: the much used first, then the short, then by id, so that all replicas agree."""
    boost = 0.01 * math.log2(1 + entry.uses) + 0.08 / shortest + zlib.crc32(entry.id.encode()) / 2**32 * 1e-3
    return float(2 ** (1 + boost) - 2)  # tantivy multiplies a score by log2(2 + weight).


def add_terms(document: Document, entry: Entry, data: bytes) -> None:
    """Add the terms of an entry to its document. `data` is its `to_bytes`."""
    distinct: set[Term] = set()
    pairs: dict[str, str] = {}
    names, shortest = [], 10
    for form in entry.forms:
        read = terms(form.text)
        distinct.update(read)
        document.add_text("words", " ".join([term.stem for term in read]))
        for first, second in pairwise(read):
            if (pair := joined(first, second)) and pair not in pairs:
                pairs[pair] = phonetics.joined_entry(first, second, pair)
        rank = "v:" if form.role == "variant" else "h:"
        names.append(rank + name_key(read))
        if any(map(str.isalpha, form.text[form.name_ends :])):
            read = terms(form.text[: form.name_ends])
            names.append(rank + name_key(read))
        shortest = min(shortest, [term.role for term in read].count("name") or 1)
    document.add_text("words", " ".join([str(abs(year)) for year in (entry.start_year, entry.end_year) if year]))
    document.add_text("names", " ".join(names))
    document.add_text("joined", " ".join(pairs))
    document.add_text("starts", " ".join([_starts(term) for term in distinct]))
    heard = [phonetics.entries(term)[0] for term in distinct if term.role == "name"]
    document.add_text("sounds", " ".join([*heard, *pairs.values()]))
    for number in (entry.id, *entry.numbers):
        document.add_text("keys", "number:" + number.lower())
    kind = [f"type:{entry.type}", f"status:{entry.status}", *sorted({f"script:{form.script}" for form in entry.forms})]
    kind += [f"century:{century}" for century in centuries(entry.start_year, entry.end_year)]
    for name in ("kind", "facets"):
        document.add_text(name, " ".join(kind))
    for library in entry.libraries:
        document.add_text("library", library)
    document.add_float("weight", _weight(entry, shortest))
    document.add_integer("use", entry.uses << 32 | zlib.crc32(entry.id.encode()))
    document.add_bytes("entry", data)
