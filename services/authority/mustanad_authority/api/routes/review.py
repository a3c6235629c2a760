"""Reviewing: merge proposals, and the names of an authority, each with its evidence."""

from collections import Counter
from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from mustanad_authority.api.changes import Outcome, Reasoned, RunCommand
from mustanad_authority.api.dependencies import CurrentAudience, File, Lang, Limit, Reason, reasons_of, visible_state
from mustanad_authority.commands import merge_split
from mustanad_authority.commands.editor import Editor, get_authority
from mustanad_authority.domain.ids import edit_id
from mustanad_authority.domain.model import Name
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.pipeline.edges import compare_names, prefetch_evidence
from mustanad_authority.pipeline.proposals import QUEUE, StoredProposal, proposal_id, read_proposals
from mustanad_authority.storage import statistics
from mustanad_authority.storage.session import Session
from mustanad_contracts.authorities import AuthorityChanged
from mustanad_i18n import tr
from mustanad_marc.findings import Language
from mustanad_marc.headings import HeadingType, display_text
from mustanad_marc.record import fields_from_data
from mustanad_runtime.audience import Audience
from mustanad_runtime.store import EVERYTHING
from mustanad_runtime.web.problems import ProblemError

router = APIRouter(prefix="/v1", tags=["reviewing"])

#: A filtered page reads no further than this, and gives a cursor to go on from.
_MAX_SCANNED = 5000


class Work(BaseModel):
    library: str
    record: str
    title: str
    year: str


class NameView(BaseModel):
    id: str
    forms: list[str] = Field(description="The heading and its 880s.")
    source: str | None = Field(description="LIBRARY/001, if it is a member's authority record.")
    libraries: dict[str, int]
    identifiers: list[str]
    works: list[Work] = Field(description="The first few.")
    decided: bool = Field(description="A person's decision holds it here.")
    reasons: list[Reason] = Field([], description="For its best link to another name of the authority.")


class Names(BaseModel):
    results: list[NameView]


class Proposal(BaseModel):
    id: str
    score: float = Field(description="The probability that the two are one.")
    type: HeadingType
    authorities: list[AuthorityChanged]
    names: list[NameView] = Field(description="The name on each side that is most like the other.")
    reasons: list[Reason]


class Proposals(BaseModel):
    total: int = Field(description="All that wait, for the library if one is named.")
    results: list[Proposal]
    next: str | None


def _name_view(name: Name) -> NameView:
    libraries: Counter[str] = Counter()
    for spelling in name.spellings.values():
        libraries.update(spelling["libraries"])
    return NameView(
        id=name.id,
        forms=list(map(display_text, fields_from_data(name.forms))),
        source=name.source or None,
        libraries=libraries,
        identifiers=name.identifiers,
        works=[
            Work(library=one.library, record=one.control_number, title=one.title, year=one.year) for one in name.works
        ],
        decided="same" in name.decisions.values(),
    )


async def _reasons(session: Session, a: Name, b: Name, language: Language) -> list[Reason]:
    await prefetch_evidence(session, [session.profiles.of(name) for name in (a, b) if is_name(name)])
    return reasons_of(compare_names(session, a, b), language)


async def _proposal_views(session: Session, ids: list[str], language: Language, audience: Audience) -> list[Proposal]:
    stored = await read_proposals(session, ids)
    await session.authorities.fetch(id for proposal in stored.values() for id in proposal["authorities"])
    await session.names.fetch(id for proposal in stored.values() for id in proposal["names"])
    views = []
    for id, proposal in stored.items():
        a, b = (session.names[name] for name in proposal["names"])
        views.append(
            Proposal(
                id=id,
                score=proposal["score"],
                type=proposal["type"],
                authorities=[visible_state(session.authorities[one], audience) for one in proposal["authorities"]],
                names=[_name_view(a), _name_view(b)],
                reasons=await _reasons(session, a, b, language),
            )
        )
    return views


@router.get("/proposals")
async def list_proposals(
    file: File,
    audience: CurrentAudience,
    library: str | None = None,
    type: HeadingType | None = None,
    authority: Annotated[str | None, Query(description="Only the proposals of this authority.")] = None,
    cursor: str | None = None,
    limit: Limit = 20,
    lang: Lang = "en",
) -> Proposals:
    """Pairs of authorities that may be one, the most useful first."""
    session = file.read_session()
    if authority:
        ids = [proposal_id(authority, other) for other in (await get_authority(session, authority)).proposals]
        found = sorted(await _proposal_views(session, ids, lang, audience), key=lambda proposal: -proposal.score)
        return Proposals(total=len(found), results=found, next=None)
    figures = await statistics.statistics(session)
    code = await statistics.library_code(session, library) if library else None
    total = figures.libraries.get(code, statistics.LibraryFigures()).proposals if code else figures.proposals
    most = _MAX_SCANNED if code or type else limit + 1
    rows = await session.work.scan(QUEUE, EVERYTHING.after(cursor), limit=most)
    fitting = [(key, row) for key, row in rows if type in (None, row["type"]) and code in (None, *row["libraries"])]
    following = fitting[limit - 1][0] if len(fitting) > limit else rows[-1][0] if len(rows) == most else None
    results = await _proposal_views(session, [row["id"] for _, row in fitting[:limit]], lang, audience)
    return Proposals(total=total, results=results, next=following)


async def _open_proposal(session: Session, id: str) -> StoredProposal:
    proposal = (await read_proposals(session, [id])).get(id)
    if proposal is None:
        raise ProblemError(404, tr("No proposal {id} is waiting: it may have been decided a moment ago.").filled(id=id))
    return proposal


@router.get("/proposals/{id}")
async def get_proposal(file: File, audience: CurrentAudience, id: str, lang: Lang = "en") -> Proposal:
    """One proposal, with the evidence for and against."""
    session = file.read_session()
    await _open_proposal(session, id)
    return (await _proposal_views(session, [id], lang, audience))[0]


@router.post("/proposals/{id}/accept")
async def accept(change: RunCommand, id: str, body: Reasoned | None = None) -> Outcome:
    """They are one. The established authority keeps its id, or else the one with more records."""

    async def operation(editor: Editor) -> None:
        both = await editor.session.authorities.fetch((await _open_proposal(editor.session, id))["authorities"])
        both.sort(key=lambda one: (one.status != "established", -sum(one.libraries.values())))
        survivor, loser = [await editor.open(one.id) for one in both]
        await merge_split.merge(editor, survivor, [loser], keep_heading=False)

    return await change("merge", body.why if body else "", operation)


@router.post("/proposals/{id}/reject")
async def reject(change: RunCommand, id: str, body: Reasoned | None = None) -> Outcome:
    """They are different, and will not be proposed or merged again."""

    async def operation(editor: Editor) -> None:
        one, other = (await _open_proposal(editor.session, id))["authorities"]
        merge_split.keep_apart(editor, await editor.open(one), await editor.open(other))

    return await change("reject", body.why if body else "", operation)


@router.get("/authorities/{id}/names")
async def list_names(file: File, id: str, lang: Lang = "en") -> Names:
    """The distinct headings and members' records that make up an authority: the pieces that a split moves."""
    session = file.read_session()
    authority = await get_authority(session, id)
    names = {name.id: name for name in await session.members(authority) if name.active and authority.live}
    views = []
    for name in names.values():
        if name.id != edit_id(id):
            views.append(view := _name_view(name))
            if links := [(edge.score, other) for other, edge in name.edges.items() if other in names]:
                view.reasons = await _reasons(session, name, names[max(links)[1]], lang)
    return Names(results=views)
