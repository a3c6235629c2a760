"""What the routes are given: the read models, the text index, the export settings and the audience."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends

from mustanad_runtime.audience import Audience
from mustanad_runtime.runtime import Runtime
from mustanad_runtime.store import Reader
from mustanad_runtime.web.dependencies import OptionalCaller, provided
from mustanad_search.exports.settings import ExportSettings
from mustanad_search.fulltext.index_manager import IndexManager
from mustanad_search.storage.libraries import publishing_libraries


@dataclass(frozen=True, slots=True)
class ReadModels:
    runtime: Runtime

    @property
    def store(self) -> Reader:
        return self.runtime.store


Models = Annotated[ReadModels, provided(ReadModels)]
Indexes = Annotated[IndexManager, provided(IndexManager)]


@dataclass(frozen=True, slots=True)
class Exporter:
    runtime: Runtime
    settings: ExportSettings


Exports = Annotated[Exporter, provided(Exporter)]


async def _audience(exports: Exports, caller: OptionalCaller) -> Audience:
    return Audience(caller, await publishing_libraries(exports.runtime.store), exports.settings.export_staff_fields)


CurrentAudience = Annotated[Audience, Depends(_audience)]
