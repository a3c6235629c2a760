"""What several routes take and give."""

from typing import Annotated

from fastapi import Depends, Query, Request, Response
from pydantic import BaseModel, Field

from mustanad_authority.model import Authority
from mustanad_authority.reconciling import AuthorityFile
from mustanad_cataloguing import public_record
from mustanad_contracts.authorities import AuthorityChanged
from mustanad_marc.findings import Language
from mustanad_names import Comparison
from mustanad_runtime.settings import StaffFieldSettings
from mustanad_runtime.web.dependencies import caller_if_any, provided

File = Annotated[AuthorityFile, provided(AuthorityFile)]
Lang = Annotated[Language, Query(description="The language of reasons and messages.")]
Limit = Annotated[int, Query(ge=1, le=200)]


async def _sees_staff_fields(
    request: Request, response: Response, settings: Annotated[StaffFieldSettings, provided(StaffFieldSettings)]
) -> bool:
    if settings.export_staff_fields or await caller_if_any(request):
        return True
    response.headers["Mustanad-Staff-Fields"] = "withheld"
    return False


Whole = Annotated[bool, Depends(_sees_staff_fields)]


def state_of(authority: Authority, whole: bool) -> AuthorityChanged:
    withheld = {} if whole else {"record": public_record(authority.record)}
    return AuthorityChanged.model_validate(authority.state | withheld)


class Reason(BaseModel):
    code: str
    supports: bool = Field(description="Whether it speaks for one entity, or against.")
    text: str


def reasons_of(comparison: Comparison, language: Language) -> list[Reason]:
    return [Reason(code=one.code, supports=one.supports, text=one.text.say(language)) for one in comparison.reasons]
