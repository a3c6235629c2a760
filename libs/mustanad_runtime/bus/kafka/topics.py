"""Creating Kafka topics, checking those that exist, and finding their partitions."""

import asyncio
import logging
import time
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from aiokafka import TopicPartition
from aiokafka.admin import NewTopic
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType
from aiokafka.errors import (
    TopicAlreadyExistsError,
    TopicAuthorizationFailedError,
    UnknownTopicOrPartitionError,
    for_code,
)

from mustanad_runtime.bus.kafka.clients import MAX_REQUEST_BYTES, WRITE_TIMEOUT_SECONDS
from mustanad_runtime.errors import SetupError
from mustanad_runtime.settings import Settings

log = logging.getLogger(__name__)

_CONFIG = {
    "cleanup.policy": "compact",
    "max.message.bytes": str(MAX_REQUEST_BYTES),
    # Compaction spares a message for a day, so that a backup finds what was there when it began.
    "min.compaction.lag.ms": str(24 * 3600 * 1000),
}
_CHECKED = ("cleanup.policy", "retention.ms", "retention.bytes", "max.message.bytes")
_RECHECK_SECONDS = 60
_BROKERS_DEFAULT = -1


def config_faults(config: Mapping[str, str]) -> Iterator[str]:
    """Yield the ways in which a topic's configuration would lose or refuse events."""
    if "delete" in config["cleanup.policy"] and (config["retention.ms"], config["retention.bytes"]) != ("-1", "-1"):
        yield "deletes old events (set cleanup.policy=compact, and run `mustanad republish` if any have gone)"
    if int(config["max.message.bytes"]) < MAX_REQUEST_BYTES:
        yield f"refuses large events (set max.message.bytes={MAX_REQUEST_BYTES})"


class Topics:
    """The catalogue's topics, by their full names. Partitions are never remembered, since an operator may add some."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._due: dict[str, float] = {}
        """When each topic that was found in order is to be checked again."""

    async def check(self, admin: Any, names: Collection[str]) -> set[str]:
        """Raise `SetupError` if one of these topics is set up wrongly. Returns those that do not exist."""
        existing = set(names) & set(await admin.list_topics())
        asked = [ConfigResource(ConfigResourceType.TOPIC, name, dict.fromkeys(_CHECKED)) for name in sorted(existing)]
        for response in await admin.describe_configs(asked):
            for code, _, _, name, entries in response.resources:
                if code == TopicAuthorizationFailedError.errno:
                    log.warning("the topic cannot be checked without DescribeConfigs", extra={"topic": name})
                elif code:
                    raise for_code(code)(f"cannot read the configuration of {name}")
                elif faults := list(config_faults({entry[0]: entry[1] for entry in entries})):
                    raise SetupError(f"the Kafka topic {name} {' and '.join(faults)}")
                self._due[name] = time.monotonic() + _RECHECK_SECONDS
        return set(names) - existing

    async def ensure(self, admin: Any, names: Collection[str]) -> None:
        """Create the topics that are missing, and check those that have not been checked lately."""
        due = [name for name in names if self._due.get(name, 0) < time.monotonic()]
        if due and (absent := await self.check(admin, due)):
            await self._create(admin, absent)
            async with asyncio.timeout(WRITE_TIMEOUT_SECONDS):
                while not all(map(_has_leaders, await admin.describe_topics(sorted(absent)))):
                    await asyncio.sleep(0.05)
            await self.check(admin, absent)  # Another program may have created one first.

    def forget(self) -> None:
        """Have every topic checked again at its next use."""
        self._due.clear()

    async def partitions(self, admin: Any, names: Collection[str]) -> list[TopicPartition]:
        """Return the partitions that the topics have now."""
        while names:
            await self.ensure(admin, names)
            described = await admin.describe_topics(sorted(names))
            codes = {topic["error_code"] for topic in described} - {0}
            if not codes:
                return [TopicPartition(one["topic"], p["partition"]) for one in described for p in one["partitions"]]
            if codes != {UnknownTopicOrPartitionError.errno}:
                raise for_code(max(codes))(f"cannot describe {', '.join(names)}")
            self.forget()
            await asyncio.sleep(0.05)
        return []

    async def _create(self, admin: Any, names: Collection[str]) -> None:
        topics = [NewTopic(name, self._settings.kafka_partitions, 1, topic_configs=_CONFIG) for name in names]
        for topic in topics:  # The brokers take -1, but NewTopic's constructor does not.
            topic.replication_factor = self._settings.kafka_replication or _BROKERS_DEFAULT
        for name, code, *detail in (await admin.create_topics(topics)).topic_errors:
            if code not in (0, TopicAlreadyExistsError.errno):
                raise for_code(code)(f"cannot create topic {name}: {detail}")


def _has_leaders(topic: dict[str, Any]) -> bool:
    return not topic["error_code"] and all(part["leader"] >= 0 for part in topic["partitions"])
