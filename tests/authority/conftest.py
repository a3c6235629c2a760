import pytest

from tests.authority.memory import MemoryFile


@pytest.fixture
def file():
    return MemoryFile()
