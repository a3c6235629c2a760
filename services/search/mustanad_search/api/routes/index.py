"""The state of the text index, and rebuilding it."""

from fastapi import APIRouter
from pydantic import BaseModel, Field

from mustanad_runtime.web.dependencies import Admin
from mustanad_search.api.dependencies import Keeper
from mustanad_search.fulltext.index_manager import Kept
from mustanad_search.fulltext.query import everything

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


def _described(kept: Kept | None) -> OneIndex | None:
    if kept is None:
        return None
    return OneIndex(name=kept.name, generation=kept.generation, authorities=kept.index.snapshot.count(everything()))


@router.get("")
async def index_state(keeper: Keeper) -> IndexState:
    """The index that answers searches, and the one being built beside it."""
    return IndexState(wanted=await keeper.wanted(), live=_described(keeper.live), building=_described(keeper.building))


@router.post("/rebuild", status_code=202)
async def rebuild_index(keeper: Keeper, _: Admin) -> IndexState:
    """Have every replica build a new index from the topic, and switch to it. Searches go on meanwhile."""
    await keeper.ask_for_rebuild()
    return await index_state(keeper)
