"""Subjects, titles, series, places and the rest, which are matched by key and by variant only. Pure functions."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import product

from mustanad_authority.domain.ids import digest
from mustanad_authority.domain.model import Name
from mustanad_cataloguing import main_heading, record_kind, record_thesaurus, variants
from mustanad_cataloguing.matched_part import leading_headings, loose_key, resemble
from mustanad_i18n import tr
from mustanad_marc.headings import REMEMBERED_FIELDS, heading_part
from mustanad_marc.keys import told_apart
from mustanad_marc.record import Field, Record
from mustanad_names import Comparison, Reason
from mustanad_names.comparing import shared_identifier
from mustanad_names.values import PROPOSE_FROM

_SAME_KEY = Reason(
    "same-key",
    True,
    tr("The heading of one is the heading or a variant of the other, in the same vocabulary."),
)


@lru_cache(maxsize=REMEMBERED_FIELDS)
def term_key(field: Field) -> str:
    """Return the key under which a heading is found in the heading index."""
    return "t" + digest(field.tag[1:], loose_key(field))


def leading_keys(field: Field) -> list[str]:
    """The keys of the whole heading and of each shorter part of it that may have a record (MA-75)."""
    return list(map(term_key, leading_headings(heading_part(field))))


def identifier_key(identifier: str) -> str:
    """Return the key under which an identifier is found in the heading index."""
    return "t" + digest(identifier)


def known_forms(record: Record) -> list[Field]:
    """The heading, then every other form."""
    heading = main_heading(record)
    return [heading, *variants(record)] if heading else []


def _keyed_forms(name: Name) -> list[tuple[str, Field]]:
    assert name.record is not None
    record = Record.from_data(name.record)
    file = (record_kind(record), (record_thesaurus(record) or "") * (name.type != "title"))
    return [(digest(*file, term_key(field)), field) for field in known_forms(record)]


def index_keys(name: Name) -> set[str]:
    """Return a record's keys in the candidate index. They are distinct for each thesaurus."""
    return {key for key, _ in _keyed_forms(name)}


def compare(a: Name, b: Name) -> Comparison:
    """Compare two authority records by their headings, shared identifiers and variants."""
    ours, theirs = _keyed_forms(a), _keyed_forms(b)
    if a.type != b.type or not ours or not theirs:
        return Comparison(0.0, "apart")

    def meet(these: list[tuple[str, Field]], those: list[tuple[str, Field]]) -> bool:
        return any(key == same and not told_apart(one, other) for (key, one), (same, other) in product(these, those))

    if meet(ours[:1], theirs[:1]):
        return Comparison(0.99, "link", explain=lambda: [_SAME_KEY])
    if shared := set(a.identifiers) & set(b.identifiers):
        reason = shared_identifier(min(shared))
        pairs = (*product(ours[:1], theirs), *product(ours, theirs[:1]))
        if any(resemble(one, other) for (_, one), (_, other) in pairs):
            return Comparison(0.99, "link", explain=lambda: [reason])
        return Comparison(PROPOSE_FROM, "propose", explain=lambda: [reason])
    if meet(ours[:1], theirs[1:]) or meet(ours[1:], theirs[:1]):
        return Comparison(0.9, "link", explain=lambda: [_SAME_KEY])
    return Comparison(0.0, "apart")


def cluster(
    names: Mapping[str, Name],
    links: Iterable[tuple[str, str, float]],
    same: Iterable[tuple[str, str]],
    different: Iterable[tuple[str, str]],
) -> list[list[str]]:
    """Group records by the decisions first, then by the best links.

    Two records of one library join only by a decision.
    """
    group, parted = {id: frozenset([id]) for id in names}, set(map(frozenset, different))
    by_score = [(a, b, False) for a, b, _ in sorted(links, key=lambda link: (-link[2], link))]
    for a, b, decided in [*((a, b, True) for a, b in sorted(same)), *by_score]:
        pairs = list(product(group[a], group[b])) if group[a] != group[b] else []
        one_library = any(
            names[x].active and names[y].active and names[x].library == names[y].library for x, y in pairs
        )
        if (decided or not (one_library or _told_apart(names, pairs))) and not parted.intersection(
            map(frozenset, pairs)
        ):
            joined = group[a] | group[b]
            group.update(dict.fromkeys(joined, joined))
    return sorted(map(sorted, set(group.values())))


def _told_apart(names: Mapping[str, Name], pairs: Iterable[tuple[str, str]]) -> bool:
    """An unvowelled عمان is like both عَمّان and عُمان, and must not join them."""
    headings = ([Field.from_data(form) for id in pair for form in names[id].forms[:1]] for pair in pairs)
    return any(len(two) == 2 and term_key(two[0]) == term_key(two[1]) and told_apart(*two) for two in headings)
