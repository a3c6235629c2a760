"""Opening the bus and the store that the settings name: SQLite files, or Kafka and MongoDB."""

from collections.abc import Sequence

from mustanad_runtime.bus import Bus
from mustanad_runtime.bus.embedded import SqliteBus
from mustanad_runtime.data_folder import DataFolder
from mustanad_runtime.settings import Settings
from mustanad_runtime.store import Store, View
from mustanad_runtime.store.embedded import SqliteStore


def open_bus(settings: Settings) -> Bus:
    """Open the embedded bus, or Kafka."""
    if not settings.distributed:
        return SqliteBus(DataFolder(settings.data).bus_file)
    from mustanad_runtime.bus.kafka import KafkaBus  # Slow to import, and of no use to an embedded catalogue.

    return KafkaBus(settings)


def open_store(settings: Settings, service: str, views: Sequence[View] = ()) -> Store:
    """Open a service's SQLite file, or its MongoDB database."""
    if settings.mongo_url is None:
        return SqliteStore(settings.data / service / "store.sqlite3")
    from mustanad_runtime.store.mongo import MongoStore

    return MongoStore(settings.mongo_url.get_secret_value(), f"{settings.namespace}_{service}", views)
