"""What several routes take and give."""

from typing import Annotated

from fastapi import Query
from pydantic import BaseModel, Field

from mustanad_authority.reconciling import AuthorityFile
from mustanad_marc.findings import Language
from mustanad_names import Comparison
from mustanad_runtime.web.dependencies import provided

File = Annotated[AuthorityFile, provided(AuthorityFile)]
Lang = Annotated[Language, Query(description="The language of reasons and messages.")]
Limit = Annotated[int, Query(ge=1, le=200)]


class Reason(BaseModel):
    code: str
    supports: bool = Field(description="Whether it speaks for one entity, or against.")
    text: str


def reasons_of(comparison: Comparison, language: Language) -> list[Reason]:
    return [Reason(code=one.code, supports=one.supports, text=one.text.say(language)) for one in comparison.reasons]
