"""Settings shared by all services, read from `MUSTANAD_*` environment variables."""

from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, ValidationError, model_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict, SettingsError

from mustanad_runtime.errors import SetupError


def _networks(value: object) -> object:
    if isinstance(value, str):
        return tuple(ip_network(part, strict=False) for part in value.replace(",", " ").split() if part != "none")
    return value


Networks = Annotated[tuple[IPv4Network | IPv6Network, ...], NoDecode, BeforeValidator(_networks)]
"""Addresses and networks with commas between, or `none`."""


def _web_address(value: str) -> str:
    parts = urlsplit(value)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
        raise ValueError("it must be an address that begins with http:// or https://")
    return value


WebAddress = Annotated[str, AfterValidator(_web_address)]
LOOPBACK = (ip_network("127.0.0.0/8"), ip_network("::1"))


class EnvironmentSettings(BaseSettings):
    """The base of every settings class, so that all read the environment alike."""

    model_config = SettingsConfigDict(
        env_prefix="MUSTANAD_", env_ignore_empty=True, frozen=True, extra="ignore", hide_input_in_errors=True
    )


S = TypeVar("S", bound=EnvironmentSettings)


def read_settings(kind: type[S], **given: Any) -> S:
    """Settings from the environment, under those that are given. A bad one is named in a `SetupError`."""
    try:
        return kind(**given)
    except ValidationError as error:
        fault = error.errors()[0]
        name = f"MUSTANAD_{str(fault['loc'][0]).upper()}: " if fault["loc"] else ""
        raise SetupError(name + fault["msg"].removeprefix("Value error, ")) from None
    except SettingsError as error:
        raise SetupError(f"{error}: it must be JSON") from None


class StaffFieldSettings(EnvironmentSettings):
    export_staff_fields: bool = True
    """If false, authority records leave without 667 and 670, except to the holder of a token."""


class AgencySettings(EnvironmentSettings):
    agency_code: str = Field("Mustanad", pattern=r"^[A-Za-z0-9][A-Za-z0-9_.:/-]{0,31}$")
    """The catalogue's organisation code in 003, 040 and $0."""


class Settings(AgencySettings):
    data: Path = Path("mustanad-data")
    """Embedded: the whole catalogue. Distributed: only what a replica can rebuild, such as its text index."""
    namespace: str = Field("mustanad", pattern=r"^[a-z][a-z0-9-]{0,39}$")
    """The prefix of topics, consumer groups and databases, so that catalogues can share servers."""

    kafka_servers: str | None = None
    kafka_partitions: int = Field(6, ge=1)
    kafka_replication: int | None = Field(None, ge=1)
    """By default, the brokers' own `default.replication.factor`."""
    kafka_compression: Literal["gzip", "zstd", "lz4", "snappy", "none"] = "gzip"
    """gzip is the one that every client reads without a further library."""
    kafka_security: Literal["PLAINTEXT", "SSL", "SASL_PLAINTEXT", "SASL_SSL"] = "PLAINTEXT"
    kafka_ca_file: Path | None = None
    kafka_cert_file: Path | None = None
    kafka_key_file: Path | None = None
    kafka_sasl_mechanism: Literal["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"] = "PLAIN"
    kafka_username: str | None = None
    kafka_password: SecretStr | None = None
    mongo_url: SecretStr | None = None
    """A connection string for a replica set, with its TLS and sign-in options."""

    admin_token: SecretStr | None = Field(None, min_length=16)
    """An administrator's token that needs no issuing: the way in to a new distributed catalogue."""
    public_url: WebAddress | None = None
    """Where readers reach the catalogue, for the stable URIs. By default, the address of each request."""
    batch_size: int = Field(1000, ge=1)
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] = "INFO"

    @property
    def distributed(self) -> bool:
        return self.kafka_servers is not None

    @model_validator(mode="after")
    def _both_servers_or_neither(self) -> Self:
        if (self.kafka_servers is None) != (self.mongo_url is None):
            raise ValueError("set both MUSTANAD_KAFKA_SERVERS and MUSTANAD_MONGO_URL, or neither")
        return self
