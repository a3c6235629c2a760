"""Comparing names with the entities of reference files. Pure functions.

An entity is evidence and no member: it is never one of an authority's names. A name notes the entities that it fits.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import mustanad_names as matching
from mustanad_authority.domain.joins import form_keys
from mustanad_authority.domain.model import Name
from mustanad_authority.domain.profiles import stated_dates
from mustanad_authority.domain.rows import Edge
from mustanad_cataloguing.reference import FILE_TITLES, REFERENCE_FILES, ReferenceEntity, file_of
from mustanad_i18n import tr
from mustanad_marc.headings import NAME_TYPES, heading_script
from mustanad_marc.record import Field
from mustanad_names import Comparison, Profile, Reason, persons
from mustanad_names.context import title_key
from mustanad_names.values import PROPOSE_FROM, odds, verdict_for
from mustanad_text.date_comparison import Agreement, compare_dates
from mustanad_text.dates import Dates, parse_dates

#: Two names that match one entity are linked, but this yields to any likeness of the names themselves.
_TIED = 0.905
#: Below this score a body, or a person, is passed over, unless the only doubt is that the name says too little.
_LIKELY = (0.8, 0.6)
#: Bodies with different words, such as a league and an association, score up to here.
_SAME_WORDS = 0.97
_ONLY_SHORTER = frozenset(("common-name", "qualifier-absent", "jurisdiction-absent", "place-absent", "parent-absent"))
_SHORTLIST = 6
_CACHE_SIZE = 8000
#: Of a person's keys, those for a pair of words, a whole name, a short name, Ibn X, or a word with a year. A word alone
#: would list thousands of strangers in a file of millions.
_TELLING = frozenset("+#%=<@")
#: A variant such as `Gemayel, A.` fits every relative.
_ONLY_INITIALS = re.compile(r"[,،](?:[\s.-]+\w)+[\s.,،]*$")
_CONFIRMING = frozenset(("title", "identifier", "dates-agree", "dates-converted"))
_ONE_ENTITY = tr("Both match the same entry of a reference file: {entry}.")
_NAMESAKES = tr("The reference files show that at least {count} people or bodies have this name.")


class Found(NamedTuple):
    """What the reference files say of one name."""

    references: dict[str, Edge]
    namesakes: int = 0
    dates: str = ""


@lru_cache(maxsize=_CACHE_SIZE)
def _dates(text: str) -> Dates | None:
    return parse_dates(_with_era(text))


def _with_era(dates: str) -> str:
    """Early years with no era could be Hijri ones, which a reference file would have marked."""
    found = parse_dates(dates)
    return f"{dates.rstrip('-')} A.D.{'-' * dates.endswith('-')}" if found and not found.marked else dates


@lru_cache(maxsize=_CACHE_SIZE)
def profiles_of(entity: ReferenceEntity) -> tuple[Profile, ...]:
    """Parse each form of an entity as a name of its own, so that a variant must fit as well as a heading must."""
    kind = next(kind for kind in NAME_TYPES if kind == entity.type)
    dates = (("d", _with_era(entity.dates)),) if entity.dates else ()
    titles = frozenset(title_key(field.first("a") or "") for field in entity.attributes if field.tag == "672") - {""}
    whole = matching.Name(
        kind,
        (),
        related=tuple(field for field in entity.attributes if field.tag[0] == "5"),
        attributes=tuple(field for field in entity.attributes if field.tag in ("046", "667", "673")),
        identifiers=frozenset((entity.id, *entity.identifiers)),
        undifferentiated=entity.undifferentiated,
        context=matching.Context(titles),
    )
    variants = (form for form in entity.variants if not _ONLY_INITIALS.search(form.first("a") or ""))
    forms = (form for form in (*entity.headings, *variants) if form.tag == entity.headings[0].tag)
    return tuple(matching.profile(replace(whole, forms=(f.with_subfields(f.subfields + dates),))) for f in forms)


def _keys(profile: Profile, keys: Iterable[str]) -> set[str]:
    return {key for key in keys if profile.name.type != "person" or not _TELLING.isdisjoint(key)}


def index_keys(entity: ReferenceEntity) -> set[str]:
    """Return the keys under which an entity is indexed."""
    return {key for profile in profiles_of(entity) for key in _keys(profile, matching.index_keys(profile))}


def counted_words(entity: ReferenceEntity) -> set[str]:
    """Return the keys of the words whose bearers are counted, so that a name common in the file counts as common."""
    return {key for profile in profiles_of(entity) for key in matching.counted_keys(profile)}


def probe_keys(profile: Profile) -> set[str]:
    """Return the keys under which the entities that a name may be are indexed.

    Parsing an entity is dear, so for a modern name a key must have the surname, and something more.
    """
    keys, person = _keys(profile, matching.probe_keys(profile)), profile.parsed
    if not isinstance(person, persons.Person) or person.variants:
        return keys
    if any(form.classical or not form.entry or len(form.names) < 2 for form in person.forms):
        return keys
    surnames = {key for form in person.forms for part in (*form.entry, form.names[-1]) for key in part.term.keys}
    return {key for key in keys if key[0] in "#%<" or not surnames.isdisjoint(re.split("[+@]", key))}


def shortlist(profile: Profile, postings: Mapping[str, list[str]]) -> list[str]:
    """Return the few entities worth comparing. One that has the whole name makes those that share less unlikely."""
    ids = matching.shortlist(profile, postings, _SHORTLIST)
    shared = {id: sum(id in listed for listed in postings.values()) for id in ids}
    return [id for id in ids if 2 * shared[id] > max(shared.values())]


def dates_conflict(profile: Profile, entity: ReferenceEntity) -> bool:
    """Tell, without parsing the entity's forms, whether its dates rule it out."""
    own = profile.parsed.dates if isinstance(profile.parsed, persons.Person) else None
    return bool(own and entity.dates) and compare_dates(own, _dates(entity.dates)).agreement == Agreement.CONFLICT


def compare(
    profile: Profile, entity: ReferenceEntity, spellings: matching.Spellings, census: matching.Census
) -> Comparison | None:
    """Compare a name with the entity's form that fits best. None where a glance shows that none does."""
    if dates_conflict(profile, entity):
        return None
    forms, scripts = profiles_of(entity), set(map(heading_script, profile.name.forms))
    # The rules of romanisation are needed only where the entity has no form in the name's own script.
    forms = tuple(form for form in forms if heading_script(form.name.forms[0]) in scripts) or forms
    found = (
        _more_strictly(matching.compare(profile, form, spellings, census), entity.type == "person")
        for form in forms
        if matching.worth_comparing(profile, form, spellings)
    )
    return max(found, key=lambda one: (one.verdict == "link", one.score), default=None)


def _more_strictly(found: Comparison, is_person: bool) -> Comparison:
    """Most entities of a reference file are in no member's catalogue, so a match must be surer than a link."""
    if found.score < PROPOSE_FROM or found.conflict:
        return found
    codes = {reason.code for reason in found.reasons}
    against = {reason.code for reason in found.reasons if not reason.supports}
    if found.score < _LIKELY[is_person] and not (against and against <= _ONLY_SHORTER):
        return replace(found, score=0.0, verdict="apart")
    # Two members' headings that are equal to the letter are linked however common the name. A label is not.
    doubted = against or ("same-heading" in codes if is_person else found.score < _SAME_WORDS)
    unsure = found.verdict == "link" and doubted and codes.isdisjoint(_CONFIRMING)
    return replace(found, verdict="propose") if unsure else found


def weigh(profile: Profile, compared: Mapping[ReferenceEntity, Comparison]) -> Found:
    """Choose at most one sure match in each file. The entities of one file are rivals, and share the probability."""
    by_file: dict[str, dict[ReferenceEntity, Comparison]] = defaultdict(dict)
    for entity, found in compared.items():
        if found.score >= PROPOSE_FROM and not found.conflict:
            by_file[entity.file][entity] = found
    references, namesakes, dates = {}, 0, ""
    for fitting in by_file.values():
        total = 1 + sum(odds(found.score) for found in fitting.values())
        for entity, found in fitting.items():
            share = odds(found.score) / total
            references[entity.id] = Edge(round(share, 3), verdict_for(share, needs_cataloguer=found.verdict != "link"))
            if references[entity.id].verdict == "link" and any(one.code in _CONFIRMING for one in found.reasons):
                dates = max(dates, entity.dates)
        namesakes = max(namesakes, _count_different(list(fitting)))
    references = dict(sorted(references.items()))
    return Found(references) if matching.life_dates(profile) else Found(references, namesakes * (namesakes > 1), dates)


def _count_different(entities: Sequence[ReferenceEntity]) -> int:
    """A file often has one entity twice. Those that share a number or agree in a year count once."""

    def are_one(a: ReferenceEntity, b: ReferenceEntity) -> bool:
        agreement = compare_dates(_dates(a.dates), _dates(b.dates)).agreement
        return agreement >= Agreement.AGREE or not set(a.identifiers).isdisjoint(b.identifiers)

    return sum(not any(are_one(one, other) for other in entities[:place]) for place, one in enumerate(entities))


def with_references(found: Comparison, a: Name, b: Name) -> Comparison:
    """Add to the comparison of two names what the reference files say: that they are one, or have namesakes."""
    if found.conflict:
        return found
    if shared := a.references and b.references and a.matches & b.matches:
        entry = f"{FILE_TITLES[file_of(min(shared))]} {min(shared).partition(':')[2].upper()}"
        reason = Reason("reference", True, _ONE_ENTITY.filled(entry=entry))
        if found.verdict != "link" and any(one.code in ("established-apart", "side_by_side") for one in found.reasons):
            return replace(found, explain=lambda: [reason, *found.reasons])
        return Comparison(max(found.score, _TIED), "link", explain=lambda: [reason, *found.reasons])
    namesakes = max(a.namesakes, b.namesakes, 2 * (_is_shown_to_differ(a, b) or _is_shown_to_differ(b, a)))
    if namesakes and found.verdict != "apart" and _CONFIRMING.isdisjoint(r.code for r in found.reasons):
        if not form_keys([a]).isdisjoint(form_keys([b])):
            return found
        reason = Reason("reference-namesakes", False, _NAMESAKES.filled(count=namesakes))
        score = max(PROPOSE_FROM, found.score / namesakes)
        return replace(found, score=score, verdict="propose", explain=lambda: [reason, *found.reasons])
    return found


def _is_shown_to_differ(undated: Name, other: Name) -> bool:
    known = _dates(undated.matched_dates) if undated.matched_dates else None
    return known is not None and compare_dates(known, stated_dates(other)).agreement == Agreement.CONFLICT


def with_variants(profile: Profile, entities: Iterable[ReferenceEntity]) -> Profile:
    """Give a name the forms of its entities as variants, so that clustering takes none of them for a rival."""
    forms: list[Field] = [form for entity in entities for form in (*entity.headings, *entity.variants)]
    return matching.profile(replace(profile.name, variants=(*profile.name.variants, *forms)))


def agreed_matches(members: Sequence[Name]) -> list[str]:
    """Return the entities that an authority may draw on, those of the most believed file first.

    A rejection on any of its names holds for all. Where they match two entities of one file, neither is taken.
    """
    rejected = {id for name in members for id in name.rejected}
    matched = {id for name in members if name.active and name.references for id in name.matches} - rejected
    by_file = ([id for id in matched if file_of(id) == file] for file in REFERENCE_FILES) if matched else ()
    return [ids[0] for ids in by_file if len(ids) == 1]
