"""The one route of the Reconciliation Service API that needs the text index. The authority service has the rest."""

from typing import Annotated, Any

from fastapi import APIRouter, Query

from mustanad_search.api.dependencies import Indexes
from mustanad_search.fulltext.searcher import suggest

router = APIRouter(tags=["reconciliation"])

_PAGE = 10


@router.get("/reconcile/suggest/entity")
async def suggest_entities(
    indexes: Indexes,
    prefix: Annotated[str, Query(examples=["Taha Hus"])] = "",
    type: Annotated[str | None, Query(examples=["person"])] = None,
    cursor: Annotated[int, Query(ge=0, description="How many suggestions to skip.")] = 0,
) -> dict[str, Any]:
    """Authorities for a name that is being typed, as a reconciliation client wants them."""
    async with indexes.snapshot() as snapshot:
        hits = suggest(snapshot, prefix, {"type": [type] if type else []}, min(cursor, 100) + _PAGE)[cursor:]
    results = []
    for entry, form in ((hit.entry, hit.form) for hit in hits):
        matched = {} if form.text == entry.heading else {"description": form.text}
        results.append({"id": entry.id, "name": entry.heading, "notable": [entry.type], **matched})
    return {"result": results}
