"""What every route that changes the file has in common: the record of the change, previews, and If-Match."""

import re
from datetime import datetime
from typing import Annotated

from fastapi import Depends, Header, Query
from pydantic import BaseModel, Field

from mustanad_authority.api.dependencies import CurrentAudience, File, Reason, visible_state
from mustanad_authority.commands.editor import Editor
from mustanad_authority.commands.runner import Operation, run_command
from mustanad_authority.domain.change import Action, Change
from mustanad_authority.pipeline.change_history import WHY
from mustanad_contracts.authorities import AuthorityChanged
from mustanad_i18n import tr
from mustanad_marc.findings import Language, Phrase
from mustanad_marc.identifiers import OWN_CODE
from mustanad_runtime.web.dependencies import Editor as Cataloguer
from mustanad_runtime.web.problems import ProblemError

_REVISION = re.compile(r'\s*(?:W/)?"?(\d{1,12})(?:\.[^"]*)?"?\s*', re.ASCII)

Why = Annotated[str, Field(max_length=2000, description="The reason, for the history.")]


class Reasoned(BaseModel):
    why: Why = ""


class EvidenceView(BaseModel):
    name: str = Field(description="The name that joined or left, as in `/authorities/{id}/names`.")
    forms: list[str] = Field(description="Its heading and 880s.")
    other: str = Field(description="The name of the authority that it was compared with.")
    other_forms: list[str]
    score: float = Field(description="The probability that the two are one.")
    reasons: list[Reason]


class ChangeView(BaseModel):
    id: int
    action: Action
    who: str
    when: datetime
    why: str
    unattended: bool = Field(description="The program made it.")
    authorities: dict[str, str] = Field(description="The id and heading of each authority concerned.")
    undoes: int | None
    undone_by: int | None
    evidence: list[EvidenceView] = Field([], description="What the program went by, as it stood at the time.")
    former_heading: str | None = Field(None, description="That of the first authority, if this changed it.")
    contributions: list[str] = Field([], description="Those that led to a renaming.")
    accepted: int = Field(0, description="How many proposals it accepted.")
    rejected: int = 0


def change_view(change: Change, language: Language) -> ChangeView:
    """Show a change: the program's words in the reader's language, and a cataloguer's as they were written."""
    evidence = [
        {**one, "reasons": [{**reason, "text": Phrase(*reason["text"]).say(language)} for reason in one["reasons"]]}
        for one in change.evidence
    ]
    why = WHY[change.action].say(language) if change.unattended else change.why
    return ChangeView.model_validate(vars(change) | {"why": why, "evidence": evidence})


class Outcome(BaseModel):
    change: ChangeView | None = Field(description="None for a preview, which changes nothing.")
    authorities: list[AuthorityChanged] = Field(description="As they now stand. Record counts follow in a moment.")


class _Previewed(Exception):
    """Leaves the unit of work without committing it."""


class CommandRunner:
    """Runs a route's command in one unit of work. For a preview it discards the work."""

    def __init__(
        self,
        caller: Cataloguer,
        file: File,
        audience: CurrentAudience,
        preview: Annotated[bool, Query(description="Show the outcome and change nothing.")] = False,
    ) -> None:
        self._caller, self._file, self._audience, self._preview = caller, file, audience, preview

    async def __call__(self, action: Action, why: str, operation: Operation) -> Outcome:
        """Run an operation as one change, and return the authorities as it leaves them."""
        change = Change(action, self._caller.holder, why)
        try:
            async with self._file.write_session() as session:
                await run_command(Editor(session, change, self._caller.library or OWN_CODE, self._audience), operation)
                states = [visible_state(session.authorities[id], self._audience) for id in change.authorities]
                if self._preview:
                    raise _Previewed
        except _Previewed:
            return Outcome(change=None, authorities=states)
        return Outcome(change=ChangeView.model_validate(vars(change)), authorities=states)


async def _revision(
    if_match: Annotated[str | None, Header(description="The ETag of the authority as it was read.")] = None,
) -> int | None:
    if if_match is None or if_match.strip() == "*":
        return None
    if not (found := _REVISION.fullmatch(if_match)):
        raise ProblemError(412, tr("If-Match is not an ETag of this catalogue. Read the record again."))
    return int(found[1])


RunCommand = Annotated[CommandRunner, Depends()]
Revision = Annotated[int | None, Depends(_revision)]
