"""Proposals, clusters and names as a reviewer is shown them."""

from collections import Counter
from collections.abc import Iterable, Sequence

from pydantic import BaseModel, Field

from mustanad_authority.api.dependencies import Reason, reasons_of, visible_state
from mustanad_authority.domain.doubts import Doubt
from mustanad_authority.domain.model import Name
from mustanad_authority.domain.profiles import is_name
from mustanad_authority.domain.rows import Citation
from mustanad_authority.pipeline.comparisons import compare_names, prefetch_evidence
from mustanad_authority.pipeline.proposals import read_proposals
from mustanad_authority.storage.session import Session
from mustanad_contracts.authorities import AuthorityChanged
from mustanad_contracts.records import record_key
from mustanad_marc.findings import Language
from mustanad_marc.headings import HeadingType, Use, display_text, heading_script, trim
from mustanad_marc.record import fields_from_data
from mustanad_runtime.audience import Audience
from mustanad_text.folding import tidy
from mustanad_text.scripts import ARABIC, LATIN, script_of

_MAX_WORKS = 5


class Work(BaseModel):
    library: str
    record: str
    title: str
    year: str
    shown_title: str = Field(description="From the 245 or its 880, whichever is in the script of `lang`.")
    statement: str = Field(description="Of responsibility, from the same field.")
    use: Use | None = Field(description="How the record uses the name.")
    role: str = Field(description="Its relator terms or codes.")


class NameView(BaseModel):
    id: str
    forms: list[str] = Field(description="The heading and its 880s.")
    source: str | None = Field(description="LIBRARY/001, if it is a member's authority record.")
    libraries: dict[str, int]
    identifiers: list[str]
    works: list[Work] = Field(description="The first few.")
    decided: bool = Field(description="A person's decision holds it here.")
    reasons: list[Reason] = Field([], description="For its best link to another name of the authority.")


class Proposal(BaseModel):
    id: str
    score: float = Field(description="The probability that the two are one.")
    type: HeadingType
    authorities: list[AuthorityChanged]
    names: list[NameView] = Field(description="The name on each side that is most like the other.")
    reasons: list[Reason]
    doubts: list[Doubt]


class ClusterMember(BaseModel):
    authority: AuthorityChanged
    works: list[Work] = Field(description="The first few.")


class ClusterProposal(BaseModel):
    id: str
    score: float
    authorities: list[str]
    forms: list[list[str]] = Field(description="Those of the name on each side that is most like the other.")
    reasons: list[Reason]
    doubts: list[Doubt]


class Cluster(BaseModel):
    type: HeadingType
    members: list[ClusterMember] = Field(description="The authorities that its proposals connect.")
    proposals: list[ClusterProposal] = Field(description="The most useful first.")


def _record_key(work: Citation) -> str:
    return record_key(work.library, "bibliographic", work.control_number)


async def _works(session: Session, names: Iterable[Name], language: Language) -> list[Work]:
    cited = list({work: name.id for name in names for work in name.works}.items())[:_MAX_WORKS]
    await session.records.fetch(_record_key(work) for work, _ in cited)
    return [_work(session, work, name, LATIN if language == "en" else ARABIC) for work, name in cited]


def _work(session: Session, work: Citation, name: str, script: str) -> Work:
    record = session.records.loaded.get(_record_key(work))
    heading = next((h for h in record.headings if "name" in h and record.name_of(h) == name), None) if record else None
    forms = sorted(fields_from_data(heading["forms"] if heading else ()), key=lambda f: heading_script(f) != script)
    roles = (
        form.values(codes)
        for codes in ("j" if heading and heading["type"] == "meeting" else "e", "4")
        for form in forms
    )
    other = script_of(work.title) != script and script_of(work.other_title) == script
    return Work(
        library=work.library,
        record=work.control_number,
        title=work.title,
        year=work.year,
        shown_title=work.other_title if other else work.title,
        statement=(work.other_statement if other else work.statement) or work.statement or work.other_statement,
        use=heading["use"] if heading else None,
        role=", ".join(trim(tidy(role)) for role in next(filter(None, roles), [])),
    )


def _forms(name: Name) -> list[str]:
    return list(map(display_text, fields_from_data(name.forms)))


async def name_view(session: Session, name: Name, language: Language) -> NameView:
    """Show a name with its first works."""
    libraries: Counter[str] = Counter()
    for spelling in name.spellings.values():
        libraries.update(spelling["libraries"])
    return NameView(
        id=name.id,
        forms=_forms(name),
        source=name.source or None,
        libraries=libraries,
        identifiers=name.identifiers,
        works=await _works(session, [name], language),
        decided="same" in name.decisions.values(),
    )


async def explain(session: Session, a: Name, b: Name, language: Language) -> list[Reason]:
    """Compare two names, and return the reasons."""
    await prefetch_evidence(session, [session.profiles.of(name) for name in (a, b) if is_name(name)])
    return reasons_of(compare_names(session, a, b), language)


async def proposal_views(session: Session, ids: list[str], language: Language, audience: Audience) -> list[Proposal]:
    """Show those of these proposals that are waiting."""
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
                names=[await name_view(session, name, language) for name in (a, b)],
                reasons=await explain(session, a, b, language),
                doubts=proposal.get("doubts", []),
            )
        )
    return views


async def cluster_view(session: Session, ids: Sequence[str], language: Language, audience: Audience) -> Cluster:
    """Show a cluster's proposals, and each of its authorities once, the works of the names in doubt first."""
    stored = await read_proposals(session, ids)
    compared = {name.id for name in await session.names.fetch(id for one in stored.values() for id in one["names"])}
    members, proposals = [], []
    for authority in await session.authorities.fetch(id for one in stored.values() for id in one["authorities"]):
        names = sorted(await session.members(authority), key=lambda name: name.id not in compared)
        works = await _works(session, names, language)
        members.append(ClusterMember(authority=visible_state(authority, audience), works=works))
    for id, one in stored.items():
        a, b = (session.names[name] for name in one["names"])
        view = ClusterProposal(
            id=id,
            score=one["score"],
            authorities=one["authorities"],
            forms=[_forms(a), _forms(b)],
            reasons=await explain(session, a, b, language),
            doubts=one.get("doubts", []),
        )
        proposals.append(view)
    return Cluster(type=members[0].authority.type, members=members, proposals=proposals)
