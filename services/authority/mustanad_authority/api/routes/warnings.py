"""The warnings on a contribution that its own report cannot have."""

from typing import Annotated

from fastapi import APIRouter, Query

from mustanad_authority.api.dependencies import File, Lang
from mustanad_authority.storage.warnings import Warnings, read_warnings

router = APIRouter(prefix="/v1", tags=["contributions"])


@router.get("/warnings")
async def list_warnings(
    file: File,
    contribution: Annotated[str, Query(max_length=100)],
    offset: Annotated[int, Query(ge=0)] = 0,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    lang: Lang = "en",
) -> Warnings:
    """Where a contribution's records met other libraries': reused numbers, misplaced ids, and what waits for review."""
    return await read_warnings(file.runtime.store, contribution, offset, limit, lang)
