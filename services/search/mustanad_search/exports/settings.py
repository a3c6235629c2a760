"""The settings of exports and OAI-PMH."""

from pydantic import Field

from mustanad_runtime.settings import StaffFieldSettings


class ExportSettings(StaffFieldSettings):
    oai_name: str = "Mustanad"
    oai_email: str = Field("admin@mustanad.invalid", pattern=r"^\S+@(\S+\.)+\S+$")
    oai_domain: str = Field("mustanad.invalid", pattern=r"^[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]*)+$")
    """Part of every OAI identifier, so it must not change once harvesting has begun."""
    oai_page_size: int = Field(200, ge=1, le=2000)
    feed_days: float = Field(400, gt=0)
    """For how long a feed gives each change apart. Older changes to one record are given as one."""
