"""The worklist of flawed headings, and choosing another form as the heading."""

from collections.abc import Sequence

from fastapi import APIRouter
from pydantic import BaseModel, Field

from mustanad_authority.api.changes import Outcome, Reasoned, Revision, RunCommand
from mustanad_authority.api.dependencies import File, Limit
from mustanad_authority.commands.edit import prefer_form
from mustanad_authority.commands.editor import Editor
from mustanad_authority.domain.flaws import Flaw, flaws_of, flaws_of_form
from mustanad_authority.domain.model import Authority, Name
from mustanad_authority.domain.state import FormRole
from mustanad_authority.storage.worklist import FLAWED
from mustanad_marc import record as marc
from mustanad_marc.headings import HeadingType
from mustanad_marc.keys import conflict_key
from mustanad_runtime.store import EVERYTHING

router = APIRouter(prefix="/v1", tags=["reviewing"])

#: A filtered page reads no further than this, and gives a cursor to go on from.
_MAX_SCANNED = 5000


class CandidateForm(BaseModel):
    text: str
    script: str
    role: FormRole
    uses: int
    flaws: list[Flaw] = Field(description="`unsettled` marks a form that disagrees with the preferred one.")


class FlawedHeading(BaseModel):
    id: str
    revision: int
    type: HeadingType
    heading: str
    uses: int
    flaws: list[Flaw]
    forms: list[CandidateForm]


class FlawedHeadings(BaseModel):
    total: int
    results: list[FlawedHeading]
    next: str | None = Field(description="A page may be empty and still have a next one.")


class Choice(Reasoned):
    text: str = Field(description="One of the authority's forms.")
    parallel: bool = Field(False, description="Prefer it only in its own script, where the heading is in another.")


def _view(authority: Authority, members: Sequence[Name]) -> FlawedHeading:
    """An 880 that seems to name someone else is no candidate."""
    doubted = {key for name in members for key in name.doubted}
    state, forms = authority.published, []
    unsettled = set(map(conflict_key, marc.fields_from_data((state.get("rewriting") or {}).get("unsettled", ()))))
    for form in state["forms"]:
        field = marc.Field.from_data(form["field"])
        if form["role"] == "variant" and conflict_key(field) in doubted:
            continue
        flaws = flaws_of_form(field)
        if form["role"] == "variant" and conflict_key(field) in unsettled:
            flaws.append("unsettled")
        uses = sum(form["libraries"].values())
        forms.append(CandidateForm(text=form["text"], script=form["script"], role=form["role"], uses=uses, flaws=flaws))
    return FlawedHeading(
        id=authority.id,
        revision=state["revision"],
        type=authority.type,
        heading=authority.heading,
        uses=sum(authority.libraries.values()),
        flaws=flaws_of(state),
        forms=forms,
    )


@router.get("/flawed-headings")
async def list_flawed(
    file: File, flaw: Flaw | None = None, cursor: str | None = None, limit: Limit = 20
) -> FlawedHeadings:
    """The authorities whose preferred forms have a flaw that no rule could mend, the most used first."""
    session, most = file.read_session(), _MAX_SCANNED if flaw else limit + 1
    rows = await session.work.scan(FLAWED, EVERYTHING.after(cursor), limit=most)
    keys = [key for key, row in rows if flaw in (None, *row["flaws"])]
    following = keys[limit - 1] if len(keys) > limit else rows[-1][0] if len(rows) == most else None
    authorities = await session.authorities.fetch(key.partition("/")[2] for key in keys[:limit])
    total = await file.runtime.store.count(FLAWED)
    results = [_view(authority, await session.members(authority)) for authority in authorities]
    return FlawedHeadings(total=total, results=results, next=following)


@router.post("/authorities/{id}/heading", tags=["editing"])
async def choose_heading(change: RunCommand, id: str, body: Choice, revision: Revision) -> Outcome:
    """Make one of the authority's forms its heading. It is an edit: the former heading becomes a 4XX."""

    async def operation(editor: Editor) -> None:
        await prefer_form(editor, await editor.open(id, revision), body.text, parallel=body.parallel)

    return await change("edit", body.why, operation)
