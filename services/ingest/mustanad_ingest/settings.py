"""The operator's settings for ingest, read from `MUSTANAD_*` environment variables."""

from ipaddress import IPv4Network, IPv6Network, ip_network
from typing import Annotated

from pydantic import BeforeValidator, Field
from pydantic_settings import NoDecode

from mustanad_formats import ReadOptions
from mustanad_runtime.settings import EnvironmentSettings

Network = IPv4Network | IPv6Network

_USUAL = ReadOptions()


def _networks(value: object) -> object:
    if isinstance(value, str):
        return tuple(ip_network(part, strict=False) for part in value.replace(",", " ").split())
    return value


class IngestSettings(EnvironmentSettings):
    max_upload_bytes: int = Field(4 << 30, ge=1)
    max_unpacked_bytes: int = Field(_USUAL.max_unpacked_bytes, ge=1)
    max_record_bytes: int = Field(_USUAL.max_record_bytes, ge=1000)
    max_nesting: int = Field(_USUAL.max_nesting, ge=1, le=20)
    harvest_networks: Annotated[tuple[Network, ...], NoDecode, BeforeValidator(_networks)] = ()
    """Private addresses and networks that may be harvested, with commas between. Public ones always may."""
