"""The warnings on a contribution that its own report cannot have."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from mustanad_authority.routes.views import File, Lang
from mustanad_authority.warnings import WARNINGS
from mustanad_marc.findings import Phrase
from mustanad_runtime.store import prefix

router = APIRouter(prefix="/v1", tags=["contributions"])


class RecordWarning(BaseModel):
    record: str = Field(description="Its 001.")
    rule: str
    message: str


class Warnings(BaseModel):
    total: int
    results: list[RecordWarning]


@router.get("/warnings")
async def list_warnings(
    file: File,
    contribution: Annotated[str, Query(max_length=100)],
    offset: Annotated[int, Query(ge=0)] = 0,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    lang: Lang = "en",
) -> Warnings:
    """Where a contribution's records met other libraries': reused numbers, misplaced ids, and what waits for review."""
    total, results = 0, []
    async for page in file.runtime.store.pages(WARNINGS, prefix(f"{contribution}/")):
        for _, one in page:
            if offset <= total < offset + limit:
                results.append(RecordWarning(**one | {"message": Phrase(*one["message"]).say(lang)}))
            total += 1
    return Warnings(total=total, results=results)
