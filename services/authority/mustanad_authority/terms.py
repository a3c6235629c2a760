"""Subjects, titles, series, places and the rest, which are matched by key and by variant only. Pure functions."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import product

from mustanad_authority.model import Name, digest
from mustanad_cataloguing import main_heading, record_kind, record_thesaurus, variants
from mustanad_marc.findings import Phrase
from mustanad_marc.headings import NAME_TYPES, REMEMBERED_FIELDS, SUBDIVISION_CODES, TYPE_BY_ENDING, heading_part
from mustanad_marc.keys import match_key
from mustanad_marc.record import Field, Record
from mustanad_names import Comparison, Reason

_SAME_KEY = Reason(
    "same-key",
    True,
    Phrase(
        "The heading of one is the heading or a variant of the other, in the same vocabulary.",
        "رأس إحداهما هو رأس الأخرى أو أحد أشكاله البديلة، في المكنز نفسه.",
        "سرعنوان یکی، سرعنوان دیگری یا یکی از گونه‌های آن است، در همان اصطلاحنامه.",
    ),
)


def _without_article(field: Field) -> Field:
    """A title matches with and without the characters that its non-filing indicator counts (MA-142)."""
    count = next((digit for digit in field.indicators if digit in "123456789"), None)
    if field.tag[1:] != "30" or count is None or not field.subfields:
        return field
    (code, text), *rest = field.subfields
    return field._replace(subfields=((code, text[int(count) :]), *rest))


@lru_cache(maxsize=REMEMBERED_FIELDS)
def term_key(field: Field) -> str:
    key = match_key(_without_article(heading_part(field)))
    return "t" + digest(field.tag[1:], key.replace("$aال", "$a").replace("$tال", "$t") if _is_title(field) else key)


def _is_title(field: Field) -> bool:
    return field.tag[1:] == "30" or field.first("t") is not None


def leading_keys(field: Field) -> list[str]:
    """The keys of the whole heading and of each shorter part of it that may have a record (MA-75)."""
    return list(_leading_keys(heading_part(field)))


@lru_cache(maxsize=REMEMBERED_FIELDS)
def _leading_keys(field: Field) -> tuple[str, ...]:
    codes = [code for code, _ in field.subfields]
    is_name = TYPE_BY_ENDING[field.tag[1:]] in NAME_TYPES
    ends = [len(codes), *(end for end in range(len(codes) - 1, 0, -1) if codes[end] in SUBDIVISION_CODES)]
    ends = [end for end in ends if not is_name or set(codes[:end]) & set("tk" + SUBDIVISION_CODES)]
    return tuple([term_key(field.with_subfields(field.subfields[:end])) for end in ends])


def identifier_key(identifier: str) -> str:
    return "t" + digest(identifier)


def _record_keys(name: Name) -> tuple[set[str], set[str]]:
    assert name.record is not None
    record = Record.from_data(name.record)
    file = (record_kind(record), (record_thesaurus(record) or "") * (name.type != "title"))
    heading = main_heading(record)
    own = {digest(*file, term_key(heading))} if heading else set()
    return own, {digest(*file, term_key(field)) for field in variants(record)}


def index_keys(name: Name) -> set[str]:
    return set().union(*_record_keys(name))


def compare(a: Name, b: Name) -> Comparison:
    (a_heading, a_variants), (b_heading, b_variants) = _record_keys(a), _record_keys(b)
    if a.type != b.type:
        return Comparison(0.0, "apart")
    if a_heading & b_heading or set(a.identifiers) & set(b.identifiers):
        return Comparison(0.99, "link", explain=lambda: [_SAME_KEY])
    if a_heading & b_variants or b_heading & a_variants:
        return Comparison(0.9, "link", explain=lambda: [_SAME_KEY])
    return Comparison(0.0, "apart")


def cluster(
    names: Mapping[str, Name],
    links: Iterable[tuple[str, str, float]],
    same: Iterable[tuple[str, str]],
    different: Iterable[tuple[str, str]],
) -> list[list[str]]:
    """Decisions first, then the best links. Two records of one library join only by a decision."""
    group, parted = {id: frozenset([id]) for id in names}, set(map(frozenset, different))
    by_score = [(a, b, False) for a, b, _ in sorted(links, key=lambda link: (-link[2], link))]
    for a, b, decided in [*((a, b, True) for a, b in sorted(same)), *by_score]:
        pairs = list(product(group[a], group[b])) if group[a] != group[b] else []
        one_library = any(
            names[x].active and names[y].active and names[x].library == names[y].library for x, y in pairs
        )
        if (decided or not one_library) and not parted.intersection(map(frozenset, pairs)):
            joined = group[a] | group[b]
            group.update(dict.fromkeys(joined, joined))
    return sorted(map(sorted, set(group.values())))
