"""Candidates for a batch of queries: names by the matcher, other headings by their keys, and ids as themselves."""

import re
from collections.abc import Mapping
from itertools import product
from typing import Any, NamedTuple

from mustanad_authority.api.openrefine.properties import description
from mustanad_authority.api.openrefine.queries import Query, identifiers, to_name
from mustanad_authority.api.openrefine.vocabulary import TYPES, entry
from mustanad_authority.domain.model import Authority
from mustanad_authority.domain.terms import term_key
from mustanad_authority.pipeline.matcher import match_names
from mustanad_authority.storage.session import Session
from mustanad_cataloguing import leads_headings
from mustanad_marc.findings import Language
from mustanad_marc.headings import NAME_TYPES, SUBDIVISION_CODES
from mustanad_marc.identifiers import OWN_CODE
from mustanad_marc.record import Field
from mustanad_names import Comparison

DEFAULT_LIMIT = 5

_OWN_ID = re.compile(rf"(?:\({OWN_CODE}\)|https?://\S+/authorities/)?([a-z]\d+)")
_TERM_TAGS = {"title": "130", "subject": "150", "place": "151", "genre": "155"}
_MAX_SUBDIVISIONS = 3
_MAX_HOLDERS = 20
#: For a heading that is no name: the query is its authorised form, or a variant.
_TERM_SCORES = (1.0, 0.9)
#: A candidate of another type that is this probable leaves the choice to a person.
_RIVAL_FROM = 0.5


class Candidate(NamedTuple):
    """An authority that may answer a query."""

    authority: Authority
    score: float
    sure: bool
    """It would be linked unattended, if only its own type were asked for."""
    comparison: Comparison | None = None


async def find_candidates(session: Session, queries: Mapping[str, Query], language: Language) -> dict[str, Any]:
    """Answer a batch of queries with their ranked candidates, under the client's own keys."""
    found = {key: await _by_id(session, query) for key, query in queries.items()}
    open_queries = {key: query for key, query in queries.items() if not found[key] and query.text}
    asked = [(key, type) for key, query in open_queries.items() for type in NAME_TYPES if type in query.types]
    matches = await match_names(session, [to_name(queries[key], type) for key, type in asked])
    for (key, _), (match, candidates) in zip(asked, matches, strict=True):
        found[key] += [Candidate(one, score, one.id == match, comparison) for one, score, comparison in candidates]
    for key, terms in (await _by_key(session, open_queries)).items():
        found[key] += terms
    for key, query in queries.items():
        if not query.text and identifiers(query):
            found[key] = await _by_identifier(session, query)
    return {key: {"result": _results(found[key], query, language)} for key, query in queries.items()}


async def _by_id(session: Session, query: Query) -> list[Candidate]:
    authority = await session.resolve(cited[1]) if (cited := _OWN_ID.fullmatch(query.text)) else None
    return [Candidate(authority, 1.0, True)] if authority and authority.live else []


async def _by_identifier(session: Session, query: Query) -> list[Candidate]:
    """With no name to weigh against it, the identifier decides."""
    (matched,) = await match_names(session, [to_name(query, "person")])
    states = ((one.authority, one.authority.published) for one in matched.candidates)
    cited = identifiers(query)
    return [
        Candidate(one, 1.0, True) for one, own in states if own["type"] in query.types and cited & {*own["identifiers"]}
    ]


async def _by_key(session: Session, queries: Mapping[str, Query]) -> dict[str, list[Candidate]]:
    keys = {key: _term_keys(query) for key, query in queries.items()}
    await session.headings.fetch(one for own in keys.values() for one in own)
    found = {}
    for key, own in keys.items():
        holders = sorted((held.rank, id) for one in own for id, held in session.headings.holders(one).items())[
            :_MAX_HOLDERS
        ]
        ranks = {id: rank for rank, id in reversed(holders)}
        best = [id for id, rank in ranks.items() if rank == holders[0][0]]
        authorities = await session.authorities.fetch(sorted(ranks))
        found[key] = [
            Candidate(one, _TERM_SCORES[ranks[one.id]], best == [one.id] and leads_headings(one.record))
            for one in authorities
            if one.live
        ]
    return found


def _term_keys(query: Query) -> set[str]:
    """Plain text does not say of which kind a subdivision is, so each kind is tried."""
    main, *subdivisions = re.split(r"--|—", query.text, maxsplit=_MAX_SUBDIVISIONS)
    return {
        term_key(Field(_TERM_TAGS[type], "  ", (("a", main), *zip(codes, subdivisions, strict=True))))
        for type in query.types
        if type in _TERM_TAGS
        for codes in product(SUBDIVISION_CODES, repeat=len(subdivisions))
    }


def _results(found: list[Candidate], query: Query, language: Language) -> list[dict[str, Any]]:
    """A client accepts the first candidate if it says `match`, so only one may, and none that has a rival."""
    ranked: dict[str, Candidate] = {}
    for one in sorted(found, key=lambda one: (not one.sure, -one.score)):
        ranked.setdefault(one.authority.id, one)
    if not ranked:
        return []
    first, *others = ranked.values()
    kind = first.authority.type
    rivals = any(one.sure or (one.score >= _RIVAL_FROM and one.authority.type != kind) for one in others)
    # A heading that the catalogue has already is matched whatever its namesakes score, and must not sort below them.
    first = first._replace(score=max(one.score for one in ranked.values()))
    shown = [first, *others][: query.limit or DEFAULT_LIMIT]
    return [_candidate(one, one is first and one.sure and not rivals, language) for one in shown]


def _candidate(found: Candidate, match: bool, language: Language) -> dict[str, Any]:
    authority, reasons = found.authority, found.comparison.reasons if found.comparison else []
    return {
        "id": authority.id,
        "name": authority.heading,
        "description": description(authority, language),
        "type": [entry(TYPES, authority.type, language)],
        "score": round(100 * found.score, 1),
        "match": match,
        "features": [{"id": code, "value": value} for code, value in {r.code: r.supports for r in reasons}.items()],
    }
