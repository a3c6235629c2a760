"""Reviewing: merge proposals, alone and in clusters, and the names of an authority, each with its evidence."""

from datetime import datetime
from typing import Annotated, Self

from fastapi import APIRouter, Depends, Query, Request
from pydantic import BaseModel, Field, model_validator

from mustanad_authority.api.changes import Outcome, Reasoned, RunCommand
from mustanad_authority.api.dependencies import CurrentAudience, File, Lang, Limit
from mustanad_authority.api.review_views import (
    Cluster,
    NameView,
    Proposal,
    cluster_view,
    explain,
    name_view,
    proposal_views,
)
from mustanad_authority.commands.editor import get_authority
from mustanad_authority.commands.review import decide_proposals, waiting_proposals
from mustanad_authority.domain.doubts import Doubt
from mustanad_authority.domain.ids import digest, edit_id
from mustanad_authority.pipeline.proposals import proposal_id, read_proposals
from mustanad_authority.pipeline.review_queue import Filter, Page, read_page
from mustanad_authority.storage import reviewers, statistics
from mustanad_authority.storage.session import Session
from mustanad_marc.headings import HeadingType
from mustanad_runtime.store import Reader
from mustanad_runtime.web.dependencies import Editor as Cataloguer
from mustanad_runtime.web.dependencies import OptionalCaller

router = APIRouter(prefix="/v1", tags=["reviewing"])

Score = Annotated[float, Query(ge=0, le=1)]
Selection = Annotated[list[Annotated[str, Field(max_length=40)]], Field(max_length=500)]
Free = Annotated[bool, Query(description="Leave out what another cataloguer has in hand.")]
ClusterLimit = Annotated[int, Query(ge=1, le=50)]


class Names(BaseModel):
    results: list[NameView]


class Proposals(BaseModel):
    total: int = Field(description="All that wait, for the library if one is named.")
    results: list[Proposal]
    next: str | None = Field(description="A page may be empty and still have a next one.")


class Clusters(BaseModel):
    total: int = Field(description="All the proposals that wait, for the library if one is named.")
    results: list[Cluster]
    next: str | None = Field(description="A page may be empty and still have a next one.")


class Decisions(Reasoned):
    accept: Selection = Field([])
    reject: Selection = Field([])

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if not self.accept and not self.reject:
            raise ValueError("give a proposal in `accept` or `reject`")
        return self


class Reviewer(BaseModel):
    who: str
    accepted: int = 0
    rejected: int = 0
    last: datetime | None = Field(None, description="The time of the last decision.")
    in_hand: int = 0


class Progress(BaseModel):
    waiting: int
    by_library: dict[str, int] = Field(description="Of those that wait, how many concern each library.")
    reviewers: list[Reviewer] = Field(description="What has been undone is not counted.")


async def _filter(
    file: File,
    library: str | None = None,
    type: HeadingType | None = None,
    doubt: Doubt | None = None,
    min_score: Score = 0,
    max_score: Score = 1,
) -> Filter:
    code = await statistics.library_code(file.read_session(), library) if library else None
    return Filter(code, type, doubt, min_score, max_score)


Wanted = Annotated[Filter, Depends(_filter)]


async def _total(session: Session, wanted: Filter) -> int:
    figures = await statistics.statistics(session)
    return (
        figures.libraries.get(wanted.library, statistics.LibraryFigures()).proposals
        if wanted.library
        else figures.proposals
    )


async def _as_proposals(
    session: Session, page: Page, wanted: Filter, lang: Lang, audience: CurrentAudience
) -> Proposals:
    results = await proposal_views(session, [id for (id,) in page.clusters], lang, audience)
    return Proposals(total=await _total(session, wanted), results=results, next=page.next)


async def _as_clusters(session: Session, page: Page, wanted: Filter, lang: Lang, audience: CurrentAudience) -> Clusters:
    results = [await cluster_view(session, ids, lang, audience) for ids in page.clusters]
    return Clusters(total=await _total(session, wanted), results=results, next=page.next)


async def _claimant(request: Request, caller: OptionalCaller) -> reviewers.Claimant:
    """Two tokens may have one holder's name, so a claim belongs to the token."""
    token = request.headers.get("Authorization", "").split()[-1:]
    return reviewers.Claimant(digest("claim", *token), caller.holder if caller else "")


Claimant = Annotated[reviewers.Claimant, Depends(_claimant)]


async def _held_by_others(reader: Reader, who: reviewers.Claimant, now: datetime) -> set[str]:
    return {id for holder, ids in (await reviewers.read_claims(reader, now)).items() if holder != who for id in ids}


async def _claim(
    file: File, session: Session, who: Claimant, wanted: Filter, cursor: str | None, limit: int, *, clustered: bool
) -> Page:
    async with file.runtime.unit_of_work(reviewers.SCOPE) as work:
        taken = await _held_by_others(work, who, session.now)
        page = await read_page(session, wanted, cursor, limit, taken, clustered=clustered)
        reviewers.claim(work, who, (id for cluster in page.clusters for id in cluster), session.now)
    return page


@router.get("/proposals")
async def list_proposals(
    file: File,
    audience: CurrentAudience,
    who: Claimant,
    wanted: Wanted,
    authority: Annotated[str | None, Query(description="Only the proposals of this authority.")] = None,
    free: Free = False,
    cursor: str | None = None,
    limit: Limit = 20,
    lang: Lang = "en",
) -> Proposals:
    """Pairs of authorities that may be one, the most useful first."""
    session = file.read_session()
    if authority:
        ids = [proposal_id(authority, other) for other in (await get_authority(session, authority)).proposals]
        found = sorted(await proposal_views(session, ids, lang, audience), key=lambda proposal: -proposal.score)
        return Proposals(total=len(found), results=found, next=None)
    taken = await _held_by_others(session.work, who, session.now) if free else ()
    page = await read_page(session, wanted, cursor, limit, taken, clustered=False)
    return await _as_proposals(session, page, wanted, lang, audience)


@router.post("/proposals/claim")
async def claim_proposals(
    file: File,
    audience: CurrentAudience,
    _: Cataloguer,
    who: Claimant,
    wanted: Wanted,
    cursor: str | None = None,
    limit: Limit = 20,
    lang: Lang = "en",
) -> Proposals:
    """Take proposals in hand. For half an hour, or until you ask for others, no colleague is handed them."""
    session = file.read_session()
    page = await _claim(file, session, who, wanted, cursor, limit, clustered=False)
    return await _as_proposals(session, page, wanted, lang, audience)


@router.get("/clusters")
async def list_clusters(
    file: File,
    audience: CurrentAudience,
    wanted: Wanted,
    cursor: str | None = None,
    limit: ClusterLimit = 10,
    lang: Lang = "en",
) -> Clusters:
    """The proposals in clusters: each that fits the filter, with all that are connected to it."""
    session = file.read_session()
    page = await read_page(session, wanted, cursor, limit, (), clustered=True)
    return await _as_clusters(session, page, wanted, lang, audience)


@router.post("/clusters/claim")
async def claim_clusters(
    file: File,
    audience: CurrentAudience,
    _: Cataloguer,
    who: Claimant,
    wanted: Wanted,
    cursor: str | None = None,
    limit: ClusterLimit = 10,
    lang: Lang = "en",
) -> Clusters:
    """Take clusters in hand, as `/proposals/claim` takes proposals."""
    session = file.read_session()
    page = await _claim(file, session, who, wanted, cursor, limit, clustered=True)
    return await _as_clusters(session, page, wanted, lang, audience)


@router.post("/proposals/decide")
async def decide(change: RunCommand, body: Decisions) -> Outcome:
    """Accept and reject several proposals as one change, all or none. One undo reverses it."""
    return await change("review", body.why, lambda editor: decide_proposals(editor, body.accept, body.reject))


@router.get("/review-progress")
async def progress(file: File) -> Progress:
    """What each cataloguer has decided and has in hand, and what remains."""
    session = file.read_session()
    figures, claims = await statistics.statistics(session), await reviewers.read_claims(session.work, session.now)
    people = await reviewers.read_decisions(session.work)
    for claimant, ids in claims.items():
        if waiting := await read_proposals(session, ids):
            counts = people.setdefault(claimant.holder, {})
            counts["in_hand"] = counts.get("in_hand", 0) + len(waiting)
    listed = sorted(
        (Reviewer(who=who, **counts) for who, counts in people.items()), key=lambda r: -r.accepted - r.rejected
    )
    by_library = {code: library.proposals for code, library in figures.libraries.items() if library.proposals}
    return Progress(waiting=figures.proposals, by_library=by_library, reviewers=listed)


@router.get("/proposals/{id}")
async def get_proposal(file: File, audience: CurrentAudience, id: str, lang: Lang = "en") -> Proposal:
    """One proposal, with the evidence for and against."""
    session = file.read_session()
    await waiting_proposals(session, [id])
    return (await proposal_views(session, [id], lang, audience))[0]


@router.post("/proposals/{id}/accept")
async def accept(change: RunCommand, id: str, body: Reasoned | None = None) -> Outcome:
    """They are one. The established authority keeps its id, or else the one with more records."""
    return await change("merge", body.why if body else "", lambda editor: decide_proposals(editor, [id], []))


@router.post("/proposals/{id}/reject")
async def reject(change: RunCommand, id: str, body: Reasoned | None = None) -> Outcome:
    """They are different, and will not be proposed or merged again."""
    return await change("reject", body.why if body else "", lambda editor: decide_proposals(editor, [], [id]))


@router.get("/authorities/{id}/names")
async def list_names(file: File, id: str, lang: Lang = "en") -> Names:
    """The distinct headings and members' records that make up an authority: the pieces that a split moves."""
    session = file.read_session()
    authority = await get_authority(session, id)
    names = {name.id: name for name in await session.members(authority) if name.active and authority.live}
    views = []
    for name in names.values():
        if name.id != edit_id(id):
            views.append(view := await name_view(session, name, lang))
            if links := [(edge.score, other) for other, edge in name.edges.items() if other in names]:
                view.reasons = await explain(session, name, names[max(links)[1]], lang)
    return Names(results=views)
