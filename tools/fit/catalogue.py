"""A catalogue in memory that uses the library as the authority service does."""

from collections import defaultdict
from collections.abc import Iterator

from mustanad_marc.headings import NAME_TYPES, find_headings, name_part
from mustanad_marc.keys import conflict_key
from mustanad_marc.record import Field, Record
from mustanad_names import (
    MAX_POSTING,
    Context,
    Name,
    Profile,
    cluster,
    compare,
    index_keys,
    merge_contexts,
    probe_keys,
    profile,
    record_context,
    shortlist,
    worth_comparing,
)
from tools import score

from .sets import union_records


class Catalogue:
    def __init__(self) -> None:
        self.profiles: dict[str, Profile] = {}
        self._postings: defaultdict[str, list[str]] = defaultdict(list)

    def add(self, name_id: str, p: Profile) -> None:
        self.profiles[name_id] = p
        for key in index_keys(p):
            if len(self._postings[key]) < MAX_POSTING:
                self._postings[key].append(name_id)

    def candidates(self, p: Profile) -> dict[str, Profile]:
        postings = {key: self._postings[key] for key in probe_keys(p) if key in self._postings}
        return {name_id: self.profiles[name_id] for name_id in shortlist(p, postings)}


def split_union() -> tuple[dict[str, Name], list[tuple[str, dict[str, Field], str]]]:
    """The union records as the scoring tool loads them: each in one script, with no identifiers.

    Gives the distinct names, romanised first; and for each heading its name's id, its forms before the split, its side.
    """
    forms_of: dict[str, Name] = {}
    contexts: defaultdict[str, list[Context]] = defaultdict(list)
    headings = []
    for number, (bare, fields) in enumerate(union_records()):
        named = [forms for forms in fields if next(iter(forms.values())).tag in score.NAME_TAGS]
        side = "arabic" if any("arabic" in forms for forms in named) and score.bucket(str(number), 2) else "latin"
        kept = [forms for forms in fields if side in forms or forms not in named]
        record = Record(bare.leader, bare.controls, tuple(f.get(side) or next(iter(f.values())) for f in kept))
        found = [heading for heading in find_headings(record) if heading.tag in score.NAME_TAGS]
        for heading, context in zip(found, record_context(record, found), strict=True):
            form = name_part(heading.forms[0])
            if heading.type in NAME_TYPES and form.subfields:
                name_id = f"{side == 'arabic':d} {heading.type} {conflict_key(form)}"
                forms_of.setdefault(name_id, Name(heading.type, (form,)))
                contexts[name_id].append(context)
                headings.append((name_id, kept[heading.indexes[0]], side))
    names = {
        name_id: Name(name.type, name.forms, context=merge_contexts(contexts[name_id]))
        for name_id, name in sorted(forms_of.items(), key=lambda item: item[0][0])
    }
    return names, headings


def arrivals(names: dict[str, Name], catalogue: Catalogue) -> Iterator[tuple[str, str]]:
    """Add each name in turn, and give it with each of its candidates."""
    for name_id, name in names.items():
        p = profile(name)
        candidates = catalogue.candidates(p)
        catalogue.add(name_id, p)
        yield from ((name_id, other) for other in candidates)


def reconcile(names: dict[str, Name]) -> dict[str, tuple[str, ...]]:
    """The names that each name ends up with."""
    catalogue = Catalogue()
    links = []
    for one, other in arrivals(names, catalogue):
        a, b = catalogue.profiles[one], catalogue.profiles[other]
        if worth_comparing(a, b) and (found := compare(a, b)).verdict == "link":
            links.append((one, other, found.score))
    return {member: tuple(group) for group in cluster(catalogue.profiles, links) for member in group}
