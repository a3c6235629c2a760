"""The state of the text index, and rebuilding it."""

from fastapi import APIRouter
from pydantic import BaseModel, Field

from mustanad_runtime.web.dependencies import Admin
from mustanad_search.api.dependencies import Indexes
from mustanad_search.fulltext.index_manager import ManagedIndex
from mustanad_search.fulltext.query import all_authorities

router = APIRouter(prefix="/v1/index", tags=["operations"])


class OneIndex(BaseModel):
    name: str = Field(examples=["text-3f9c01ab77d2"])
    generation: int = Field(description="Rises with each rebuild that is asked for.")
    authorities: int


class IndexState(BaseModel):
    """As the replica that answers has it."""

    live: OneIndex | None
    building: OneIndex | None
    wanted: int = Field(description="The generation that every replica will reach.")


def _described(managed: ManagedIndex | None) -> OneIndex | None:
    if managed is None:
        return None
    return OneIndex(
        name=managed.name, generation=managed.generation, authorities=managed.index.snapshot.count(all_authorities())
    )


@router.get("")
async def index_state(indexes: Indexes) -> IndexState:
    """The index that answers searches, and the one being built beside it."""
    return IndexState(
        wanted=await indexes.wanted_generation(), live=_described(indexes.live), building=_described(indexes.building)
    )


@router.post("/rebuild", status_code=202)
async def rebuild_index(indexes: Indexes, _: Admin) -> IndexState:
    """Have every replica build a new index from the topic, and switch to it. Searches go on meanwhile."""
    await indexes.request_rebuild()
    return await index_state(indexes)
