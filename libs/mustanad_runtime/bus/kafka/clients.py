"""Starting and stopping aiokafka's clients, and telling an outage from a refusal."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from aiokafka import errors
from aiokafka.admin import AIOKafkaAdminClient
from aiokafka.helpers import create_ssl_context

from mustanad_runtime.bus import MAX_MESSAGE_BYTES
from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.settings import Settings

#: A dead letter wraps a whole message, so the broker's limit is well above ours.
MAX_REQUEST_BYTES = 2 * MAX_MESSAGE_BYTES
WRITE_TIMEOUT_SECONDS = 20
READ_TIMEOUT_SECONDS = 5
#: How soon a client learns of a new partition or a lost broker. aiokafka's own five minutes would stall a load.
_METADATA_SECONDS = 5

_TOO_LARGE = f"raise max.message.bytes of the topics to {MAX_REQUEST_BYTES}"
_ACLS = "give the user the ACLs that the manual's page on deployment lists"
#: What waiting will not cure, and what will.
_REFUSALS = {
    errors.MessageSizeTooLargeError: _TOO_LARGE,
    errors.RecordListTooLargeError: _TOO_LARGE,
    errors.TopicAuthorizationFailedError: _ACLS,
    errors.GroupAuthorizationFailedError: _ACLS,
    errors.ClusterAuthorizationFailedError: _ACLS,
    errors.TransactionalIdAuthorizationFailed: _ACLS,
    errors.UnsupportedCodecError: "install the Python package cramjam",
    errors.InvalidTransactionTimeout: "raise the brokers' transaction.max.timeout.ms to 60000",
    errors.PolicyViolationError: "create the topics yourself, or change the brokers' policy",
    errors.InvalidTopicError: "choose another MUSTANAD_NAMESPACE",
}


@contextmanager
def reaching_the_broker() -> Iterator[None]:
    """Raise `SetupError` for a refusal that will last, and `UnavailableError` for any other failure."""
    try:
        yield
    except (errors.KafkaError, OSError) as error:  # TimeoutError is an OSError.
        if advice := _REFUSALS.get(type(error)):
            raise SetupError(f"Kafka refuses the work ({error!r}): {advice}") from error
        raise UnavailableError(f"Kafka: {error!r}") from error


def connection_options(settings: Settings) -> dict[str, Any]:
    """Return aiokafka's options for the brokers, TLS and SASL that the settings name."""
    options: dict[str, Any] = {
        "bootstrap_servers": settings.kafka_servers,
        "security_protocol": settings.kafka_security,
        "metadata_max_age_ms": _METADATA_SECONDS * 1000,
    }
    files = (settings.kafka_ca_file, settings.kafka_cert_file, settings.kafka_key_file)
    for given, needed in ((any(files), "SSL"), (settings.kafka_password, "SASL")):
        if given and needed not in settings.kafka_security:
            raise SetupError(f"Kafka has {needed} settings that MUSTANAD_KAFKA_SECURITY would leave unused")
    if settings.kafka_security.endswith("SSL"):
        cafile, certfile, keyfile = (str(path) if path else None for path in files)
        try:
            options["ssl_context"] = create_ssl_context(cafile=cafile, certfile=certfile, keyfile=keyfile)
        except OSError as error:
            raise SetupError(f"the TLS files for Kafka cannot be read: {error}") from error
    if settings.kafka_security.startswith("SASL"):
        if not settings.kafka_username or not settings.kafka_password:
            raise SetupError("SASL needs MUSTANAD_KAFKA_USERNAME and MUSTANAD_KAFKA_PASSWORD")
        options["sasl_mechanism"] = settings.kafka_sasl_mechanism
        options["sasl_plain_username"] = settings.kafka_username
        options["sasl_plain_password"] = settings.kafka_password.get_secret_value()
    return options


async def start(client: Any) -> None:
    """Start a client, and leave no connection open if that fails."""
    try:
        await client.start()
    except BaseException:
        await stop(client)
        raise


async def stop(client: Any) -> None:
    """Stop a client. That waits for the broker, which may be gone, so it is given only a few seconds."""
    stopping = asyncio.ensure_future(client.close() if isinstance(client, AIOKafkaAdminClient) else client.stop())
    await asyncio.wait([stopping], timeout=READ_TIMEOUT_SECONDS)
    stopping.cancel()
    stopping.add_done_callback(lambda done: done.cancelled() or done.exception())
