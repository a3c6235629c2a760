"""Who an export is for."""

from typing import Annotated

from fastapi import Depends

from mustanad_runtime.audience import Audience
from mustanad_runtime.web.dependencies import OptionalCaller
from mustanad_search.exports.settings import Exports
from mustanad_search.libraries import publishing_libraries


async def _audience(exports: Exports, caller: OptionalCaller) -> Audience:
    return Audience(caller, await publishing_libraries(exports.runtime.store), exports.settings.export_staff_fields)


Recipient = Annotated[Audience, Depends(_audience)]
