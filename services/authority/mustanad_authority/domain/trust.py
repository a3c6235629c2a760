"""How far the authority record of a library that is not trusted reaches. Pure functions.

It governs that library's own headings. It reaches another library's only where its heading alone would.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import mustanad_names as matching
from mustanad_authority.domain import series, terms
from mustanad_authority.domain.model import Name
from mustanad_authority.domain.profiles import is_name, matching_name
from mustanad_authority.domain.rows import Link
from mustanad_marc.record import Field, Record


def is_untrusted(name: Name) -> bool:
    """Tell whether it is the authority record of a library that is not trusted."""
    return name.origin == "member" and not name.trusted


def libraries_of(name: Name) -> set[str]:
    """Return the libraries that use a heading, or the one that sent a record."""
    if name.origin == "heading":
        return {library for spelling in name.spellings.values() for library in spelling["libraries"]}
    return {name.library} if name.active else set()


def concerns_others(names: Iterable[Name], library: str) -> bool:
    """Tell whether any library but this one uses these names."""
    return any(libraries_of(name) - {library} for name in names)


def heading_alone(name: Name) -> matching.Profile:
    """Return a record's profile without its variants."""
    return matching.profile(replace(matching_name(name), variants=()))


def untrusted_sources(a: Name, b: Name, spellings: matching.Spellings | None = None) -> list[Name]:
    """Return the untrusted records among two linked names, if the link rests on their variants."""
    untrusted = [name for name in (a, b) if is_untrusted(name)]
    if not untrusted:
        return []
    if not (is_name(a) and is_name(b)):
        bare = [_without_variants(name) if name in untrusted else name for name in (a, b)]
        return [] if terms.compare(*bare).verdict == "link" else untrusted
    x, y = (heading_alone(name) if name in untrusted else matching.profile(matching_name(name)) for name in (a, b))
    if matching.compare(x, y, spellings).verdict != "link":
        return untrusted
    if x.name.identifiers.isdisjoint(y.name.identifiers):
        return []
    # An identifier may confirm a likeness, but not stand in for one.
    unnumbered = matching.profile(replace(x.name, identifiers=frozenset()))
    return untrusted if matching.compare(unnumbered, y, spellings).verdict == "apart" else []


def _without_variants(name: Name) -> Name:
    record = Record.from_data(name.record or {})
    return replace(
        name, record=replace(record, fields=tuple(f for f in record.fields if f.tag[0] not in "47")).to_data()
    )


def links_needing_review(
    names: Mapping[str, Name], groups: Sequence[Sequence[str]], asserted: Iterable[tuple[Link, list[Name]]]
) -> Iterator[tuple[Link, list[Name]]]:
    """Yield the links that only untrusted records assert and that would reach another library.

    `groups` are the clusters as they are without the asserted links.
    """
    group_of = {id: [names[member] for member in group] for group in groups for id in group}
    for link, records in asserted:
        one, other, _ = link
        reached = ((record, group_of[other if record.id == one else one]) for record in records)
        if group_of[one] is not group_of[other] and all(concerns_others(group, r.library) for r, group in reached):
            yield link, records


def only_asserted(group: Sequence[Name], certain: Iterable[Link]) -> set[str]:
    """Return the names of a group that no chain of `certain` links connects to its first name."""
    left = {name.id for name in group[1:]}
    within = [(one, other) for one, other, _ in certain if {one, other} <= {group[0].id, *left}]
    while reached := {id for pair in within if not left.issuperset(pair) for id in pair} & left:
        left -= reached
    return left


def term_keys_by_library(members: Sequence[Name]) -> dict[str, list[str]]:
    """The keys of a term's variants that only untrusted records give, each with the libraries that it holds for."""
    restricted: dict[str, set[str]] = {}
    general: set[str] = set()
    for name in (member for member in members if member.active and member.record):
        record = Record.from_data(name.record or {})
        heading, *variants = terms.known_forms(record) or [Field("150", "  ", ())]
        titles = series.series_keys(record)
        general.update((terms.term_key(heading), *titles[:1]))
        for key in (*map(terms.term_key, variants), *titles[1:]):
            if is_untrusted(name):
                restricted.setdefault(key, set()).add(name.library)
            else:
                general.add(key)
    return {key: sorted(libraries) for key, libraries in restricted.items() if key not in general}
