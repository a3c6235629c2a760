"""What the routes of this package are given."""

from dataclasses import dataclass
from typing import Annotated

from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import Reader
from mustanad_runtime.web.dependencies import provided
from mustanad_search.text.keeper import IndexKeeper


@dataclass(frozen=True, slots=True)
class ReadModels:
    runtime: Runtime

    @property
    def store(self) -> Reader:
        return self.runtime.store


Models = Annotated[ReadModels, provided(ReadModels)]
Keeper = Annotated[IndexKeeper, provided(IndexKeeper)]
