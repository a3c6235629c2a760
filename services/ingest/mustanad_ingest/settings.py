"""The operator's settings for ingest, read from `MUSTANAD_*` environment variables."""

from ipaddress import IPv4Network, IPv6Network

from pydantic import Field

from mustanad_formats import ReadOptions
from mustanad_runtime.settings import EnvironmentSettings, Networks

Network = IPv4Network | IPv6Network

_USUAL = ReadOptions()


class IngestSettings(EnvironmentSettings):
    max_upload_bytes: int = Field(4 << 30, ge=1)
    max_unpacked_bytes: int = Field(_USUAL.max_unpacked_bytes, ge=1)
    max_record_bytes: int = Field(_USUAL.max_record_bytes, ge=1000)
    max_nesting: int = Field(_USUAL.max_nesting, ge=1, le=20)
    server_batch_size: int = Field(200, ge=1)
    """A server stores a file in batches of at most this size, because others' records and edits wait for a batch."""
    server_backlog_seconds: float = Field(1, ge=0)
    """A large file may be this far ahead of the authority service, or half a batch if that is more."""
    harvest_networks: Networks = ()
    """Private addresses and networks that may be harvested, with commas between. Public ones always may."""
