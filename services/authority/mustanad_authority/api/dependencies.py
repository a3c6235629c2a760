"""The parameters and helpers that several routes share."""

from typing import Annotated

from fastapi import Depends, Query, Request, Response
from pydantic import BaseModel, Field

from mustanad_authority.domain.model import Authority
from mustanad_authority.pipeline.authority_file import AuthorityFile
from mustanad_authority.storage.libraries import publishing_libraries
from mustanad_contracts.authorities import AuthorityChanged
from mustanad_marc.findings import Language
from mustanad_names import Comparison
from mustanad_runtime.audience import Audience
from mustanad_runtime.settings import StaffFieldSettings
from mustanad_runtime.web.dependencies import optional_caller, provided

File = Annotated[AuthorityFile, provided(AuthorityFile)]
Lang = Annotated[Language, Query(description="The language of reasons and messages.")]
Limit = Annotated[int, Query(ge=1, le=200)]


async def _audience(
    request: Request,
    response: Response,
    file: File,
    settings: Annotated[StaffFieldSettings, provided(StaffFieldSettings)],
) -> Audience:
    publishing = await publishing_libraries(file.runtime.store)
    audience = Audience(await optional_caller(request), publishing, settings.export_staff_fields)
    if not audience.gets_notes:
        response.headers["Mustanad-Staff-Fields"] = "withheld"
    return audience


CurrentAudience = Annotated[Audience, Depends(_audience)]


def visible_state(authority: Authority, audience: Audience) -> AuthorityChanged:
    """Return an authority's state without the private fields that this audience may not see."""
    state = AuthorityChanged.model_validate(authority.published)
    return state.model_copy(update={"record": audience.authority(state.record, state.private), "private": {}})


class Reason(BaseModel):
    code: str
    supports: bool = Field(description="Whether it speaks for one entity, or against.")
    text: str


def reasons_of(comparison: Comparison, language: Language) -> list[Reason]:
    """Return a comparison's reasons in one language."""
    return [Reason(code=one.code, supports=one.supports, text=one.text.say(language)) for one in comparison.reasons]
