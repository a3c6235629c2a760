"""The settings of exports and OAI-PMH."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from mustanad_runtime.runtime import Runtime
from mustanad_runtime.settings import StaffFieldSettings
from mustanad_runtime.web.dependencies import provided


class ExportSettings(StaffFieldSettings):
    oai_name: str = "Mustanad"
    oai_email: str = Field("admin@mustanad.invalid", pattern=r"^\S+@(\S+\.)+\S+$")
    oai_domain: str = Field("mustanad.invalid", pattern=r"^[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]*)+$")
    """Part of every OAI identifier, so it must not change once harvesting has begun."""
    oai_page_size: int = Field(200, ge=1, le=2000)


@dataclass(frozen=True, slots=True)
class Exporter:
    runtime: Runtime
    settings: ExportSettings


Exports = Annotated[Exporter, provided(Exporter)]
