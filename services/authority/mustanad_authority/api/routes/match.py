"""Matching names."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field

from mustanad_authority.api.dependencies import File, Lang, Reason, reasons_of
from mustanad_authority.pipeline.matcher import match_names
from mustanad_marc.headings import NameType
from mustanad_names import parse_query

router = APIRouter(prefix="/v1", tags=["matching"])


class MatchRequest(BaseModel):
    type: NameType
    names: list[Annotated[str, Field(max_length=2000)]] = Field(
        max_length=1000, examples=[["Ghazzālī, 1058-1111", "طه حسين"]]
    )
    limit: int = Field(5, ge=1, le=20, description="The most candidates for each name.")
    reasons: bool = False


class MatchCandidate(BaseModel):
    id: str
    heading: str
    score: float = Field(description="The probability that this is the authority meant.")
    sources: list[str] = Field(description="The members' authority records behind it, as LIBRARY/001.")
    reasons: list[Reason] | None = None


class MatchResult(BaseModel):
    query: str
    match: str | None = Field(description="The id that the name would be linked to unattended.")
    candidates: list[MatchCandidate]


class MatchResults(BaseModel):
    results: list[MatchResult]


@router.post("/match", response_model_exclude_unset=True)
async def match(file: File, request: MatchRequest, lang: Lang = "en") -> MatchResults:
    """The authorities that each name may belong to, best first. It changes nothing and needs no token."""
    answers = await match_names(file.read_session(), [parse_query(name, request.type) for name in request.names])
    results = []
    for query, answer in zip(request.names, answers, strict=True):
        shown = []
        for authority, score, comparison in answer.candidates[: request.limit]:
            sources = authority.published["sources"]
            candidate = MatchCandidate(
                id=authority.id, heading=authority.heading, score=round(score, 4), sources=sources
            )
            if request.reasons:
                candidate.reasons = reasons_of(comparison, lang)
            shown.append(candidate)
        results.append(MatchResult(query=query, match=answer.match, candidates=shown))
    return MatchResults(results=results)
