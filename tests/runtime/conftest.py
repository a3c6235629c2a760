import secrets

import pytest

from mustanad_runtime.backends import open_bus, open_store
from mustanad_runtime.settings import Settings


@pytest.fixture
def settings(backend, tmp_path):
    kafka, mongo = (backend[0].servers, backend[1].url) if backend else (None, None)
    namespace = "t" + secrets.token_hex(5)
    return Settings(data=tmp_path, namespace=namespace, kafka_servers=kafka, mongo_url=mongo, kafka_partitions=2)


@pytest.fixture
async def store(settings):
    opened = open_store(settings, "test")
    yield opened
    await opened.close()


@pytest.fixture
async def bus(settings):
    opened = open_bus(settings)
    yield opened
    await opened.close()
